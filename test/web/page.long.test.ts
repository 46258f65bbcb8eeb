/** The page against a scripted board, which can say what no real one would, and against a virtual one. */
import { expect, test } from 'vitest';
import { openPort } from '../../tools/device/serial/port.js';
import type { Port } from '../../tools/device/serial/port.js';
import { escapeText } from '../../tools/device/serial/protocol.js';
import { buildFirst } from '../cli/levee.js';
import { DEFAULT_CAPACITY, ESPRUINO } from '../device/flash/desk.js';
import { setUpMesh } from '../device/inspect/desk.js';
import { bridgeSerial, bundleFor, newPage, sendFrom, startConsole, textOf } from './browser.js';

buildFirst();

const MARKUP = '<img src=/injected onerror=alert(1)><script>alert(1)</script>';

const ANSWERS: Record<string, string[]> = {
  status: [`ok state=running id=0 capacity=32 min=5 max=10 board=${escapeText(MARKUP)}`],
  neighbours: [
    '= neighbour id=1 trust=2 requests=1',
    '= neighbour id=2 trust=1 requests=7',
    '= neighbour id=3 trust=0 requests=60',
    '= neighbour id=<b> trust=2',
    '= neighbour id=4 trust=9',
    'ok',
  ],
  routes: ['= route to=1 via=1 hops=1', '= route to=7 via=1 hops=3', '= route to=8', 'ok'],
};

function scriptedBoard() {
  const heard: string[] = [];
  let [onData, onLost] = [(_bytes: Buffer) => {}, () => {}];
  const say = (...lines: string[]) => onData(Buffer.from(`${lines.join('\r\n')}\r\n`, 'latin1'));
  const port: Port = {
    path: 'scripted',
    write(bytes) {
      for (const line of Buffer.from(bytes).toString().split('\n').filter(Boolean)) {
        heard.push(line);
        say(...(ANSWERS[line] ?? [line.startsWith('send 99') ? 'error code=bad-destination' : 'ok']));
      }
    },
    listen: (data, lost) => void ([onData, onLost] = [data, lost]),
    setSignals: () => Promise.resolve(false),
    setBaudRate: () => Promise.resolve(),
    close: () => Promise.resolve(),
  };
  return { port, heard, say, unplug: () => onLost() };
}

test('the page draws what a board says, keeps text as text, and outlives the board', async (context) => {
  const page = await newPage(context);
  const board = scriptedBoard();
  let isBusy = true;
  await bridgeSerial(page, () => (isBusy ? Promise.reject(new Error('busy')) : Promise.resolve(board.port)));
  await page.goto(await startConsole());
  await page.click('#connect');
  await textOf(page, '#notice').toContain('No port was opened');
  isBusy = false;
  await page.click('#connect');

  await textOf(page, '#map .node').toBe('0this board|1normal|73 hops|2low|3blocked');
  const shapes = await page.locator('.node:is(.normal, .low, .blocked) path').all();
  expect(new Set(await Promise.all(shapes.map((shape) => shape.getAttribute('d')))).size).toBe(3);
  await textOf(page, '.u-label').toBe('lower threshold (5)|upper threshold (10)|node 1|node 2|node 3');
  expect(await page.isDisabled('#upload')).toBe(true);
  expect(await page.isVisible('#rogue')).toBe(false);

  board.say('\xff\x00noise', `! message from=2 data=${escapeText(`${MARKUP}\u202e\n`)}`, '! novel <b>=<i>');
  await textOf(page, '#messages bdi').toBe(`${MARKUP}\\u{202e}\\u{a}`);
  await textOf(page, '#events bdi').toBe('<b>=<i>');
  await textOf(page, '#facts b').toBe(MARKUP);
  expect(await page.locator('body :is(script, i, img[src*=injected])').count()).toBe(0);
  board.say(...Array.from({ length: 300 }, (_, id) => `! unreachable id=${id}`));
  await textOf(page, '#events li:is(:first-child, :last-child) bdi').toBe('id=299|id=100');

  await sendFrom(page, 99, 'kept');
  await textOf(page, '#notice').toContain('bad-destination');
  expect(await page.inputValue('#text')).toBe('kept');
  await sendFrom(page, 1, '`${x}` é');
  await textOf(page, '#messages b').toContain('to 1');
  expect(board.heard).toContain('send 1 %60%24%7Bx%7D%60%20%C3%A9');

  board.unplug();
  await textOf(page, '#notice').toContain('is gone');
  await textOf(page, '#map .node').toBe('');
  await page.click('#connect');
  await textOf(page, '#state').toBe('Node 0');
  await page.click('#disconnect');
  await textOf(page, '#state').toBe('Not connected');
  const commands = new Set(board.heard.map((line) => line.replace(/^\[?send .*/, 'send')));
  expect(commands).toEqual(new Set(['events on', 'status', 'neighbours', 'routes', 'send', 'events off']));
});

test('the page uploads to a virtual board, which starts again as the same node', async (context) => {
  const page = await newPage(context);
  const { store, member } = await setUpMesh(DEFAULT_CAPACITY);
  const board = await member(3);
  await bridgeSerial(page, () => openPort(board.device.port));
  await page.goto(await startConsole(...bundleFor(ESPRUINO, store)));
  await page.click('#connect');
  await textOf(page, '#facts').toContain('boot 1');
  await page.click('#upload');
  await textOf(page, '#notice').toContain('checksums match');
  await textOf(page, '#facts').toContain('boot 2');
  await textOf(page, '#state').toBe('Node 3');
});

test('the page gives up on a question that a starting board missed, and asks again', async (context) => {
  const page = await newPage(context);
  const { port } = scriptedBoard();
  let isStarting = true;
  await bridgeSerial(page, () =>
    Promise.resolve({ ...port, write: (bytes) => void (isStarting || port.write(bytes)) }),
  );
  await page.goto(await startConsole());
  await page.click('#connect');
  await textOf(page, '#state').toContain('does not answer');
  isStarting = false;
  await textOf(page, '#state').toBe('Node 0');
});

test('the page says when the browser has no Web Serial', async (context) => {
  const page = await newPage(context);
  await page.addInitScript('delete Navigator.prototype.serial');
  await page.goto(await startConsole());
  await textOf(page, '#notice').toContain('no Web Serial');
  expect(await page.isDisabled('#connect')).toBe(true);
});
