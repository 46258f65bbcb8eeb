/** Applications that a board once got wrong, flashed to virtual boards. Set ESPRUINO to run them on a real one. */
import { join } from 'node:path';
import { openGateway } from 'levee-mesh/gateway';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { startVirtualMesh } from '../../device/virtual/start.js';

/** Long enough for a second answer, or a timer that fires too soon, to show. */
const QUIET_MS = 2000;

describe.each(['esp32-espruino', 'esp32-nodemcu'])('on %s', (board) => {
  test.for([
    { app: 'starts-with', sent: 'open', answers: ['len 4'] },
    { app: 'text-and-numbers', sent: '12', answers: ['length=2|plus=1212|div=22|mod=-1|valve=closed'] },
    { app: 'swap', sent: [12, 18, 7], answers: ['2:3 12'] },
    { app: 'to-fixed', sent: '19.96', answers: ['fixed=20.0 10.0 22.0 20.00', 'map=1'] },
    { app: 'npm-import', sent: 'hello', answers: [] },
    { app: 'json-and-date', sent: '', answers: [expect.stringMatching(/^\{"seq":0,"temp":"2[01]\.\d","at":\d+\}$/)] },
  ])('$app gives its right result', { timeout: 300_000 }, async ({ app, sent, answers }) => {
    const said: string[] = [];
    vi.spyOn(console, 'error').mockImplementation((line) => void said.push(String(line)));
    const mesh = await startVirtualMesh({ board, nodes: 2, app: join(import.meta.dirname, 'field', `${app}.ts`) });
    onTestFinished(() => mesh.close());
    const gateway = await openGateway(mesh.boards[0].port);
    onTestFinished(() => gateway.close());
    const heard: string[] = [];
    gateway.onMessage(({ text }) => heard.push(text));
    expect(await new Promise((onOutcome) => void gateway.send(1, sent, { onOutcome }))).toEqual({
      status: 'delivered',
    });
    await expect.poll(() => heard, { timeout: 90_000 }).toEqual(answers);
    await new Promise((resolve) => setTimeout(resolve, QUIET_MS));
    expect(heard).toEqual(answers);
    expect(said.filter((line) => line.startsWith('Node 1'))).toEqual([]);
  });
});
