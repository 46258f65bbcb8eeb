/** What a desk cannot do of a scenario. All of it is refused before any board is touched. */
import { MOST_ROGUE_PER_SECOND, MOST_ROGUE_SECONDS } from '../../../firmware/rogue/limits.js';
import { MOST_BENCH_BOARDS, SERIAL_BYTES_PER_SECOND } from '../../../firmware/shared/bench-limits.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Attacker, Flow, Scenario } from '../../../src/sim/scenario.js';
import { InputError, quote } from '../../input-error.js';

/** A message on a serial line: each byte may be escaped, and the command or the event has words of its own. */
const ESCAPED_BYTES = 3;
const MESSAGE_LINE_BYTES = 24;

/** Gives undefined for `--virtual`. */
export function readPorts(list: string | undefined, virtual: boolean, scenario: Scenario): string[] | undefined {
  if ((list !== undefined) === virtual)
    throw new InputError('give either --ports P1,P2,... with a port for each node, or --virtual.');
  if (list === undefined) return undefined;
  const ports = list.split(',').map((port: string): string => port.trim());
  const nodes = nodeCount(scenario.layout);
  if (ports.includes('')) throw new InputError('--ports has an empty entry. Put one comma between each two ports.');
  if (ports.length !== nodes)
    throw new InputError(`the scenario has ${nodes} nodes, and --ports names ${ports.length}. Give one port for each.`);
  const twice = ports.find((port: string, index: number): boolean => ports.indexOf(port) !== index);
  if (twice !== undefined) throw new InputError(`--ports names ${quote(twice)} twice. Each node needs its own board.`);
  return ports;
}

function checkAttacker({ node, perSecond, startSeconds, stopSeconds }: Attacker, seconds: number): void {
  if (!Number.isInteger(perSecond) || perSecond > MOST_ROGUE_PER_SECOND) {
    throw new InputError(
      `node ${node} attacks at ${perSecond} frames a second. On a board, make its perSecond a whole number up to ` +
        `${MOST_ROGUE_PER_SECOND}.`,
    );
  }
  if (Math.min(stopSeconds, seconds) - startSeconds > MOST_ROGUE_SECONDS)
    throw new InputError(`a board attacks for ${MOST_ROGUE_SECONDS} s at most. Give node ${node} a stopSeconds.`);
}

function checkSerialLoad(flows: readonly Flow[], end: 'from' | 'to'): void {
  for (const flow of flows) {
    const bytesPerSecond = flows
      .filter((other: Flow): boolean => other[end] === flow[end])
      .filter(
        (other: Flow): boolean => other.startSeconds <= flow.startSeconds && flow.startSeconds < other.stopSeconds,
      )
      .reduce(
        (sum: number, { bytes, perSecond }: Flow): number =>
          sum + perSecond * (bytes * ESCAPED_BYTES + MESSAGE_LINE_BYTES),
        0,
      );
    if (bytesPerSecond <= SERIAL_BYTES_PER_SECOND) continue;
    throw new InputError(
      `the flows ${end} node ${flow[end]} are more than its serial port carries. Lower their perSecond or their bytes.`,
    );
  }
}

export function checkScenario(scenario: Scenario): void {
  const nodes = nodeCount(scenario.layout);
  if (nodes > MOST_BENCH_BOARDS) {
    throw new InputError(
      `the scenario has ${nodes} nodes, and a bench holds ${MOST_BENCH_BOARDS}. Use "levee sim", or a smaller one.`,
    );
  }
  if (scenario.radio.preset !== 'espnow')
    throw new InputError(`a board's radio is not ${scenario.radio.preset}. Set radio.preset to "espnow".`);
  for (const attacker of scenario.attackers) checkAttacker(attacker, scenario.seconds);
  checkSerialLoad(scenario.flows, 'from');
  checkSerialLoad(scenario.flows, 'to');
}
