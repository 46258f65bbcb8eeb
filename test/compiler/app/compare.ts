/** Compares one generated program in the simulator and on interpreters. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gather } from '../../../tools/compiler/app/gather.js';
import { build, simulated } from './engines.js';
import type { Engine } from './engines.js';
import { generateProgram } from './generator.js';

export interface Runner {
  readonly engine: Engine;
  /** The path of the program that the engine needs. */
  readonly program: string;
}

export interface Difference {
  readonly engine: string;
  readonly isWarned: boolean;
  readonly expected: string | undefined;
  readonly actual: string | undefined;
}

export async function compareProgram(seed: number, folder: string, runners: readonly Runner[]) {
  const path = join(folder, `program-${seed}.ts`);
  writeFileSync(path, generateProgram(seed));
  const expected = await simulated(path);
  const targets = [...new Set(runners.map(({ engine }) => engine.target))];
  const gathered = gather(path, []);
  const builds = new Map(targets.map((target) => [target, build(path, target, { gathered })]));
  const differences = runners.flatMap(({ engine, program }): Difference[] => {
    const { script, warnings } = builds.get(engine.target)!;
    const actual = engine.run(script, program);
    const at = [...expected, undefined].findIndex((line, i) => line !== actual[i]);
    const name = `${engine.name} ${program}`.trim();
    return at < 0 ? [] : [{ engine: name, isWarned: warnings.length > 0, expected: expected[at], actual: actual[at] }];
  });
  return {
    lines: expected.length,
    isWarned: [...builds.values()].some(({ warnings }) => warnings.length > 0),
    differences,
  };
}
