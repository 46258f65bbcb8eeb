import type { Mesh } from 'levee-mesh';
import { simulate } from 'levee-mesh/sim';
import { expect, test, vi } from 'vitest';

const pair = () => simulate({ layout: { kind: 'line', nodes: 2, spacingMetres: 50 } });
const sleep = (mesh: Mesh, ms: number) => new Promise<void>((resolve) => mesh.after(ms, resolve));

test('an async loop follows simulated time', async () => {
  const sim = pair();
  sim.run(1, async (mesh) => {
    for (;;) {
      await sleep(mesh, 5000);
      mesh.send(0, `${mesh.uptimeMs()}`);
    }
  });
  await sim.advanceAsync(61);
  expect(sim.received(0).map(({ text }) => text)).toEqual(Array.from({ length: 12 }, (_, i) => `${5000 * (i + 1)}`));
});

test('what an async handler throws ends the step, and a step must be awaited', async () => {
  const sim = pair();
  sim.run(1, async (mesh) => {
    await sleep(mesh, 1000);
    throw new Error('late');
  });
  const step = sim.advanceAsync(2);
  expect(() => sim.advance(1)).toThrow('await sim.advanceAsync');
  await expect(step).rejects.toThrow('late');
});

test("each node's log is its own, also after an await, and the console is left as it was", async () => {
  const print = vi.spyOn(console, 'log').mockImplementation(() => {});
  const sim = pair();
  sim.run([0, 1], async (mesh) => {
    console.log('node', mesh.id);
    await sleep(mesh, 100);
    console.log({ id: mesh.id });
  });
  const step = sim.advanceAsync(1);
  console.log('the test');
  await step;
  expect([sim.logs(0), sim.logs(1)]).toEqual([0, 1].map((id) => [`node ${id}`, `{ id: ${id} }`]));
  expect(console.log).toBe(print);
  expect(print).toHaveBeenCalledTimes(5);
});

test('a timer can be cancelled, and the uptime starts again at a reboot', () => {
  const sim = pair();
  const seen: number[] = [];
  sim.run(1, (mesh) => {
    mesh.after(500, () => seen.push(-1)).cancel();
    const timer = mesh.every(1000, (): void => {
      if (seen.push(mesh.uptimeMs()) % 2 === 0) timer.cancel();
    });
  });
  sim.advance(10);
  sim.reboot(1);
  sim.advance(10);
  expect(seen).toEqual([1000, 2000, 1000, 2000]);
});
