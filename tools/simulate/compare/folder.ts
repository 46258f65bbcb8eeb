/** A sweep's folder. Every file is replaced in one step, so shards can share it and a kill spoils nothing. */
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { DROP_REASONS } from '../../../src/sim/result.js';
import { removeLeftovers } from '../../cli/disk/leftovers.js';
import { writeTogether, writeWhole } from '../../cli/disk/whole.js';
import type { WholeFile } from '../../cli/disk/whole.js';
import { InputError, fileFault, quote, writeError } from '../../input-error.js';
import { printable } from '../../device/serial/printable.js';
import { PROBE_MEASURES, RESULT_MEASURES } from './measures.js';
import type { Outcome } from './measures.js';
import type { Plan, Run } from './plan.js';

const VERSION = 1;
const MANIFEST = 'sweep.json';
const RUNS = 'runs';
export const OUTPUTS = ['runs.csv', 'summary.csv', 'report.html'] as const;

const figure = z.number().nullable();
const manifestSchema = z.object({
  version: z.literal(VERSION),
  command: z.string(),
  sweepId: z.string(),
  simulatorId: z.string(),
});
const savedSchema = z.object({
  version: z.literal(VERSION),
  id: z.string(),
  result: z.looseObject({
    ...Object.fromEntries(RESULT_MEASURES.map((measure: string): [string, z.ZodType] => [measure, figure])),
    drops: z.record(z.enum(DROP_REASONS), z.number()),
    flows: z.array(z.object({ sent: z.number(), delivered: z.number() })),
  }),
  probes: z.record(z.enum(PROBE_MEASURES), figure).optional(),
});

/** Undefined if the file is not JSON. */
function readJson(path: string): unknown {
  let json: { version?: unknown } | null;
  try {
    json = JSON.parse(readFileSync(path, 'utf8')) as typeof json;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw new InputError(`cannot read ${quote(path)}: ${fileFault(error)}.`);
  }
  if (typeof json?.version === 'number' && json.version > VERSION)
    throw new InputError(
      `${quote(path)} has version ${json.version}, and this Levee reads ${VERSION}. Update levee-mesh.`,
    );
  return json;
}

/** Which sweep the folder at `path` holds, and which simulator made its runs. Undefined if it holds none. */
export function manifestOf(path: string): z.infer<typeof manifestSchema> | undefined {
  const manifest = join(path, MANIFEST);
  return existsSync(manifest) ? manifestSchema.safeParse(readJson(manifest)).data : undefined;
}

export class SweepFolder {
  /** Makes the folder, or checks that it is this plan's. */
  constructor(
    private readonly path: string,
    plan: Plan,
    command: string,
  ) {
    // Looked for first: another shard may write the manifest at any time, but always before these.
    const output = OUTPUTS.find((name: string): boolean => existsSync(join(path, name)));
    const isKnown = existsSync(join(path, MANIFEST));
    if (isKnown) this.checkManifest(plan);
    else if (output !== undefined) this.refuse(`has a ${output} that belongs to no sweep`);
    try {
      mkdirSync(join(path, RUNS), { recursive: true });
      const manifest = { version: VERSION, command, sweepId: plan.sweepId, simulatorId: plan.simulatorId };
      if (!isKnown) writeWhole(join(path, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
    } catch (error) {
      throw writeError(`--out: cannot write in ${quote(path)}: ${fileFault(error)}. Choose another folder.`, error);
    }
    // Once, and not for each run, since there may be 100,000 files to list.
    removeLeftovers(join(path, RUNS), { owns: (name: string): boolean => name.endsWith('.json') });
  }

  /** Undefined if the run is still to do. So is one whose file a broken copy has damaged. */
  load({ id }: Run): Outcome | undefined {
    const path = join(this.path, RUNS, `${id}.json`);
    if (!existsSync(path)) return undefined;
    const saved = savedSchema.safeParse(readJson(path)).data;
    return saved?.id === id ? (saved as unknown as Outcome) : undefined;
  }

  save({ id }: Run, outcome: Outcome): void {
    const text = `${JSON.stringify({ version: VERSION, id, ...outcome })}\n`;
    this.explain((): void => writeWhole(join(this.path, RUNS, `${id}.json`), text, { isTidied: true }));
  }

  /** A text for each of `OUTPUTS`. They change together, so that the report always agrees with the tables. */
  writeOutputs(texts: readonly string[]): void {
    const files = OUTPUTS.map((name: string, at: number): WholeFile => ({
      path: join(this.path, name),
      content: texts[at],
    }));
    this.explain((): void => writeTogether(files));
  }

  /** Another simulator's runs can be read, but not added to: a mean of the two kinds would describe neither. */
  mustHaveAll(runs: readonly Run[]): void {
    if (runs.some((run: Run): boolean => this.load(run) === undefined))
      this.refuse("holds runs of a different version of Levee's simulator, and this one cannot add the rest");
  }

  private explain(write: () => void): void {
    try {
      write();
    } catch (cause) {
      throw new Error(`cannot write in ${quote(this.path)}: ${fileFault(cause)}. The saved runs are kept.`, { cause });
    }
  }

  private checkManifest({ sweepId, simulatorId }: Plan): void {
    const manifest = manifestSchema.safeParse(readJson(join(this.path, MANIFEST))).data;
    if (manifest === undefined) this.refuse(`has a ${MANIFEST} that is damaged, or is not Levee's`);
    if (manifest.sweepId !== sweepId)
      this.refuse(
        `holds a different sweep, with other stacks, values or scenario contents: ${printable(manifest.command)}`,
      );
    if (manifest.simulatorId !== simulatorId) this.refuse("holds runs of a different version of Levee's simulator");
  }

  private refuse(fault: string): never {
    throw new InputError(`${quote(this.path)} ${fault}. Give --out another folder.`);
  }
}
