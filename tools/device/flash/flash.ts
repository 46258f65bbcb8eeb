/** `levee flash`. Whatever can be refused is refused before a board's files change. */
import { WIFI_FILE } from '../../../firmware/shared/identity.js';
import { memberWithSerial, revokedIds } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import type { Image, ImageFile } from '../../image/image.js';
import { planOf } from '../../image/request.js';
import type { ImageRequest } from '../../image/request.js';
import { rogueNotice } from '../../image/rogue.js';
import { InputError } from '../../input-error.js';
import { enrol } from '../keys/enrol.js';
import type { Enrolment } from '../keys/enrol.js';
import { readWhole } from '../keys/limits.js';
import { KeyStore } from '../keys/store.js';
import { Lines } from '../serial/lines.js';
import { openPort } from '../serial/port.js';
import type { Port } from '../serial/port.js';
import { Progress } from '../../cli/terminal/progress.js';
import { isVirtualNode } from '../virtual/addresses.js';
import { bootFile, identityFile, readBootCount, readHoldings, revocationFile } from './board-files.js';
import type { BoardFile } from './board-files.js';
import { startBoard } from './greeting.js';
import { installFiles } from './install.js';
import { loadInterpreterImage } from './interpreter-image.js';
import type { InterpreterImage } from './interpreter-image.js';
import { checkChannel, fitToBoard } from './nodemcu-fit.js';
import { outsiderOf } from './outsider.js';
import { checkModules, checkProfile, reachPrompt, restartIfRefused, serialOf } from './prompt.js';
import type { Prompt } from './prompt.js';
import { passwordIn, wifiFile } from './wifi.js';

export interface FlashOptions extends Omit<ImageRequest, 'capacity'> {
  readonly port?: string;
  readonly node?: string;
  readonly store?: string;
  readonly image?: string;
  readonly wifi?: string;
}

interface Order {
  readonly store: KeyStore;
  readonly image: Image;
  readonly chosenId: number | undefined;
  readonly wifi: BoardFile | undefined;
  /** Gets a sentence for each change to the board that its owner should know of. */
  readonly tell?: (note: string) => void;
}

interface Admission extends Enrolment {
  /** Of the files that are on the board. */
  readonly names: readonly string[];
  readonly wifi: BoardFile | undefined;
}

/** A new interpreter formats its file system when it first starts. */
const FIRST_START_MS = 40_000;

async function writeImage(port: Port, image: InterpreterImage): Promise<void> {
  const { writeInterpreter } = await import('./rom-loader.js');
  const progress = new Progress('Writing the interpreter');
  await writeInterpreter(port, image, (fraction: number): void => progress.update(fraction)).finally((): void =>
    progress.clear(),
  );
}

async function formerWifi({ uploader }: Prompt): Promise<BoardFile> {
  const content = await uploader.read(WIFI_FILE);
  if (content) return { name: WIFI_FILE, content };
  throw new InputError('--radio udp needs a network, and this board knows none. Add --wifi SSID.');
}

/** A virtual board that the store does not know would keep one of the real mesh's ids long after it has gone. */
function checkStoreSuits(prompt: Prompt, store: KeyStore): void {
  if (store.isNamed || !isVirtualNode(serialOf(prompt)) || memberWithSerial(store.read(), serialOf(prompt))) return;
  throw new InputError(
    'this is a virtual board, and it would take an id in your own key store. ' +
      'Add --store with the key store that "levee virtual" printed.',
  );
}

/** The store has the id and the boot count before the board does, so neither is given out twice. */
async function admit(prompt: Prompt, { store, image: { plan }, chosenId, wifi }: Order): Promise<Admission> {
  checkStoreSuits(prompt, store);
  checkProfile(prompt, plan.board);
  checkModules(prompt, plan);
  await checkChannel(prompt.uploader, store.read().channel);
  const network = plan.radio === 'udp' ? (wifi ?? (await formerWifi(prompt))) : undefined;
  const names = await prompt.uploader.list();
  if (plan.rogue?.insider === false) {
    const outsider = outsiderOf(store.read(), chosenId, await readBootCount(prompt.uploader, names));
    return { ...outsider, names, wifi: network };
  }
  const holdings = await readHoldings(prompt.uploader, names, store.read());
  const applicant = { ...holdings, serial: serialOf(prompt), board: plan.board.name };
  const enrolment = await store.update((mesh: Mesh): Enrolment => enrol(mesh, applicant, chosenId, Date.now()));
  return { ...enrolment, names, wifi: network };
}

/** Admits the board, writes its files and starts it. Returns its id. */
export async function upload(lines: Lines, prompt: Prompt, order: Order): Promise<number> {
  const { plan, files } = order.image;
  const { mesh, id, bootFloor, names, wifi } = await restartIfRefused(prompt, admit(prompt, order));
  await installFiles(
    prompt,
    names,
    [
      bootFile(bootFloor),
      ...revokedIds(mesh).map((revoked: number): BoardFile => revocationFile(mesh, revoked)),
      identityFile(mesh, id),
      ...(wifi ? [wifi] : []),
      ...files.map(({ name, bytes }: ImageFile): BoardFile => ({ name, content: bytes })),
    ],
    order.tell ?? ((): void => undefined),
  );
  // A former member's keys would otherwise linger in an outsider's flash.
  if (plan.rogue?.insider === false) await prompt.uploader.purge?.();
  for (const note of await restartIfRefused(prompt, fitToBoard(prompt.uploader, order.image))) order.tell?.(note);
  await startBoard(lines, prompt.uploader, id, wifi && passwordIn(wifi));
  return id;
}

export async function flash(options: FlashOptions): Promise<void> {
  const { board, radio } = planOf(options);
  if (options.wifi !== undefined && radio !== 'udp') {
    throw new InputError('--wifi is for --radio udp, since ESP-NOW needs no network. Add that, or leave --wifi out.');
  }
  const store = new KeyStore(options.store);
  const { capacity } = store.read();
  const ids = { least: 0, most: capacity - 1 };
  const chosenId = options.node === undefined ? undefined : readWhole('--node', options.node, ids);
  const interpreter = options.image === undefined ? undefined : loadInterpreterImage(options.image, board.chip);
  const wifi = options.wifi === undefined ? undefined : await wifiFile(options.wifi);

  const port = await openPort(options.port);
  try {
    // The compiler takes a second or two to load, and only this step needs it.
    const { buildAndWarn } = await import('../../image/image.js');
    const image = buildAndWarn({ ...options, capacity }, true);
    if (interpreter) await writeImage(port, interpreter);
    const lines = new Lines(port);
    const prompt = await reachPrompt(lines, board.interpreter, interpreter ? FIRST_START_MS : 0);
    const tell = (note: string): void => void process.stderr.write(`${note}\n`);
    const id = await upload(lines, prompt, { store, image, chosenId, wifi, tell });
    const running = `Node ${id} is running ${image.plan.stack} over ${radio} on ${board.name} ${serialOf(prompt)}`;
    process.stdout.write(`${running}.\n${rogueNotice(image.plan)}`);
  } finally {
    await port.close();
  }
}
