import { needsTunnel } from '../../../src/attacks/index.js';
import type { Attacker, Scenario } from '../../../src/sim/scenario.js';

/** Why a run of this scenario would give a figure that means nothing, or undefined if it can be run. */
export function whyNoFigure({ attackers }: Scenario): string | undefined {
  if (attackers.filter(({ attack }: Attacker): boolean => needsTunnel(attack)).length === 1)
    return 'a wormhole needs two attackers';
  return undefined;
}
