/** The compiled core in the real Espruino, with the library's own C between the two. */
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { TestContext } from 'vitest';
import { revocationSecret } from '../../../src/keys/derive.js';
import { libraryDigest } from '../../../tools/image/espruino-digest.js';
import { buildImage } from '../../../tools/image/image.js';
import type { ImageRequest } from '../../../tools/image/image.js';
import { requireEspruino } from '../../compiler/runtimes/espruino.js';
import { MASTER } from '../../compiler/runtimes/mesh.js';
import { scratchFolder } from '../../support/scratch.js';
import { meshed } from './boot.js';
import { EspruinoBoard, identity } from './espruino-board.js';
import type { Files } from './espruino-board.js';

interface Setting {
  readonly files?: Files;
  readonly before?: string;
  readonly request?: Partial<ImageRequest>;
}

function boot(context: TestContext, { files, before, request }: Setting = {}) {
  const espruino = requireEspruino('native', context, true);
  const image = buildImage({ board: 'esp32-espruino', ...request });
  const board = new EspruinoBoard(espruino, image, { files, before, inMemory: true });
  onTestFinished(() => board.close());
  return board;
}

const fileOn = (board: EspruinoBoard, name: string) =>
  Buffer.from(board.run(`btoa(require('Storage').read('${name}'))`) as string, 'base64');

test('a board greets, carries 1 KB of any bytes both ways, and exits', (context) => {
  const board = boot(context);
  expect(board.lines).toEqual([
    expect.stringMatching(
      `^! hello protocol=1 frames=\\d+ board=esp32-espruino stack=levee radio=espnow core=compiled library=${libraryDigest()} ` +
        'most=\\d+ state=running id=0 capacity=32 channel=6 boot=1$',
    ),
  ]);
  const crowd = meshed(board);
  expect(board.run('rig.led')).toBe(true);
  const pieces = `post 1 ${'%FF%00'.repeat(512)}`.match(/.{1,62}/g)!.join('\n+');
  expect(board.type(`[${pieces}\n]\n`).at(-1)).toBe('ok ticket=1');
  crowd.send(2, 0, '\xfe'.repeat(1024));
  crowd.run(1500);
  expect(crowd.delivered).toEqual([{ from: 0, to: 1, text: '\xff\0'.repeat(512) }]);
  expect(board.lines).toContain('! outcome ticket=1 to=1 status=delivered');
  expect(board.lines).toContain(`! message from=2 data=${'%FE'.repeat(1024)}`);
  expect(board.type('status\n')[0]).toMatch(/ free=[1-9].* faults=0$/);

  expect(board.type('exit\n')).toEqual(['ok']);
  crowd.send(1, 0, 'too late');
  crowd.run(500);
  expect(board.run('[rig.timers.length, rig.led]')).toEqual([0, false]);
  expect(board.lines.join()).not.toContain('late');
});

test('records pass between the interpreted core and the compiled one', (context) => {
  const first = boot(context, { request: { radio: 'udp' } });
  const secret = Buffer.from(revocationSecret(MASTER, 2)).toString('hex').replace(/../g, '%$&');
  expect(first.type(`revoke 2 ${secret}\n`)).toEqual(['ok']);
  const second = boot(context, {
    files: { 'levee.r1': fileOn(first, 'levee.r1'), 'levee.r4': fileOn(first, 'levee.r4') },
  });
  expect(second.lines[0]).toMatch(/ boot=2$/);
  meshed(second);
  expect(second.type('neighbours\n')).toEqual([expect.stringContaining('id=1'), 'ok']);
  const third = boot(context, { files: { 'levee.r0': fileOn(second, 'levee.r0') }, request: { radio: 'udp' } });
  expect(third.lines[0]).toMatch(/ boot=3$/);
});

test('a full Storage throws nothing at the console', (context) => {
  const board = boot(context);
  board.run(`[32768, 1024, 1].forEach(function (size) {
    try { for (var count = 0; ; count++) require('Storage').write(size + '-' + count, 'x', 0, size); } catch (error) {}
  })`);
  const secret = Buffer.from(revocationSecret(MASTER, 2)).toString('hex').replace(/../g, '%$&');
  expect(board.type(`revoke 2 ${secret}\n`)).toEqual(['ok']);
  expect(board.run("require('Storage').read('levee.r4') === undefined")).toBe(true);
});

test('a core serves a smaller mesh than it was built for', (context) => {
  expect(boot(context, { files: { 'levee.id': identity(0, 8) } }).lines[0]).toContain(' capacity=8 ');
});

test.for([
  ['no-identity', { files: { 'levee.id': undefined } }],
  ['identity-capacity', { files: { 'levee.id': identity(0, 251) } }],
  ['bluetooth-on', { before: 'var NRF = { setScan: Math.abs };' }],
  ['old-library', { before: "require('levee').coreDigest = undefined;" }],
  ['other-library', { before: "require('levee').coreDigest = function () { return '0123456789ab'; };" }],
] as const)('a board waits and says %s', ([problem, setting], context) => {
  const board = boot(context, setting);
  for (let step = 0; step < 16; step++) board.run('advance(125)');
  expect(board.lines).toEqual([expect.stringMatching(`^! hello .* state=waiting problem=${problem}$`)]);
  expect(board.type('routes\n')).toEqual([`error code=waiting problem=${problem}`]);
  expect(board.type('[sta\n]tus\n').at(-1)).toContain(`problem=${problem} uptime=2 `);
  expect(board.sent).toEqual([]);
  expect(board.type('exit\n')).toEqual(['ok']);
});

test('a handler may send, log, throw and refuse from inside the core', (context) => {
  const folder = scratchFolder({
    'app.ts': `
      import type { App, Message } from 'levee-mesh';
      const app: App = (mesh) => {
        mesh.onMessage((message: Message) => {
          if (message.text === 'boom') throw new Error('boom');
          if (message.text === 'spam') return message.refuse();
          console.log(message.text);
          mesh.send(message.from, message.text);
        });
      };
      export default app;`,
  });
  const board = boot(context, { request: { app: join(folder, 'app.ts') } });
  const crowd = meshed(board);
  const longest = '~ '.repeat(512);
  for (const text of ['boom', longest, 'spam', 'unheard']) {
    crowd.send(1, 0, text);
    crowd.run(700);
  }
  expect(crowd.delivered).toEqual([{ from: 0, to: 1, text: longest }]);
  expect(board.lines).toContain('! app-error text=Error%3A%20boom');
  expect(board.lines).toContain(`! log text=${'~%20'.repeat(512)}`);
  expect(board.type('counters\n')).toContain('= drop reason=unwanted count=1');
  expect(board.type('status\n')[0]).toMatch(/ faults=0$/);
});

test('the core cannot be entered again from a listener, and wrong arguments throw', (context) => {
  const board = boot(context);
  const crowd = meshed(board);
  board.run(`var levee = require('levee'), faults = [];
    function attempt(task) { try { task(); } catch (error) { faults.push(error.message); } }
    levee.coreListen(function () {
      attempt(function () { levee.coreInput('exit\\n'); });
      attempt(function () { levee.coreTurn(); });
      return true;
    }, Math.abs);
    attempt(function () { levee.corePost(1, {}, 0); });
    attempt(function () { levee.coreListen(1, 2); });`);
  crowd.send(1, 0, 'hi');
  crowd.run(700);
  expect(board.run('faults')).toEqual(
    [/corePost: an argument/, /coreListen: an argument/, /coreInput: it cannot/, /coreTurn: it cannot/].map(
      (words) => expect.stringMatching(words) as string,
    ),
  );
});
