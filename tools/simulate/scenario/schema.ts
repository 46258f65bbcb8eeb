/** The shape of a scenario file, with its defaults. Rules that span several values are in consistency.ts. */
import { z } from 'zod';
import { ATTACKS } from '../../../src/attacks/index.js';
import { STACK_NAMES } from '../../../src/sim/board/fleet.js';
import { CPUS, RADIO_PRESETS } from '../../../src/sim/presets.js';
import type { RadioSettings } from '../../../src/sim/scenario.js';
import { suggest } from '../../suggest.js';
import { LIMITS } from './limits.js';

export const SCENARIO_VERSION = 1;
/** With a range of 250 m, these are ns-2's. */
export const DEFAULT_SENSE_METRES = 550;

/** An object that refuses other keys, and suggests one of its own. */
function object<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<z.core.util.Writeable<Shape>, z.core.$strict> {
  const keys = Object.keys(shape).filter((key: string): boolean => key !== '$schema');
  return z.strictObject(shape, {
    error: (issue: z.core.$ZodRawIssue): string | undefined =>
      issue.code === 'unrecognized_keys' ? suggest(issue.keys[0], keys) : undefined,
  });
}

/** The range is checked first, so that a number too large to be an exact integer is told the real limit. */
function whole(least: number, most: number): z.ZodNumber {
  return z.number().min(least).max(most).int();
}

const node = whole(0, LIMITS.nodes - 1);
const nodes = whole(1, LIMITS.nodes);
const pairs = z.array(z.tuple([node, node]));
const coordinate = z.number().min(-LIMITS.metres).max(LIMITS.metres);
const distance = z.number().positive().max(LIMITS.metres);
const side = z.number().min(1).max(LIMITS.metres);
const time = z.number().min(0);
const rate = z.number().positive().max(LIMITS.perSecond);
const file = z.string().min(1).describe('A path, relative to the scenario file.');
const startSeconds = time.default(0);
const stopSeconds = time.optional().describe('The default is the end of the run.');
const bytes = z.int().min(1).default(64).describe('The payload of each message.');

const layout = z.discriminatedUnion('kind', [
  object({
    kind: z.literal('positions'),
    points: z
      .array(z.tuple([coordinate, coordinate]))
      .min(1)
      .max(LIMITS.nodes)
      .describe('[x, y] in metres, for nodes 0, 1 and so on.'),
  }),
  object({ kind: z.literal('line'), nodes, spacingMetres: distance }),
  object({ kind: z.literal('grid'), columns: nodes, rows: nodes, spacingMetres: distance }),
  object({
    kind: z.literal('waypoint'),
    nodes,
    widthMetres: side,
    heightMetres: side,
    maxSpeed: z.number().min(0).max(LIMITS.metresPerSecond).describe('In metres a second.'),
    pauseSeconds: time.default(0),
  }),
  object({ kind: z.literal('ns2'), file }),
  object({
    kind: z.literal('links'),
    nodes,
    links: pairs.default([]).describe('Pairs of nodes that hear each other.'),
    oneWay: pairs.default([]).describe('Pairs in which the second hears the first.'),
  }),
]);

export const flowSchema = object({
  from: node,
  to: node,
  startSeconds,
  stopSeconds,
  perSecond: rate.default(2).describe('Messages a second.'),
  bytes,
  reliable: z.boolean().default(false),
});

const attacker = object({
  node,
  attack: z.enum(Object.keys(ATTACKS)),
  insider: z.boolean().default(true).describe('Whether it holds the keys of its own id.'),
  perSecond: rate.default(80).describe('The most frames that the attack sends in a second, retries included.'),
  startSeconds,
  stopSeconds,
  target: node.optional().describe('The victim.'),
  partner: node.optional().describe('The other end of a collusion or a wormhole.'),
});

export const cpuSchema = z.enum(Object.keys(CPUS));
export const stackSchema = z.enum(STACK_NAMES);
export const seedSchema = whole(0, LIMITS.seed);

export const scenarioSchema = object({
  $schema: z.string().optional(),
  version: whole(1, SCENARIO_VERSION).default(SCENARIO_VERSION),
  seconds: z.number().positive().max(LIMITS.seconds).default(300).describe('Simulated time.'),
  stack: stackSchema.default('levee'),
  seed: seedSchema.default(1),
  radio: object({
    preset: z.enum(Object.keys(RADIO_PRESETS) as RadioSettings['preset'][]).default('espnow'),
    rangeMetres: distance.default(250),
    senseMetres: distance
      .optional()
      .describe(`How far a sender keeps others quiet. The default is ${DEFAULT_SENSE_METRES}, or a larger range.`),
    loss: z.number().min(0).max(1).default(0).describe('An extra chance that one reception fails.'),
  }).prefault({}),
  cpu: cpuSchema
    .default('ideal')
    .describe('A board brings its table sizes and its speed. "slow" is a fixed yardstick.'),
  layout,
  flows: z.union([z.array(flowSchema).max(LIMITS.flows), object({ file, bytes })], {
    error: 'it must be a list of flows, or an object like { "file": "flows.csv" }',
  }),
  attackers: z.array(attacker).default([]),
  events: z.array(object({ atSeconds: time, node, action: z.enum(['off', 'on', 'reboot', 'revoke']) })).default([]),
  groups: z
    .array(z.array(node))
    .optional()
    .describe('Lists of nodes that dsr-hardened routes within. The nodes in no list make one more group.'),
  clockStartMs: whole(-(2 ** 31), 2 ** 32 - 1)
    .default(0)
    .describe("Where the nodes' 32-bit clocks start."),
}).meta({ title: 'Levee scenario' });

export type WrittenScenario = z.output<typeof scenarioSchema>;
export type WrittenFlow = z.output<typeof flowSchema>;

/** For editors. scenarios/scenario.schema.json is a copy. */
export function jsonSchema(): object {
  return z.toJSONSchema(scenarioSchema, { io: 'input', target: 'draft-7' });
}
