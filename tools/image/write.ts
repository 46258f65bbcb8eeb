/** `levee build`. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { COMPILED_MOST_IDS } from '../../boards/compiled.js';
import { BOARDS } from '../../boards/index.js';
import { writeTogether } from '../cli/disk/whole.js';
import type { WholeFile } from '../cli/disk/whole.js';
import { InputError, count, fileFault, quote, writeError } from '../input-error.js';
import { CAPACITIES, readWhole } from '../device/keys/limits.js';
import { formatTable } from '../cli/terminal/table.js';
import type { Row } from '../cli/terminal/table.js';
import type { ImageFile, ImageRequest, Use } from './image.js';
import { isCompiled, planOf } from './request.js';
import type { Plan } from './request.js';
import { rogueNotice } from './rogue.js';

export interface BuildOptions extends Omit<ImageRequest, 'capacity'> {
  readonly capacity?: string;
  readonly out: string;
}

function rowOf(label: string, { used, budget, unit }: Use): Row {
  return [label, count(used), `of ${count(budget)}`, unit, `${Math.round((100 * used) / budget)}%`];
}

/** Runs `write`, and explains its failure. */
function writeTo<Result>(out: string, write: () => Result): Result {
  try {
    return write();
  } catch (error) {
    if (error instanceof InputError) throw error;
    const fix = 'Its files are as they were. Give --out another folder.';
    throw writeError(`cannot write to ${quote(out)}: ${fileFault(error)}. ${fix}`, error);
  }
}

async function writeNative(plan: Plan, out: string): Promise<void> {
  const files = (await import('./native.js')).libraryFiles(plan);
  const { writeLibrary } = await import('./native-write.js');
  const folder = writeTo(out, (): string => writeLibrary(out, files));
  process.stdout.write(
    `Wrote ${folder} and ${folder}.zip: ${plan.stack} over ${plan.radio} for ${plan.board.name}, ids 0 to ${plan.capacity - 1}\n` +
      'Add it to Arduino, PlatformIO or ESP-IDF, upload a sketch, and give the board its identity with "levee flash".\n' +
      rogueNotice(plan),
  );
}

function writeBundle(files: readonly ImageFile[], out: string): void {
  writeTo(out, (): void => {
    mkdirSync(out, { recursive: true });
    writeTogether(files.map(({ name, bytes }: ImageFile): WholeFile => ({ path: join(out, name), content: bytes })));
  });
}

/** For Espruino with the compiled core. Returns what to tell the user. */
async function writeWithLibrary(plan: Plan, files: readonly ImageFile[], out: string): Promise<string> {
  const { ESPRUINO_LIBRARY_NAME, espruinoLibraryFiles } = await import('./espruino-library.js');
  const library = espruinoLibraryFiles(plan);
  const { writeFolder } = await import('./native-write.js');
  const folder = writeTo(out, (): string => writeFolder(out, ESPRUINO_LIBRARY_NAME, library, files));
  return `The core is in the native library ${folder}. Build Espruino with that, as docs/espruino.md says.\n`;
}

export async function writeBuild({ out, capacity, ...options }: BuildOptions): Promise<void> {
  const isNative = BOARDS[options.board]?.interpreter === 'native';
  const capacities = isNative ? { ...CAPACITIES, most: COMPILED_MOST_IDS } : CAPACITIES;
  const request = {
    ...options,
    capacity: capacity === undefined ? undefined : readWhole('--capacity', capacity, capacities),
  };
  // A bad request is refused without the wait for the compiler to load.
  if (request.app !== undefined && isNative) {
    throw new InputError(
      `--app is for a board with an interpreter. On ${request.board} the application is a sketch in C or C++, which ` +
        'Arduino, PlatformIO or ESP-IDF builds with this library. Leave --app out, or try the sketch with "levee virtual".',
    );
  }
  const checked = planOf(request);
  if (checked.board.interpreter === 'native') return writeNative(checked, out);
  const { plan, files, flash, memory } = (await import('./image.js')).buildAndWarn(request);
  const path = join(out, files[0].name);
  const libraryNotice = isCompiled(plan) ? await writeWithLibrary(plan, files, out) : '';
  if (!isCompiled(plan)) writeBundle(files, out);
  process.stdout.write(
    `Wrote ${path}: ${plan.stack} over ${plan.radio} for ${plan.board.name}, ids 0 to ${plan.capacity - 1}\n` +
      formatTable([rowOf('Flash', flash), rowOf('Memory (estimated)', memory)], 0) +
      libraryNotice +
      rogueNotice(plan),
  );
}
