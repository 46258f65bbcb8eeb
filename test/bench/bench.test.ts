/** The shortest run that shows a layout imposed. `bench.long.test.ts` has the attacks. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFirst, levee } from '../cli/levee.js';
import { scratchFolder } from '../support/scratch.js';

buildFirst();

test('virtual boards that all hear one another deliver only over the links of the layout', () => {
  const folder = scratchFolder();
  const flow = (to: number) => ({ from: 0, to, startSeconds: 2, stopSeconds: 3, perSecond: 2, bytes: 8 });
  const layout = { kind: 'links', nodes: 3, links: [[0, 1]] };
  writeFileSync(join(folder, 'desk.json'), JSON.stringify({ seconds: 7, layout, flows: [flow(1), flow(2)] }));
  const { status, stdout, stderr } = levee(folder, 'bench', 'desk.json', '--virtual', '--json');
  expect(status, stderr).toBe(0);
  const flows = [
    { sent: 2, delivered: 2 },
    { sent: 2, delivered: 0 },
  ];
  expect(JSON.parse(stdout)).toMatchObject({ complete: true, flows, loops: null, prediction: { flows, loops: 0 } });
});
