import { openGateway } from 'levee-mesh/gateway';
import type { GatewayOutcome } from 'levee-mesh/gateway';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, buildFirst } from '../cli/levee.js';
import { PATIENCE, hasNeighbours, setUpMesh } from '../device/inspect/desk.js';
import { requireProgram } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';

buildFirst();

test('the example prints what a second gateway sends it over virtual boards', async (context) => {
  requireProgram('python3', context);
  const { air, member, start } = await setUpMesh();
  air.setLayout(() => false);
  const [near, far] = [await member(0), await member(1)];
  await hasNeighbours(near, 0);
  const example = start([near.device.port], '', [process.execPath, '--import', 'tsx', `${ROOT}examples/gateway.ts`]);
  await example.shows('"type":"ready","node":0');
  const gateway = await openGateway(far.device.port);
  onTestFinished(() => gateway.close());
  air.setLayout(() => true);
  await example.shows('"type":"neighbour-found","node":1');

  const text = '"\né'.repeat(256);
  const outcomes: GatewayOutcome[] = [];
  const onOutcome = (outcome: GatewayOutcome) => outcomes.push(outcome);
  expect(await gateway.send(0, text, { onOutcome })).toBe('accepted');
  await expect.poll(() => outcomes, PATIENCE).toEqual([{ status: 'delivered' }]);
  expect(await gateway.broadcast('all')).toBe('accepted');
  await example.shows('"text":"all"');

  expect(await gateway.send(7, 'nobody', { onOutcome })).toBe('accepted');
  await far.device.restart();
  await expect.poll(() => outcomes[1], PATIENCE).toEqual({ status: 'unknown', reason: 'gateway-lost' });

  await near.device.close();
  const { status, stdout, stderr } = await example.done;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^the board on .* is gone.*\n$/)]);
  const records = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as { type: string });
  expect(records.filter(({ type }) => type === 'message')).toMatchObject([
    { from: 1, claimed: false, broadcast: false, text },
    { from: 1, claimed: true, broadcast: true, text: 'all' },
  ]);
});

test('a port that is not there is named', async () => {
  await expect(openGateway(`${scratchFolder()}/x`)).rejects.toThrow(/there is no port .* openGateway's argument/);
});
