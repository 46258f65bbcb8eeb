/** `levee build`. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeTogether } from '../cli/disk/whole.js';
import type { WholeFile } from '../cli/disk/whole.js';
import { count, fileFault, quote, writeError } from '../input-error.js';
import { CAPACITIES, readWhole } from '../device/keys/limits.js';
import { formatTable } from '../cli/terminal/table.js';
import type { Row } from '../cli/terminal/table.js';
import type { ImageFile, ImageRequest, Use } from './image.js';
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
  const { plan, files, flash, memory } = (await import('./image.js')).buildAndWarn(request);
  const path = join(out, files[0].name);
  try {
    mkdirSync(out, { recursive: true });
    writeTogether(files.map(({ name, bytes }: ImageFile): WholeFile => ({ path: join(out, name), content: bytes })));
  } catch (error) {
    const fix = 'Its files are as they were. Give --out another folder.';
    throw writeError(`cannot write to ${quote(out)}: ${fileFault(error)}. ${fix}`, error);
  }
  process.stdout.write(
    `Wrote ${path}: ${plan.stack} over ${plan.radio} for ${plan.board.name}, ids 0 to ${plan.capacity - 1}\n` +
      formatTable([rowOf('Flash', flash), rowOf('Memory (estimated)', memory)], 0) +
      rogueNotice(plan),
  );
}
