/** Gives each board of a bench its bundle, unless it has that already. */
import { createHash } from 'node:crypto';
import { memberOf, memberWithSerial, revokedIds } from '../../../src/keys/mesh.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { upload } from '../flash/flash.js';
import { startBoard } from '../flash/greeting.js';
import type { Load } from '../flash/load.js';
import { checkLibrary } from '../flash/native-fit.js';
import { checkModules, checkProfile, reachPrompt, serialOf, tryEach } from '../flash/prompt.js';
import type { Prompt } from '../flash/prompt.js';
import { fingerprint } from '../keys/format.js';
import type { KeyStore } from '../keys/store.js';
import type { Lines } from '../serial/lines.js';
import { printable } from '../serial/printable.js';
import { Station } from './station.js';

/** Names the bundle, the mesh and the id that a bench last gave the board. A compiled core filters links while it is there. `levee flash` removes it with the rest. */
const STAMP_FILE = 'levee.bench';
/** Opening a port resets some boards, and a virtual one may still be starting. */
const STARTING_MS = 10_000;

export interface Seat {
  readonly node: number;
  readonly lines: Lines;
  readonly image: Load;
  readonly prompt: Prompt;
}

function isOutsider({ image }: Seat): boolean {
  return image.plan.rogue?.insider === false;
}

function stampOf({ files }: Load, mesh: Mesh, id: number): Buffer {
  const hash = createHash('sha256').update(JSON.stringify([fingerprint(mesh.master), revokedIds(mesh), id]));
  for (const { bytes } of files) hash.update(bytes);
  return hash.digest();
}

/** A member keeps its id. Any other board gets its node's number, or else the next id that is free. */
function chooseId(seat: Seat, mesh: Mesh, taken: readonly number[]): number | undefined {
  const member = isOutsider(seat) ? undefined : memberWithSerial(mesh, serialOf(seat.prompt));
  if (member) return member.id;
  const ids = Array.from(
    { length: mesh.capacity },
    (_: unknown, step: number): number => (seat.node + step) % mesh.capacity,
  );
  return ids.find((id: number): boolean => !memberOf(mesh, id) && !taken.includes(id));
}

/** The start-up file is removed first and written last, so a stamp beside it speaks for all the files. */
async function bears({ kind, uploader }: Prompt, stamp: Buffer): Promise<boolean> {
  const names = await uploader.list();
  if (!names.includes(STAMP_FILE) || !names.includes(kind.startupFile)) return false;
  return stamp.equals((await uploader.read(STAMP_FILE)) ?? Buffer.alloc(0));
}

async function equip(seat: Seat, store: KeyStore, taken: readonly number[]): Promise<number> {
  const { node, lines, image, prompt } = seat;
  const mesh = store.read();
  const chosenId = chooseId(seat, mesh, taken);
  const stamp = stampOf(image, mesh, chosenId ?? mesh.capacity);
  const { stack, rogue } = image.plan;
  const say = (id: number, how: string): number => {
    const part = rogue ? `, as a rogue with ${rogue.attack}` : '';
    process.stderr.write(`Node ${node}: id ${id} on ${printable(lines.port.path)} ${how} ${stack}${part}.\n`);
    return id;
  };
  if (chosenId !== undefined && (await bears(prompt, stamp))) {
    await startBoard(lines, prompt.uploader, chosenId, undefined);
    return say(chosenId, 'already has');
  }
  const files = [...image.files, { name: STAMP_FILE, bytes: stamp }];
  return say(await upload(lines, prompt, { store, image: { ...image, files }, chosenId, wifi: undefined }), 'now has');
}

/** A native board goes back to its sketch's work. With the stamp it would be deaf for a while after every start. */
export async function dismiss({ lines, prompt: { kind } }: Seat): Promise<void> {
  if (kind.name !== 'native') return;
  try {
    const prompt = await tryEach(lines, kind.name);
    if (!prompt) throw new Error('no answer');
    await prompt.uploader.remove(STAMP_FILE);
    await prompt.uploader.restart();
  } catch {
    const port = printable(lines.port.path);
    process.stderr.write(`levee: the board on ${port} may still have the bench's filter. "levee flash" removes it.\n`);
  }
}

/**
 * Both lists are in the order of the nodes. No board's files change until every board has been found fit. Each board
 * that is then changed joins `seated`, for `dismiss`, even if this fails.
 */
export async function prepareBoards(
  ports: readonly Lines[],
  images: readonly Load[],
  store: KeyStore,
  signal: AbortSignal,
  seated: Seat[],
): Promise<Station[]> {
  const stopped: Seat[] = [];
  const stations: Station[] = [];
  const taken: number[] = [];
  try {
    for (const [node, lines] of ports.entries()) {
      signal.throwIfAborted();
      const image = images[node];
      const prompt = await reachPrompt(lines, image.plan.board.interpreter, STARTING_MS);
      stopped.push({ node, lines, image, prompt });
      checkProfile(prompt, image.plan.board);
      checkModules(prompt, image.plan);
      checkLibrary(prompt.interpreter.library, image.plan, `node ${node}'s sketch, on ${printable(lines.port.path)},`);
    }
    // The store does not know an outsider's id, so the members must have theirs first.
    stopped.sort((a: Seat, b: Seat): number => Number(isOutsider(a)) - Number(isOutsider(b)));
    for (const seat of [...stopped]) {
      signal.throwIfAborted();
      stopped.shift();
      seated.push(seat);
      const id = await equip(seat, store, taken);
      taken.push(id);
      stations[seat.node] = new Station(seat.lines, id);
    }
    return stations;
  } finally {
    // Reaching the prompt stopped their programs.
    await Promise.allSettled(stopped.map(({ prompt }: Seat): Promise<void> => prompt.uploader.restart()));
  }
}
