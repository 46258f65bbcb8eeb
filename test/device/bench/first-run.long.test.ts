/** The shortest run that shows a layout imposed. `bench.long.test.ts` has the attacks. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Report, RunSection } from '../../../tools/simulate/report/contract.js';
import { buildFirst, levee } from '../../cli/levee.js';
import { scratchFolder } from '../../support/scratch.js';

buildFirst();

test('virtual boards that all hear one another deliver only over the links of the layout', () => {
  const folder = scratchFolder();
  const flow = (to: number) => ({ from: 0, to, startSeconds: 2, stopSeconds: 3, perSecond: 2, bytes: 8 });
  const layout = { kind: 'links', nodes: 3, links: [[0, 1]] };
  writeFileSync(join(folder, 'desk.json'), JSON.stringify({ seconds: 7, layout, flows: [flow(1), flow(2)] }));
  const { status, stdout, stderr } = levee(folder, 'bench', 'desk.json', '--virtual', '--json', '--report', 'r.html');
  expect(status, stderr).toBe(0);
  const flows = [
    { sent: 2, delivered: 2 },
    { sent: 2, delivered: 0 },
  ];
  expect(JSON.parse(stdout)).toMatchObject({ complete: true, flows, loops: null, prediction: { flows, loops: 0 } });
  const data = /id="report">(.*?)</.exec(readFileSync(join(folder, 'r.html'), 'utf8'))![1];
  const sections = (JSON.parse(data) as Report).sections as RunSection[];
  expect(sections.map(({ title, moments }) => [title, moments.at(-1)!.delivered])).toEqual([
    ['Measured on virtual boards', 2],
    ['Predicted by the simulator', 2],
  ]);
});
