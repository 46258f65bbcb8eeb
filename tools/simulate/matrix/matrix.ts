/** Every attack against every stack, on one scenario. */
import { ATTACKS } from '../../../src/attacks/index.js';
import type { Result } from '../../../src/sim/result.js';
import type { Attacker, Scenario } from '../../../src/sim/scenario.js';
import { runAll } from '../parallel/run-all.js';

export const NO_ATTACK = 'none';

export interface Cell {
  readonly attack: string;
  readonly insider: boolean;
  readonly result: Result;
}

export interface MatrixPlan {
  readonly stacks: readonly string[];
  readonly attacks: readonly string[];
  readonly insider: boolean;
}

export function allAttacks(): string[] {
  return Object.keys(ATTACKS);
}

/** The scenario's attackers keep their places, rates and times, and change what they do. */
export function withAttack(scenario: Scenario, attack: string, insider: boolean): Scenario {
  const attackers = scenario.attackers.map((attacker: Attacker): Attacker => ({ ...attacker, attack, insider }));
  return { ...scenario, attackers: attack === NO_ATTACK ? [] : attackers };
}

/** The counters that Levee's promises hold at 0. */
export function breaches(result: Result): string[] {
  const { forgedAccepted, honestBlocked, loops, duplicates } = result;
  return Object.entries({ forgedAccepted, honestBlocked, loops, duplicates })
    .filter(([, count]: [string, number]): boolean => count > 0)
    .map(([name]: [string, number]): string => name);
}

/** One row an attack, after a row with none, and one cell a stack. */
export async function runMatrix(
  scenario: Scenario,
  plan: MatrixPlan,
  onProgress: (fraction: number) => void,
): Promise<Cell[][]> {
  const attacks = [NO_ATTACK, ...plan.attacks];
  const runs = attacks.flatMap((attack: string): Scenario[] =>
    plan.stacks.map((stack: string): Scenario => ({ ...withAttack(scenario, attack, plan.insider), stack })),
  );
  const results = await runAll(runs, onProgress);
  return attacks.map((attack: string): Cell[] =>
    results.splice(0, plan.stacks.length).map((result: Result): Cell => ({ attack, insider: plan.insider, result })),
  );
}
