import type { Scenario } from '../../../src/sim/scenario.js';
import { Simulation } from '../../../src/sim/simulation.js';

/** The most bytes that the scenario's stack carries in a message on its radio. A node is asked, since only it knows. */
export function longestMessage(scenario: Scenario): number {
  const layout = { kind: 'positions', points: [[0, 0]] } as const;
  return new Simulation({ ...scenario, layout, flows: [], attackers: [], events: [] }).endpoint(0).messageBytes;
}
