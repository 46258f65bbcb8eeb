/** Makes the scenarios of one case: a file, some changed keys and a stack. */
import type { Flow, Scenario } from '../../../src/sim/scenario.js';
import { InputError, quote } from '../../input-error.js';
import { NO_ATTACK } from '../matrix/matrix.js';
import { LIMITS } from '../scenario/limits.js';
import { loadEdited, loadScenario } from '../scenario/load.js';
import { withAttackerCount } from './attackers.js';
import { ATTACK, ATTACKER_COUNT, setKey } from './vary.js';

export type Changes = Readonly<Record<string, unknown>>;

interface Written {
  flows: unknown;
  attackers?: unknown[];
}

/** What added attackers do in a scenario that lists none. It is the attack whose number the HMAC paper varies. */
const DEFAULT_PATTERN = { node: 0, attack: 'black-hole' };

function asWritten(flow: Flow): object {
  return { ...flow, stopSeconds: Number.isFinite(flow.stopSeconds) ? flow.stopSeconds : undefined };
}

function readCount(value: unknown): number | undefined {
  if (value === undefined || Array.isArray(value)) return undefined;
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0) return value;
  throw new InputError(`the number of attackers is ${quote(value)}, but it must be a whole number, 0 or more.`);
}

/** One scenario for each seed, counted up from the scenario's own. */
export function scenariosOf(name: string, changes: Changes, stack: string, seeds: number): Scenario[] {
  const wanted = readCount(changes[ATTACKER_COUNT]);
  let listsNone = false;

  function edit(json: object): void {
    const written = json as Written;
    listsNone = wanted !== undefined && !written.attackers?.length;
    if (listsNone) written.attackers = [{ ...DEFAULT_PATTERN }];
    for (const [key, value] of Object.entries(changes)) {
      if (key === ATTACKER_COUNT && wanted !== undefined) continue;
      if (key === ATTACK && value === NO_ATTACK) continue;
      // The rows of a flow file have these keys too, once they are read.
      if (/^flows\.(?!file$|bytes$)/.test(key) && !Array.isArray(written.flows))
        written.flows = loadEdited(name, setFlows(written.flows), { stack }).flows.map(asWritten);
      setKey(json, key === ATTACK ? 'attackers.attack' : key, value);
    }
  }

  const loaded = Object.keys(changes).length === 0 ? loadScenario(name, { stack }) : loadEdited(name, edit, { stack });
  return Array.from({ length: seeds }, (_: unknown, index: number): Scenario => {
    const scenario = { ...loaded, seed: (loaded.seed + index) % (LIMITS.seed + 1) };
    if (changes[ATTACK] === NO_ATTACK) return { ...scenario, attackers: [] };
    if (wanted === undefined) return scenario;
    return withAttackerCount(listsNone ? { ...scenario, attackers: [] } : scenario, wanted, loaded.attackers[0]);
  });
}

function setFlows(flows: unknown): (json: object) => void {
  return (json: object): void => setKey(json, 'flows', flows);
}
