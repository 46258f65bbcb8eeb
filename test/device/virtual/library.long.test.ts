import { join } from 'node:path';
import { openGateway } from 'levee-mesh/gateway';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { PATIENCE } from './command.js';
import { startVirtualMesh } from './start.js';

const [BUTTON, AT_START, NOW] = [4, 5, 18];
const APP = `import type { Mesh } from 'levee-mesh';
  export default (mesh: Mesh): void => {
    const button = mesh.input(${BUTTON});
    const now = mesh.output(${NOW});
    mesh.output(${AT_START}).write(button.read());
    mesh.every(50, () => now.write(button.read()));
  };`;

test(
  'in a mixed mesh, pins are held through a restart, and a board that is off drives none',
  { timeout: 400_000 },
  async () => {
    const app = join(scratchFolder({ 'app.ts': APP }), 'app.ts');
    const mesh = await startVirtualMesh({
      board: ['esp32-nodemcu', 'esp32-espruino', 'esp32-nodemcu'],
      app,
      line: true,
    });
    onTestFinished(() => mesh.close());
    expect(mesh.boards.map(({ interpreter }) => /Lua|Espruino/.exec(interpreter)?.[0])).toEqual([
      'Lua',
      'Espruino',
      'Lua',
    ]);
    for (const node of [1, 2]) {
      const levels = () => [mesh.output(node, AT_START), mesh.output(node, NOW)];
      await expect.poll(levels, PATIENCE).toEqual([true, true]);
      mesh.setInput(node, BUTTON, false);
      await expect.poll(levels, PATIENCE).toEqual([true, false]);
      await mesh.switchOff(node);
      expect(levels()).toEqual([undefined, undefined]);
      await Promise.all([mesh.switchOn(node), mesh.switchOn(node)]);
      await expect.poll(levels, PATIENCE).toEqual([false, false]);
      mesh.setInput(node, BUTTON, true);
      await expect.poll(levels, PATIENCE).toEqual([false, true]);
    }
    expect(mesh.output(0, NOW)).toBeUndefined();

    const gateway = await openGateway(mesh.boards[0].port);
    expect(await new Promise((onOutcome) => void gateway.send(2, 'hi', { onOutcome }))).toEqual({
      status: 'delivered',
    });
    expect(() => mesh.output(3, NOW)).toThrow('There is no node 3');
    expect(() => mesh.setInput(1, -1, true)).toThrow('There is no pin -1');
    await mesh.close();
    expect((await gateway.closed)?.message).toContain('is gone');
    await expect(mesh.switchOn(1)).rejects.toThrow('is closed');
  },
);
