/** `levee flash`. Whatever can be refused is refused before a board's files change. */
import { WIFI_FILE } from '../../../firmware/shared/identity.js';
import { memberWithSerial, revokedIds } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import type { ImageFile } from '../../image/image.js';
import { planOf } from '../../image/request.js';
import type { ImageRequest } from '../../image/request.js';
import { rogueNotice } from '../../image/rogue.js';
import { InputError } from '../../input-error.js';
import { enrol } from '../keys/enrol.js';
import type { Enrolment, Holdings } from '../keys/enrol.js';
import { readWhole } from '../keys/limits.js';
import { KeyStore } from '../keys/store.js';
import { Lines } from '../serial/lines.js';
import { UnpluggedError, openPort } from '../serial/port.js';
import type { Port } from '../serial/port.js';
import { Progress } from '../../cli/terminal/progress.js';
import { isVirtualNode } from '../virtual/addresses.js';
import { bootFile, identityFile, readBootCount, readHoldings, revocationFile } from './board-files.js';
import type { BoardFile } from './board-files.js';
import { blockNotes } from './espruino-fit.js';
import { startBoard } from './greeting.js';
import { installFiles } from './install.js';
import { loadInterpreterImage } from './interpreter-image.js';
import type { InterpreterImage } from './interpreter-image.js';
import { buildLoad } from './load.js';
import type { Load } from './load.js';
import { checkLibrary, checkNativeOptions } from './native-fit.js';
import { checkChannel, fitToBoard } from './nodemcu-fit.js';
import { outsiderOf } from './outsider.js';
import { checkModules, checkProfile, reachPrompt, restartIfRefused, serialOf, tryEach } from './prompt.js';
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
  readonly image: Load;
  readonly chosenId: number | undefined;
  readonly wifi: BoardFile | undefined;
  /** What the board held before its firmware was replaced. */
  readonly former?: Holdings | undefined;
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

async function writeImage(port: Port, image: InterpreterImage, isSketch: boolean): Promise<void> {
  const { writeInterpreter } = await import('./rom-loader.js');
  const progress = new Progress(`Writing the ${isSketch ? 'sketch' : 'interpreter'}`);
  await writeInterpreter(port, image, progress.update.bind(progress), isSketch).finally((): void => progress.clear());
}

/** An image may move NVS, or replace an interpreter and its files. A board that fails here may be the one to mend. */
async function holdingsBeforeImage(port: Port, mesh: Mesh): Promise<Holdings | undefined> {
  try {
    const prompt = await tryEach(new Lines(port), 'native');
    return prompt && (await readHoldings(prompt.uploader, await prompt.uploader.list(), mesh));
  } catch (error) {
    if (error instanceof UnpluggedError) throw error;
    return undefined;
  }
}

function joinHoldings(now: Holdings, former: Holdings = now): Holdings {
  return {
    id: now.id ?? former.id,
    bootCount: Math.max(now.bootCount, former.bootCount),
    revoked: [...new Set([...now.revoked, ...former.revoked])],
  };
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
async function admit(prompt: Prompt, { store, image: { plan }, chosenId, wifi, former }: Order): Promise<Admission> {
  checkStoreSuits(prompt, store);
  checkProfile(prompt, plan.board);
  checkModules(prompt, plan);
  checkLibrary(prompt.interpreter.library, plan);
  await checkChannel(prompt.uploader, store.read().channel);
  const network = plan.radio === 'udp' ? (wifi ?? (await formerWifi(prompt))) : undefined;
  const names = await prompt.uploader.list();
  if (plan.rogue?.insider === false) {
    const bootCount = Math.max(await readBootCount(prompt.uploader, names), former?.bootCount ?? 0);
    return { ...outsiderOf(store.read(), chosenId, bootCount), names, wifi: network };
  }
  const holdings = joinHoldings(await readHoldings(prompt.uploader, names, store.read()), former);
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
  for (const note of blockNotes(prompt.interpreter, order.image)) order.tell?.(note);
  await startBoard(lines, prompt.uploader, id, wifi && passwordIn(wifi));
  return id;
}

export async function flash(options: FlashOptions): Promise<void> {
  const { board, radio } = planOf({ ...options, app: undefined });
  const isNative = board.interpreter === 'native';
  if (isNative) checkNativeOptions(options);
  else planOf(options);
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
    const image = await buildLoad({ ...options, capacity }, true);
    const former = interpreter && isNative ? await holdingsBeforeImage(port, store.read()) : undefined;
    if (interpreter) await writeImage(port, interpreter, isNative);
    const lines = new Lines(port);
    const prompt = await reachPrompt(lines, board.interpreter, interpreter ? FIRST_START_MS : 0);
    const tell = (note: string): void => void process.stderr.write(`${note}\n`);
    const id = await upload(lines, prompt, { store, image, chosenId, wifi, former, tell });
    const running = `Node ${id} is running ${image.plan.stack} over ${radio} on ${board.name} ${serialOf(prompt)}`;
    process.stdout.write(`${running}.\n${rogueNotice(image.plan)}`);
  } finally {
    await port.close();
  }
}
