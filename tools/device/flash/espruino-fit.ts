/** Holds an order to the core in an Espruino board's native library, which was fixed when its firmware was built. */
import { BOARDS } from '../../../boards/index.js';
import type { Plan } from '../../image/request.js';
import { InputError, count } from '../../input-error.js';
import type { Load } from './load.js';
import type { Core, Interpreter } from './uploader.js';

/** How to get firmware with this Levee's library. `board` may come from a board, and is shown only if it is known. */
export function rebuildAdvice(board: string, capacity: number = 0): string {
  const profile = Object.hasOwn(BOARDS, board) ? BOARDS[board] : undefined;
  const capacityFlag = profile && capacity > profile.tables.capacity ? ` --capacity ${capacity}` : '';
  return (
    `Run "levee build --board ${profile?.name ?? 'BOARD'}${capacityFlag} --out DIR", build Espruino with the library ` +
    'in DIR/levee-espruino, and give that firmware to "levee flash" with --image. The board keeps its id.'
  );
}

function faultOf(core: Core | undefined, { capacity, libraryDigest }: Plan): string | undefined {
  if (core === undefined) return 'is of an older Levee, and holds no compiled core';
  if (core.digest !== libraryDigest) return 'is of another version of Levee';
  return capacity > core.mostCapacity ? `holds ${core.mostCapacity} ids, and this mesh has ${capacity}` : undefined;
}

/** Another stack or a rogue is interpreted, and any library serves it. */
export function checkCore(core: Core | undefined, plan: Plan): void {
  const fault = plan.libraryDigest === undefined ? undefined : faultOf(core, plan);
  if (fault === undefined) return;
  throw new InputError(
    `the native library in this Espruino ${fault}. ${rebuildAdvice(plan.board.name, plan.capacity)}`,
  );
}

/** A sentence for the user if the board has fewer blocks than a build assumes, and too few. It is only an estimate. */
export function blockNotes({ blocks }: Pick<Interpreter, 'blocks'>, { memory }: Pick<Load, 'memory'>): string[] {
  if (blocks === undefined || memory?.unit !== 'blocks' || !(blocks < Math.min(memory.used, memory.budget))) return [];
  return [
    `This program needs about ${count(memory.used)} variable blocks, and the board has ${count(blocks)}, so it may run ` +
      'out of memory. Build its Espruino with fewer modules, or its native library with a smaller --capacity.',
  ];
}
