/** From a board's name to the files that go on it. None of them holds a key or a password. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { bundle } from '../bundle/bundle.js';
import type { Bundle } from '../bundle/bundle.js';
import { BundleError } from '../bundle/error.js';
import { InputError, count, quote } from '../input-error.js';
import { APP_FILE } from './app.js';
import { cached } from './cache.js';
import { ENTRY_FILE, entrySources } from './entry.js';
import { layOutEspruino } from './espruino.js';
import type { ImageFile } from './layout.js';
import { layOutNodemcu } from './nodemcu.js';
import { planOf } from './request.js';
import type { ImageRequest, Plan } from './request.js';

export type { ImageFile } from './layout.js';
export type { ImageRequest } from './request.js';

export interface Use {
  readonly used: number;
  readonly budget: number;
  readonly unit: 'bytes' | 'blocks';
}

export interface Image {
  /** The request, with its defaults filled in. */
  readonly plan: Plan;
  /** In the order to write them. The last is the one that the interpreter runs at power-up. */
  readonly files: readonly ImageFile[];
  /** The text of the first file, which is the whole program. */
  readonly main: string;
  readonly flash: Use;
  /** An estimate. */
  readonly memory: Use;
}

function compile(plan: Plan, sources: Record<string, string>): Bundle {
  const { interpreter } = plan.board;
  const folder = mkdtempSync(join(tmpdir(), 'levee-'));
  try {
    for (const [name, source] of Object.entries(sources)) writeFileSync(join(folder, name), source);
    const native = interpreter === 'espruino' && plan.radio === 'espnow';
    return bundle(join(folder, ENTRY_FILE), interpreter, { native });
  } catch (error) {
    if (plan.app === undefined || !(error instanceof BundleError)) throw error;
    const path = relative('.', plan.app);
    const faults = error.message.replace(new RegExp(`^.*?${APP_FILE}`, 'gm'), (): string => path);
    // All that the entry can get wrong is its use of the application.
    if (!faults.includes(ENTRY_FILE) || faults !== error.message) throw new BundleError(faults);
    throw new InputError(
      `the default export of ${quote(plan.app)} is not an App. Write: export default (mesh: Mesh) => { ... }`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function refuseExcess(what: string, { used, budget, unit }: Use, plan: Plan): void {
  if (used <= budget) return;
  throw new InputError(
    `this build needs about ${count(used)} ${unit} of ${what}, and ${plan.board.name} has ${count(budget)}. ` +
      `Use a capacity below ${plan.capacity}${plan.app === undefined ? '' : ', or a smaller application'}.`,
  );
}

/** Throws an `InputError` for a bad request, a fault in the application, or an image that will not fit. */
export function buildImage(request: ImageRequest): Image {
  const plan = planOf(request);
  const { board } = plan;
  const sources = entrySources(plan);
  const make = (): Bundle => compile(plan, sources);
  // An application can import any file, so no key could tell when it has changed.
  const program = plan.app === undefined ? cached(sources, make) : make();
  const isEspruino = board.interpreter === 'espruino';
  const { files, memory } = isEspruino ? layOutEspruino(program, plan) : layOutNodemcu(program, plan);
  const flashBytes = files.reduce((sum: number, file: ImageFile): number => sum + file.bytes.length, 0);
  const image: Image = {
    plan,
    files,
    main: Buffer.from(files[0].bytes).toString(),
    flash: { used: flashBytes, budget: board.flashBudgetBytes, unit: 'bytes' },
    memory: { used: memory, budget: board.memoryBudget, unit: isEspruino ? 'blocks' : 'bytes' },
  };
  refuseExcess('flash', image.flash, plan);
  refuseExcess('memory', image.memory, plan);
  return image;
}
