/** The work of `levee matrix`. */
import { STACK_NAMES } from '../../../src/sim/board/fleet.js';
import { InputError } from '../../input-error.js';
import { loadScenario } from '../scenario/load.js';
import { readNames, readOverrides } from '../scenario/overrides.js';
import { Progress } from '../../cli/terminal/progress.js';
import { formatTable } from '../../cli/terminal/table.js';
import type { Row } from '../../cli/terminal/table.js';
import { allAttacks, breaches, runMatrix } from './matrix.js';
import type { Cell } from './matrix.js';

export interface MatrixOptions {
  readonly stacks?: string;
  readonly attacks?: string;
  readonly outsiders?: boolean;
  readonly seed?: string;
  readonly cpu?: string;
  readonly json?: boolean;
}

const MARKS: Readonly<Record<string, string>> = {
  forgedAccepted: 'F',
  honestBlocked: 'B',
  loops: 'L',
  duplicates: 'D',
};
const LEGEND =
  'Each cell has the mean delivery, and then that of the worst flow.\n' +
  'F: a forgery was accepted. B: an honest node was blocked. L: routes looped. D: a message came twice.\n';

function formatCell({ result }: Cell): string {
  const marks = breaches(result).map((name: string): string => MARKS[name]);
  return `${marks.join('')} ${result.deliveryRatio?.toFixed(3) ?? '-'} / ${result.worstFlowRatio?.toFixed(2) ?? '-'}`.trim();
}

export async function printMatrix(name: string, options: MatrixOptions): Promise<void> {
  const stacks = readNames('--stacks', options.stacks, STACK_NAMES);
  const attacks = readNames('--attacks', options.attacks, allAttacks());
  // Each stack in turn, since a flow's payload may fit one and not another.
  const [scenario] = stacks.map((stack: string): ReturnType<typeof loadScenario> =>
    loadScenario(name, readOverrides({ ...options, stack })),
  );
  if (scenario.attackers.length === 0) {
    throw new InputError(
      `${name} has no attackers. List some: the matrix keeps their places and rates, and tries each attack there.`,
    );
  }
  const insider = options.outsiders !== true;
  const progress = new Progress(`Simulating ${(attacks.length + 1) * stacks.length} runs`);
  const rows = await runMatrix(scenario, { stacks, attacks, insider }, progress.update.bind(progress)).finally(
    progress.clear.bind(progress),
  );
  if (options.json) {
    process.stdout.write(`${JSON.stringify({ version: 1, cells: rows.flat() }, null, 2)}\n`);
    return;
  }
  const header = [`Delivery, against ${insider ? 'insiders' : 'outsiders'}`, ...stacks];
  const body = rows.map((cells: Cell[]): Row => [cells[0].attack, ...cells.map(formatCell)]);
  process.stdout.write(`${formatTable([header, ...body], 1)}\n${LEGEND}`);
}
