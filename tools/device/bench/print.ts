/** A bench's measurement beside the simulator's prediction. */
import { Trust } from '../../../src/core/outcomes.js';
import type { FlowResult, Result } from '../../../src/sim/result.js';
import type { Scenario } from '../../../src/sim/scenario.js';
import { count } from '../../input-error.js';
import { describeAttacks, measureRows, percent } from '../../cli/terminal/results.js';
import { bold, formatTable } from '../../cli/terminal/table.js';
import type { Row } from '../../cli/terminal/table.js';
import type { Downgrade } from './observer.js';
import type { Outcome } from './run.js';

export function formatJson({ measurement, downgrades, fault }: Outcome, prediction: Result): string {
  return `${JSON.stringify({ ...measurement, complete: fault === undefined, downgrades, prediction }, null, 2)}\n`;
}

function describeDowngrade({ atSeconds, node, by, trust }: Downgrade): string {
  const how = trust === Trust.Blocked ? 'blocked' : 'downgraded';
  return `At ${atSeconds.toFixed(1)} s, node ${by} ${how} the rogue, node ${node}.\n`;
}

export function formatOutcome(name: string, scenario: Scenario, outcome: Outcome, prediction: Result): string {
  const { measurement, downgrades, fault } = outcome;
  const whole = `${count(scenario.seconds)} s`;
  const time = fault === undefined ? whole : `${measurement.seconds.toFixed(1)} s of ${whole}`;
  const sections = [
    `${bold(`${name}: ${measurement.nodes} boards on ${measurement.stack} for ${time}`)}\n${describeAttacks(scenario)}\n`,
    formatTable([['', 'Measured', 'Predicted'], ...measureRows([measurement, prediction])], 1),
  ];
  const flows = measurement.flows.map(({ from, to, sent, delivered }: FlowResult, index: number): Row => [
    `${from} -> ${to}`,
    count(sent),
    count(delivered),
    percent(delivered, sent),
    percent(prediction.flows[index].delivered, prediction.flows[index].sent),
  ]);
  if (flows.length > 0)
    sections.push(formatTable([['Flow', 'Sent', 'Delivered', 'Delivery', 'Predicted'], ...flows], 1));
  if (scenario.attackers.length > 0)
    sections.push(downgrades.map(describeDowngrade).join('') || 'No node downgraded a rogue.\n');
  return sections.join('\n');
}
