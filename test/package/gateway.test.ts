/** The gateway against a scripted board, which can fail at the worst moment. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { BoardGateway } from '../../tools/device/gateway/board-gateway.js';
import type { GatewayOutcome } from '../../tools/device/gateway/contract.js';
import { greetBoard } from '../../tools/device/inspect/board.js';
import { FakePort } from '../device/flash/fake-port.js';

const LOST = { status: 'unknown', reason: 'gateway-lost' };
const DELIVERED = '! outcome ticket=1 to=3 status=delivered';

async function setUp() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  const port = new FakePort();
  const status = (more = 'id=0 boot=1') => `ok protocol=1 state=running capacity=8 uptime=9 ${more}`;
  const answers: Record<string, string> = { status: status(), events: 'ok', send: 'ok', post: 'ok ticket=1' };
  const commands: string[] = [];
  port.onWrite = (bytes) => {
    commands.push(bytes.toString().trim());
    port.say(`${answers[commands.at(-1)!.split(' ')[0]] ?? ''}\n`);
  };
  const gateway = new BoardGateway(await greetBoard(port));
  onTestFinished(() => (vi.useRealTimers(), gateway.close()));
  const outcomes: GatewayOutcome[] = [];
  const post = () => gateway.send(3, 'a b', { onOutcome: (outcome) => outcomes.push(outcome) });
  const pass = async (seconds = 1) => {
    for (let turn = 0; turn < 10 * seconds; turn++) {
      await new Promise(setImmediate);
      await vi.advanceTimersByTimeAsync(100);
    }
  };
  return { port, status, answers, commands, gateway, outcomes, post, pass };
}

test('an outcome that comes with its ticket is told once, and those of other messages are not', async () => {
  const { answers, commands, outcomes, post, pass } = await setUp();
  answers.post = `! outcome ticket=9 to=3 status=failed reason=unwanted\nok ticket=1\n${DELIVERED}`;
  expect(await post()).toBe('accepted');
  await pass(70);
  expect(commands).toContain('post 3 a%20b');
  expect(outcomes).toEqual([{ status: 'delivered' }]);
});

test('a refusal is a status, and bad arguments never reach the board', async () => {
  const { answers, commands, gateway, outcomes, post, pass } = await setUp();
  for (const to of [-1, 1.5, 8, NaN]) expect(await gateway.send(to, 'x')).toBe('bad-destination');
  expect(await gateway.send(1, 'é'.repeat(513))).toBe('too-long');
  await expect(gateway.send(1, {} as string)).rejects.toThrow('JSON.stringify');
  expect(commands).toEqual(['status']);
  answers.post = 'error code=full';
  expect(await post()).toBe('full');
  await pass(70);
  expect(outcomes).toEqual([]);
});

test.for(['greets', 'greets with its answer', 'is garbled'])('a board that restarts and %s', async (how) => {
  const { port, status, answers, commands, gateway, outcomes, post, pass } = await setUp();
  const hello = '! hello state=running id=0 boot=2';
  gateway.onEvent(() => {});
  if (how === 'greets with its answer') answers.post += `\n${hello}`;
  await post();
  answers.status = status('id=0 boot=2');
  if (how === 'greets') port.say(`${hello}\n`);
  await pass(how === 'is garbled' ? 3 : 1);
  port.say(`${DELIVERED}\n`);
  await pass();
  expect(outcomes).toEqual([LOST]);
  expect(commands.filter((command) => command === 'events on')).toHaveLength(2);
  expect(await gateway.send(3, 'more')).toBe('accepted');
});

test.for([
  ['unplugged', 'is gone'],
  ['silent', 'does not answer'],
  ['another node', 'no longer node 0'],
  ['closed', 'is closed'],
])('when the board is %s, what is pending is unknown and sending fails', async ([how, message]) => {
  const { port, status, answers, gateway, outcomes, post, pass } = await setUp();
  await post();
  answers.post = '';
  const unanswered = post();
  await pass();
  if (how === 'unplugged') port.unplug();
  else if (how === 'closed') await gateway.close();
  else answers.status = how === 'silent' ? '' : status('id=4 boot=1');
  if (how !== 'closed') await pass(25);
  if (how === 'closed') expect(await gateway.closed).toBeUndefined();
  else expect((await gateway.closed)?.message).toContain(message);
  expect(await unanswered).toBe('accepted');
  expect(outcomes).toEqual([LOST, LOST]);
  await expect(post()).rejects.toThrow(message);
});

test('an outcome whose line was lost becomes unknown', async () => {
  const { outcomes, post, pass } = await setUp();
  await post();
  await pass(50);
  expect(outcomes).toEqual([]);
  await pass(15);
  expect(outcomes).toEqual([LOST]);
});
