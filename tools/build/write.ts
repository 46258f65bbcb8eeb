/** `levee build`. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError, count, fileFault, quote } from '../input-error.js';
import { CAPACITIES, readWhole } from '../keys/limits.js';
import { formatTable } from '../terminal/table.js';
import type { Row } from '../terminal/table.js';
import type { ImageRequest, Use } from './image.js';
import { planOf } from './request.js';
import { rogueNotice } from './rogue.js';

export interface BuildOptions extends Omit<ImageRequest, 'capacity'> {
  readonly capacity?: string;
  readonly out: string;
}

function rowOf(label: string, { used, budget, unit }: Use): Row {
  return [label, count(used), `of ${count(budget)}`, unit, `${Math.round((100 * used) / budget)}%`];
}

export async function writeBuild({ out, capacity, ...options }: BuildOptions): Promise<void> {
  const request = {
    ...options,
    capacity: capacity === undefined ? undefined : readWhole('--capacity', capacity, CAPACITIES),
  };
  // A bad request is refused without the wait for the compiler to load.
  planOf(request);
  const { plan, files, flash, memory } = (await import('./image.js')).buildImage(request);
  const path = join(out, files[0].name);
  try {
    mkdirSync(out, { recursive: true });
    for (const { name, bytes } of files) writeFileAtomic.sync(join(out, name), Buffer.from(bytes));
  } catch (error) {
    throw new InputError(`cannot write to ${quote(out)}: ${fileFault(error)}. Give --out another folder.`);
  }
  process.stdout.write(
    `Wrote ${path}: ${plan.stack} over ${plan.radio} for ${plan.board.name}, ids 0 to ${plan.capacity - 1}\n` +
      formatTable([rowOf('Flash', flash), rowOf('Memory (estimated)', memory)], 0) +
      rogueNotice(plan),
  );
}
