/**
 * npm run programs -- [FIRST_SEED] [COUNT] [ANOTHER_ESPRUINO ...]
 *
 * Compares generated programs in the simulator, on ESPRUINO and on NODEMCU_LUA. It exits 1 on a difference with no warning.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../tools/device/virtual/programs.js';
import { compareProgram } from '../compiler/app/compare.js';
import { ENGINES } from '../compiler/app/engines.js';

const [first = 1, count = 5000] = process.argv.slice(2, 4).map(Number);
const runners = (['espruino', 'nodemcu'] as const).map((target) => {
  const [real, standIn] = ENGINES.filter((engine) => engine.target === target);
  const program = findProgram(real.needs!);
  return program === undefined ? { engine: standIn, program: '' } : { engine: real, program };
});
runners.push(...process.argv.slice(4).map((program) => ({ engine: ENGINES[0], program })));
console.log(`On ${runners.map(({ engine, program }) => program || engine.name).join(', ')}`);

const folder = mkdtempSync(join(tmpdir(), 'levee-programs-'));
const totals = { lines: 0, warned: 0, differWarned: 0, differUnwarned: 0 };
for (let seed = first; seed < first + count; seed++) {
  const { lines, isWarned, differences } = await compareProgram(seed, folder, runners);
  const unwarned = differences.filter((one) => !one.isWarned);
  totals.lines += lines;
  totals.warned += Number(isWarned);
  if (unwarned.length > 0) totals.differUnwarned++;
  else if (differences.length > 0) totals.differWarned++;
  for (const { engine, expected, actual } of unwarned)
    console.log(`Seed ${seed}, ${engine}\n  Node:  ${expected}\n  Board: ${actual}`);
}
console.log(
  `${count} programs logged ${totals.lines} lines. ${totals.warned} had a warning, and ${totals.differWarned} of those differed. ` +
    `${totals.differUnwarned} differed with none.`,
);
if (totals.differUnwarned > 0) console.log(`The programs are in ${folder}.`);
else rmSync(folder, { recursive: true });
process.exitCode = totals.differUnwarned > 0 ? 1 : 0;
