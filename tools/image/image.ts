/** From a board's name to the files that go on it. None of them holds a key or a password. */
import { compileApp } from '../compiler/app/compile.js';
import { joinApp } from '../compiler/app/join.js';
import type { Bundle } from '../compiler/core/bundle.js';
import { InputError, count } from '../input-error.js';
import { layOutEspruino } from './espruino.js';
import { keptCore, keptLibrary } from './kept.js';
import type { ImageFile, Layout, Relief } from './layout.js';
import { layOutNodemcu } from './nodemcu.js';
import { planOf, targetOf } from './request.js';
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
  /** A way to run the same files in less memory, if the interpreter has one. */
  readonly relief?: Relief;
  /** What may not work on the board as it does in the simulator, for the caller to print. */
  readonly warnings: readonly string[];
}

/**
 * Memory is only estimated, and the budget for flash is half of what a board has. So an application may go this far past
 * either with a warning.
 */
const MOST_EXCESS = 2;

function layOut(program: Bundle, plan: Plan): Layout {
  return plan.board.interpreter === 'espruino' ? layOutEspruino(program, plan) : layOutNodemcu(program, plan);
}

function leastMemory({ memory, relief }: Layout): number {
  return Math.min(memory, relief?.memory ?? memory);
}

/** A warning if the use is over its budget, which is thrown if `isHopeless`. */
function checkUse(
  what: string,
  { used, budget, unit }: Use,
  plan: Plan,
  isHopeless: boolean,
  advice?: string,
): string[] {
  if (used <= budget) return [];
  const fix =
    advice ?? `Use a capacity below ${plan.capacity}${plan.app === undefined ? '' : ', or a smaller application'}.`;
  const message = `this build needs about ${count(used)} ${unit} of ${what}, and ${plan.board.name} has ${count(budget)}. ${fix}`;
  if (isHopeless) throw new InputError(message);
  return [message];
}

/** Throws an `InputError` for a bad request, a fault in the application, or an image that cannot fit. */
export function buildImage(request: ImageRequest): Image {
  const plan = planOf(request);
  const interpreter = targetOf(plan);
  const { flashBudgetBytes, memoryBudget } = plan.board;
  // A fault in the application is reported without the wait for the core.
  const app = plan.app === undefined ? undefined : compileApp(plan.app, interpreter, keptLibrary(interpreter));
  const core = keptCore(plan);
  const layout = layOut(app === undefined ? core : joinApp(core, app, interpreter), plan);
  const { files, relief } = layout;
  const flashBytes = files.reduce((sum: number, file: ImageFile): number => sum + file.bytes.length, 0);
  const flash: Use = { used: flashBytes, budget: flashBudgetBytes, unit: 'bytes' };
  const memory: Use = {
    used: layout.memory,
    budget: memoryBudget,
    unit: interpreter === 'espruino' ? 'blocks' : 'bytes',
  };
  const hasNoRoom = leastMemory(layOut(core, plan)) > memoryBudget || leastMemory(layout) > MOST_EXCESS * memoryBudget;
  const warnings = [
    ...(app?.warnings ?? []),
    ...checkUse('flash', flash, plan, flashBytes > MOST_EXCESS * flashBudgetBytes),
    ...checkUse('memory', memory, plan, hasNoRoom, leastMemory(layout) <= memoryBudget ? relief?.advice : undefined),
  ];
  return { plan, files, main: Buffer.from(files[0].bytes).toString(), flash, memory, relief, warnings };
}

/** Builds the image, and prints its warnings. `takesRelief` leaves out the advice that the caller follows by itself. */
export function buildAndWarn(request: ImageRequest, takesRelief: boolean = false): Image {
  const image = buildImage(request);
  const isMoot = (warning: string): boolean =>
    takesRelief && image.relief !== undefined && warning.endsWith(image.relief.advice);
  for (const warning of image.warnings) if (!isMoot(warning)) process.stderr.write(`levee: warning: ${warning}\n`);
  return image;
}
