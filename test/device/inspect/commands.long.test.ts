import { expect, test } from 'vitest';
import { revocationCommand } from '../../../tools/device/keys/actions.js';
import { BIN } from '../../cli/levee.js';
import { requireProgram } from '../../support/programs.js';
import { hasNeighbours, on, setUpMesh } from './desk.js';

const HOSTILE = 'a\x1b]0;title\x07\u009b2J\u202e\r\nb';
const SPELT_OUT = 'a\\u{1b}]0;title\\u{7}\\u{9b}2J\\u{202e}\\u{d}\\u{a}b';
/** Runs a command on a terminal, and presses Ctrl-C when the screen shows a neighbour. */
const TERMINAL = `
import os, pty, sys
pressed = False
def read(fd):
    global pressed
    data = os.read(fd, 65536)
    if b"normal" in data and not pressed: pressed = os.write(fd, b"\\x03")
    return data
sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:], read)))`;

const refusal = (text: string) => ({ status: 2, stdout: '', stderr: expect.stringContaining(text) as string });

test('ping, send and monitor on three boards in a line', { timeout: 240_000 }, async (context) => {
  requireProgram('python3', context);
  const { air, member, mesh, run, start } = await setUpMesh();
  const [a, b, c] = [await member(0), await member(1), await member(2)];
  air.setLayout((from, to) => from === b.device.mac || to === b.device.mac);
  // They may have met before the layout parted them.
  await c.device.restart();
  await hasNeighbours(b, 2);
  await hasNeighbours(a, 1);

  const monitor = start(['monitor', ...on(c)]);
  await monitor.shows('Neighbours: 1 (normal)');
  const pinged = await run(['ping', '2', '--count', '3', '--json', ...on(a)]);
  expect(pinged.status).toBe(0);
  expect((JSON.parse(pinged.stdout) as { replies: unknown[] }).replies).toContainEqual({
    ms: expect.any(Number) as number,
    path: [0, 1, 2],
    pathComplete: true,
  });
  expect(await run(['ping', '7', '--count', '1', '--timeout', '1', ...on(a)])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('No answer from 7\n0 of 1 answered') as string,
  });

  expect(await run(['send', '2', ...on(a)], HOSTILE)).toMatchObject({ status: 0 });
  await monitor.shows(`message from 0: ${SPELT_OUT}\n`);
  expect(await run(['send', '--reliable', '2', ...on(a)], 'é'.repeat(512))).toEqual({
    status: 0,
    stdout: 'Delivered 1024 bytes to node 2.\n',
    stderr: '',
  });
  await monitor.shows(`message from 0: ${'é'.repeat(512)}\n`);
  expect(await run(['send', '--broadcast', '7', 'up', ...on(a)])).toMatchObject({ status: 0 });
  await monitor.shows('message from 0 (claimed, broadcast): 7 up\n');
  expect(await run(['send', '--broadcast', 'x'.repeat(201), ...on(a)])).toMatchObject(refusal('limit is 200 bytes'));
  expect(await run(['send', '--broadcast', '--reliable', 'x', ...on(a)])).toMatchObject(refusal('only one of'));
  expect(await run(['send', '--reliable', '0', 'me', ...on(a)])).toMatchObject(refusal('cannot send to 0'));
  expect(await run(['send', '--reliable', '7', 'nobody', ...on(a)])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('the message to node 7 failed (unreachable)') as string,
  });
  expect(await run(['send', '2', 'x'.repeat(1025), ...on(a)])).toMatchObject(refusal('too long'));
  expect(await run(['send', '0', 'me', ...on(a)])).toMatchObject(refusal('cannot send to 0'));
  const token = revocationCommand(mesh, 5);
  const misnamed = await run(['send', '--revoke', token.replace(' 5 ', ' 4 '), ...on(a)]);
  expect(misnamed).toMatchObject(refusal('did not take the token'));
  expect(misnamed.stderr).not.toContain('%');
  expect(await run(['send', '--revoke', '-', ...on(a)], `${token}\n`)).toMatchObject({ status: 0 });
  await monitor.shows('revoked id=5');

  monitor.child.kill('SIGINT');
  const watched = await monitor.done;
  expect(watched).toMatchObject({ status: 0, stderr: '' });
  expect(watched.stdout).toMatch(/^[ -~é\n]+$/);
  // No ping reached the application.
  expect(watched.stdout.match(/message from/g)).toHaveLength(3);

  const screen = await start(['monitor', ...on(b)], '', ['python3', '-c', TERMINAL, process.execPath, BIN]).done;
  expect(screen.status).toBe(0);
  expect(screen.stdout).toContain('Requests a second (limits 10, 20)');
  expect(screen.stdout.endsWith('\x1b[?25h\x1b[?1049l')).toBe(true);

  const json = start(['monitor', '--json', ...on(b)]);
  await json.shows('"neighbours":[{"id":0,"trust":2,"requests":');
  await b.device.close();
  expect(await json.done).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^levee: .* is gone.*\n$/) as string,
  });
});
