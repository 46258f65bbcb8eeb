/** Gives a scenario another number of attackers. */
import { Random } from '../../../src/sim/random.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Attacker, Scenario } from '../../../src/sim/scenario.js';
import { InputError } from '../../input-error.js';

/** The nodes that have no part in the scenario, in an order that the seed gives. */
function bystanders({ layout, flows, attackers, seed }: Scenario): number[] {
  const free = new Set(Array(nodeCount(layout)).keys());
  for (const { from, to } of flows) for (const end of [from, to]) free.delete(end);
  for (const { node, target } of attackers) for (const taken of [node, target ?? node]) free.delete(taken);
  const random = new Random(seed, 'attackers');
  const nodes = [...free];
  return Array.from(free, (): number => nodes.splice(random.below(nodes.length), 1)[0]);
}

/**
 * The scenario's own come first, and the rest do as `pattern` does. With one seed, a larger number only adds attackers,
 * and every stack meets the same ones.
 */
export function withAttackerCount(scenario: Scenario, wanted: number, pattern: Attacker): Scenario {
  const listed = scenario.attackers.slice(0, wanted);
  const free = bystanders(scenario);
  if (wanted > listed.length + free.length) {
    throw new InputError(
      `there is room for ${listed.length + free.length} attackers, since the ends of flows stay honest. Ask for fewer.`,
    );
  }
  const added = free
    .slice(0, wanted - listed.length)
    .map((node: number): Attacker => ({ ...pattern, node, partner: undefined }));
  const dropped = new Set<number | undefined>(
    scenario.attackers.slice(wanted).map(({ node }: Attacker): number => node),
  );
  const kept = listed.map((one: Attacker): Attacker =>
    dropped.has(one.partner) ? { ...one, partner: undefined } : one,
  );
  return { ...scenario, attackers: [...kept, ...added] };
}
