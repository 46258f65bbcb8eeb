import { expect, test } from 'vitest';
import type { Mesh as Api } from '../../src/api/contract.js';
import { Simulation } from '../../src/sim/simulation.js';
import { scenario } from '../sim/puppet.js';
import { Mesh, attacker, chain } from '../support/mesh.js';
import { Recorder } from '../core/messaging/support.js';

test('an application hears of neighbours, lost routes, trust and revocations, and may send from the handler', () => {
  const attackers = [attacker(3, { attack: 'rreq-flood', startSeconds: 30, perSecond: 80 })];
  const simulation = new Simulation(scenario(chain(4), { stack: 'levee', attackers }));
  const apps = new Recorder(simulation);
  apps.apis[1].onEvent(({ type, node }) => type === 'neighbour-found' && apps.apis[1].send(node, 'welcome'));
  simulation.advanceTo(10);
  expect([apps.texts(0), apps.texts(2)]).toEqual([['welcome'], ['welcome']]);
  simulation.switchOff(0);
  simulation.advanceTo(35);
  simulation.revoke(3);
  simulation.advanceTo(40);
  expect(apps.events[1]).toEqual(
    expect.arrayContaining([
      { type: 'neighbour-lost', node: 0 },
      { type: 'route-lost', node: 0 },
      { type: 'revoked', node: 3 },
    ]),
  );
  expect(apps.events[2]).toContainEqual({ type: 'trust', node: 3, trust: 0 });
});

test('timers end with the power, and the application starts again with the board', () => {
  const mesh = new Mesh(chain(2));
  const calls: string[] = [];
  const boots: Api[] = [];
  mesh.install(0, (api) => {
    const boot = boots.push(api);
    api.every(1000, () => calls.push(`every ${boot}`));
    api.after(1500, () => calls.push(`after ${boot}`));
  });
  mesh.until(2.2).reboot(0);
  mesh.until(4.5);
  expect(calls).toEqual(['every 1', 'after 1', 'every 1', 'every 2']);
  expect(boots.map((api) => api.send(1, ''))).toEqual(['full', 'accepted']);
});

test('what an application throws reaches the test, and the mesh goes on', () => {
  const mesh = new Mesh(chain(2));
  mesh.install(1, (api) => api.onMessage(({ text }) => void JSON.parse(text)));
  mesh.until(4).send(0, 1, Buffer.from('not JSON'));
  expect(() => mesh.advanceBy(2)).toThrow(SyntaxError);
  mesh.send(0, 1, Buffer.from('1'));
  mesh.advanceBy(2);
  expect(mesh.arrivals).toHaveLength(2);
});

test('text travels as UTF-8', () => {
  const mesh = new Mesh(chain(2)).until(4);
  const apps = new Recorder(mesh);
  apps.apis[0].send(1, '\ufeffé');
  apps.apis[0].send(1, [0xe2, 0x82, 0xac]);
  mesh.advanceBy(2);
  expect(apps.inboxes[1].map(({ text, bytes }) => [text, bytes.length])).toEqual([
    ['\ufeffé', 5],
    ['€', 3],
  ]);
});
