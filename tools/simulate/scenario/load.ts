import { dirname, isAbsolute, join } from 'node:path';
import type { Attacker, Flow, Scenario } from '../../../src/sim/scenario.js';
import { InputError, count } from '../../input-error.js';
import { findScenario } from './built-in.js';
import { check, refusal, within } from './check.js';
import type { Path, Place } from './check.js';
import { checkConsistency } from './consistency.js';
import { readFlowRows } from './flow-file.js';
import type { FlowRow } from './flow-file.js';
import { jsonPlace, parseJson, pathName } from './json.js';
import { LIMITS } from './limits.js';
import { readMovements } from './movement-file.js';
import { DEFAULT_SENSE_METRES, SCENARIO_VERSION, flowSchema, jsonSchema, scenarioSchema } from './schema.js';
import type { WrittenFlow, WrittenScenario } from './schema.js';
import { spellingOf } from './spelling.js';
import { openLines, readText } from './text.js';

/** Values that take the place of the file's. The flows are checked against the stack that will really run. */
export interface Overrides {
  readonly stack?: string;
  readonly seed?: number;
  readonly cpu?: string;
}

interface PlacedFlow {
  readonly flow: WrittenFlow;
  readonly place: Place;
}

const SPELLING = spellingOf(jsonSchema());

/** Reads a scenario file, or a built-in scenario, and the files that it names. Throws an `InputError` for a fault. */
export function loadScenario(pathOrBuiltInName: string, overrides: Overrides = {}): Scenario {
  const file = readText(findScenario(pathOrBuiltInName), LIMITS.scenarioFile);
  return complete(parseJson(file, SPELLING), jsonPlace(file, SPELLING), dirname(file.name), overrides);
}

/**
 * A scenario that a program gives: an object, a file or a built-in name, with `changes` in place of its own keys.
 * It needs no flows. A file that an object names is found from the working folder.
 */
export function composeScenario(source: unknown, changes: object): Scenario {
  const file = typeof source === 'string' ? readText(findScenario(source), LIMITS.scenarioFile) : undefined;
  const json = file === undefined ? source : parseJson(file, SPELLING);
  const place: Place = (path: Path): string =>
    file === undefined || path[0] in changes ? pathName(path) : jsonPlace(file, SPELLING)(path);
  const isObject = typeof json === 'object' && json !== null && !Array.isArray(json);
  return complete(isObject ? { flows: [], ...json, ...changes } : json, place, dirname(file?.name ?? '.'), {});
}

/** A scenario's file after `edit` has changed what it holds. A fault is named by its key, since no line has it. */
export function loadEdited(pathOrBuiltInName: string, edit: (json: object) => void, overrides: Overrides): Scenario {
  const file = readText(findScenario(pathOrBuiltInName), LIMITS.scenarioFile);
  const json = parseJson(file, SPELLING) as object;
  edit(json);
  return complete(json, pathName, dirname(file.name), overrides);
}

function complete(json: unknown, place: Place, folder: string, overrides: Overrides): Scenario {
  checkVersion(json, place);
  checkFlowCount(json, place);
  const written = check(scenarioSchema, json, place);

  const { layout, radio } = written;
  const flows = readFlows(written.flows, folder, within(place, 'flows'));
  const scenario: Scenario = {
    seconds: written.seconds,
    stack: overrides.stack ?? written.stack,
    seed: overrides.seed ?? written.seed,
    radio: { ...radio, senseMetres: radio.senseMetres ?? Math.max(DEFAULT_SENSE_METRES, radio.rangeMetres) },
    cpu: overrides.cpu ?? written.cpu,
    layout:
      layout.kind === 'ns2'
        ? readMovements(openLines(beside(folder, layout.file), LIMITS.movementFile, within(place, 'layout', 'file')))
        : layout,
    flows: flows.map(({ flow }: PlacedFlow): Flow => withStop(flow)),
    attackers: written.attackers.map<Attacker>(withStop),
    events: written.events,
    ...(written.groups && { groups: written.groups }),
    clockStartMs: written.clockStartMs,
  };
  checkConsistency(
    scenario,
    place,
    flows.map((flow: PlacedFlow): Place => flow.place),
  );
  return scenario;
}

/** Comes first, since a newer file's new keys would otherwise be taken for misspellings. */
function checkVersion(json: unknown, place: Place): void {
  const version = (json as { version?: unknown } | null | undefined)?.version;
  if (typeof version === 'number' && version > SCENARIO_VERSION) {
    throw refusal(place(['version']), version, `this Levee reads version ${SCENARIO_VERSION}. Update levee-mesh`);
  }
}

/** Comes before the schema, which would first find fault with each of them. */
function checkFlowCount(json: unknown, place: Place): void {
  const flows = (json as { flows?: unknown } | null | undefined)?.flows;
  if (Array.isArray(flows) && flows.length > LIMITS.flows)
    throw new InputError(
      `${place(['flows'])} has ${count(flows.length)} flows, but the limit is ${count(LIMITS.flows)}.`,
    );
}

function withStop<Entry extends { stopSeconds?: number }>(entry: Entry): Entry & { stopSeconds: number } {
  return { ...entry, stopSeconds: entry.stopSeconds ?? Infinity };
}

function beside(folder: string, written: string): string {
  // A scenario written on Windows must work elsewhere.
  const path = written.replaceAll('\\', '/');
  return isAbsolute(path) ? path : join(folder, path);
}

function readFlows(flows: WrittenScenario['flows'], folder: string, listPlace: Place): PlacedFlow[] {
  if (Array.isArray(flows)) {
    return flows.map((flow: WrittenFlow, index: number): PlacedFlow => ({ flow, place: within(listPlace, index) }));
  }
  const rows = readFlowRows(readText(beside(folder, flows.file), LIMITS.flowFile, within(listPlace, 'file')));
  return rows.map((row: FlowRow): PlacedFlow => ({
    flow: check(flowSchema, { ...row.values, bytes: flows.bytes }, row.place),
    place: (path: Path): string => (path[0] === 'bytes' ? listPlace(path) : row.place(path)),
  }));
}
