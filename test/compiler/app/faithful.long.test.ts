import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { compareProgram } from './compare.js';
import { build, ENGINES, simulated } from './engines.js';

const FOLDER = join(import.meta.dirname, 'programs');
const PROGRAMS = readdirSync(FOLDER).filter((name) => name !== 'show.ts');
const SEEDS = Array.from({ length: 36 }, (_, i) => 1 + i);

describe.each(ENGINES)('on $name', (engine) => {
  // Fengari takes minutes over the digits of the largest and the smallest numbers.
  const programs = PROGRAMS.filter((name) => name !== 'numbers.ts' || engine.name !== 'fengari');

  test.for(programs)('%s logs what it does in the simulator', async (name, context) => {
    const program = engine.needs === undefined ? '' : requireProgram(engine.needs, context);
    const path = join(FOLDER, name);
    const expected = await simulated(path);
    const { script, warnings } = build(path, engine.target);
    expect(expected.length).toBeGreaterThan(5);
    expect(warnings).toEqual([]);
    expect(engine.run(script, program)).toEqual(expected);
  });

  test('generated programs differ from the simulator only with a warning', async (context) => {
    const program = engine.needs === undefined ? '' : requireProgram(engine.needs, context);
    const folder = scratchFolder();
    for (const seed of SEEDS) {
      const { lines, differences } = await compareProgram(seed, folder, [{ engine, program }]);
      expect(lines).toBeGreaterThan(0);
      expect(
        differences.filter(({ isWarned }) => !isWarned),
        `seed ${seed}`,
      ).toEqual([]);
    }
  });
});
