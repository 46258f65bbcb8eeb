/** `npm run bench`: every figure of docs/performance.md, or the parts that are named. */
import { InputError, quote } from '../../tools/input-error.js';
import { runProgram } from '../../tools/cli/terminal/exit.js';
import { bold, formatTable } from '../../tools/cli/terminal/table.js';
import type { Row } from '../../tools/cli/terminal/table.js';
import { compiledTable } from './compiled.js';
import { costTable } from './costs.js';
import { hopTable } from './hops.js';
import { ns2Table } from './ns2.js';
import { scaleTable } from './scale.js';

const PARTS = new Map<string, [title: string, measure: () => Row[]]>([
  ['compiled', ['The compiled core on RV32', compiledTable]],
  ['costs', ['The interpreted core', costTable]],
  ['hops', ['Full messages along a line', hopTable]],
  ['scale', ['Ten times the nodes', scaleTable]],
  ['ns2', ['Against ns-2', ns2Table]],
]);

await runProgram((): void => {
  const named = process.argv.slice(2);
  const unknown = named.find((name: string): boolean => !PARTS.has(name));
  if (unknown !== undefined)
    throw new InputError(`The benchmark has no part ${quote(unknown)}. Choose from ${[...PARTS.keys()].join(', ')}.`);
  for (const [name, [title, measure]] of PARTS) {
    if (named.length > 0 && !named.includes(name)) continue;
    const rows = measure();
    if (rows.length > 0) process.stdout.write(`${bold(title)}\n${formatTable(rows, 1)}\n`);
  }
});
