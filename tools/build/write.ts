/** `levee build`. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError, count, fileFault, quote } from '../input-error.js';
import { CAPACITIES, readWhole } from '../keys/limits.js';
import { formatTable } from '../terminal/table.js';
import type { Row } from '../terminal/table.js';
import { buildImage } from './image.js';
import type { ImageRequest, Use } from './image.js';

export interface BuildOptions extends Omit<ImageRequest, 'capacity'> {
  readonly capacity?: string;
  readonly out: string;
}

const MAIN_FILES = { espruino: 'levee.js', nodemcu: 'levee.lua' };

function rowOf(label: string, { used, budget, unit }: Use): Row {
  return [label, count(used), `of ${count(budget)}`, unit, `${Math.round((100 * used) / budget)}%`];
}

export function writeBuild({ out, capacity, ...request }: BuildOptions): void {
  const { plan, main, flash, memory } = buildImage({
    ...request,
    capacity: capacity === undefined ? undefined : readWhole('--capacity', capacity, CAPACITIES),
  });
  const path = join(out, MAIN_FILES[plan.board.interpreter]);
  try {
    mkdirSync(out, { recursive: true });
    writeFileAtomic.sync(path, main);
  } catch (error) {
    throw new InputError(`cannot write ${quote(path)}: ${fileFault(error)}. Give --out another folder.`);
  }
  process.stdout.write(
    `Wrote ${path}: ${plan.stack} over ${plan.radio} for ${plan.board.name}, ids 0 to ${plan.capacity - 1}\n` +
      formatTable([rowOf('Flash', flash), rowOf('Memory (estimated)', memory)], 0),
  );
}
