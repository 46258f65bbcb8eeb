/** `npm run adversary`, which docs/testing.md describes. */
import { parseArgs } from 'node:util';
import { runProgram } from '../../../tools/cli/terminal/exit.js';
import { readWhole } from '../../../tools/device/keys/limits.js';
import { InputError } from '../../../tools/input-error.js';
import { breaches } from '../../../tools/simulate/matrix/matrix.js';
import { TRAFFIC, scenarioOf, search } from './search.js';
import type { Field, Find } from './search.js';

const USAGE =
  'Usage: npm run adversary -- [--seconds N] [--layout N] [--seed N] [--attackers 2|4|6] [--outsiders]\n' +
  `                            [--traffic ${Object.keys(TRAFFIC).join('|')}] [--cpu NAME] [--loss PERCENT]`;

function readArguments() {
  const text = (given: string) => ({ type: 'string', default: given }) as const;
  const options = {
    seconds: text('60'),
    layout: text('0'),
    seed: text('1'),
    attackers: text('2'),
    traffic: text('plain'),
    cpu: text('ideal'),
    loss: text('0'),
    outsiders: { type: 'boolean', default: false },
  } as const;
  try {
    return parseArgs({ options }).values;
  } catch (error) {
    throw new InputError(`${(error as Error).message}\n${USAGE}`);
  }
}

function describe({ result }: Find) {
  const gapSeconds = Math.max(...result.flows.map(({ longestGapSeconds }) => longestGapSeconds));
  const figures = `worst flow ${result.worstFlowRatio!.toFixed(3)}, mean ${result.deliveryRatio!.toFixed(3)}`;
  return [figures, `longest gap ${gapSeconds.toFixed(1)} s`, ...breaches(result)].join(', ');
}

await runProgram(() => {
  const given = readArguments();
  const whole = (name: 'seconds' | 'layout' | 'seed' | 'attackers' | 'loss', least: number, most = 2 ** 31 - 1) =>
    readWhole(`--${name}`, given[name], { least, most });
  const attackers = whole('attackers', 2, 6);
  if (!Object.hasOwn(TRAFFIC, given.traffic) || attackers % 2 === 1) throw new InputError(USAGE);
  const field = {
    layout: whole('layout', 0),
    traffic: given.traffic,
    cpu: given.cpu,
    loss: whole('loss', 0, 99) / 100,
  };
  const endMs = Date.now() + 1000 * whole('seconds', 1);
  let runs = 0;
  let shown: Find | undefined;
  for (const worst of search(scenarioOf(field as Field), !given.outsiders, attackers, whole('seed', 0))) {
    runs++;
    if (shown === undefined || describe(worst) !== describe(shown)) console.error(`Run ${runs}: ${describe(worst)}`);
    shown = worst;
    if (Date.now() >= endMs) break;
  }
  console.log(`After ${runs} runs: ${describe(shown!)}\n${JSON.stringify(shown!.strategy)}`);
});
