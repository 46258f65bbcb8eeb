/** `--report` of `levee sim` and `levee bench`. */
import { accessSync, constants, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Result } from '../../../src/sim/result.js';
import type { Attacker, Flow, Scenario } from '../../../src/sim/scenario.js';
import { writeWhole } from '../../cli/disk/whole.js';
import { InputError, count, fileFault, quote } from '../../input-error.js';
import { describeAttacks, measureRows, shellWord } from '../../cli/terminal/results.js';
import type { Figures } from '../../cli/terminal/results.js';
import type { Loss, Pair, Rogue, RunSection } from './contract.js';
import { REPORT_START, renderReport } from './page.js';
import { Recorder } from './recorder.js';

/** Before the run, so that it is not wasted. `--report my.json` is an easy slip, and must not cost a scenario. */
function checkPath(path: string): void {
  try {
    if (path === '') throw new Error('it is empty. Name a file');
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats !== undefined && !stats.isFile()) throw new Error('it is not a file');
    if (stats?.size && !readFileSync(path, 'latin1').startsWith(REPORT_START))
      throw new Error('it already exists and is not a report. Choose another name');
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw new InputError(`--report: cannot write ${quote(path)}: ${fileFault(error)}.`);
  }
}

function lossesOf(drops: Result['drops'] | null, sent: number): Loss[] {
  return Object.entries(drops ?? {})
    .filter(([, lost]: [string, number]): boolean => lost > 0)
    .map(([reason, lost]: [string, number]): Loss => ({ reason, share: lost / sent }));
}

export class RunReport {
  private readonly sections: RunSection[] = [];

  /** Throws an `InputError` if the path cannot be written. */
  constructor(
    private readonly path: string,
    private readonly name: string,
    private readonly scenario: Scenario,
  ) {
    checkPath(path);
  }

  recorder(): Recorder {
    return new Recorder(this.scenario);
  }

  add(title: string, about: string, result: Figures & { drops: Result['drops'] | null }, { moments }: Recorder): void {
    const { attackers, flows, layout, seconds } = this.scenario;
    this.sections.push({
      kind: 'run',
      title,
      about,
      figures: measureRows([result]),
      losses: lossesOf(result.drops, result.sent),
      // JSON has no infinity.
      attackers: attackers.map(({ node, attack, startSeconds, stopSeconds }: Attacker): Rogue => ({
        node,
        attack,
        startSeconds,
        stopSeconds: Math.min(stopSeconds, seconds + 1),
      })),
      flows: flows.map(({ from, to }: Flow): Pair => [from, to]),
      links: layout.kind === 'links' ? [...layout.links, ...layout.oneWay] : undefined,
      moments,
    });
  }

  /** The command that reproduces it is the one that is running. */
  async write(): Promise<void> {
    const { stack, seconds, seed } = this.scenario;
    const page = await renderReport({
      title: `${stack} on ${basename(this.name, '.json')}`,
      method: `${count(seconds)} s with seed ${seed}, and ${describeAttacks(this.scenario)}.`,
      command: ['levee', ...process.argv.slice(2)].map(shellWord).join(' '),
      sections: this.sections,
    });
    try {
      writeWhole(this.path, page);
    } catch (cause) {
      throw new Error(`cannot write the report ${quote(this.path)}: ${fileFault(cause)}.`, { cause });
    }
  }
}
