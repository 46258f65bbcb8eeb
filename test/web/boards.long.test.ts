/** The page against virtual boards, through their pseudo-terminals. */
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { IDENTITY_FILE } from '../../firmware/shared/identity.js';
import { reachPrompt } from '../../tools/device/flash/prompt.js';
import { openPort } from '../../tools/device/serial/port.js';
import type { Port } from '../../tools/device/serial/port.js';
import { buildFirst } from '../cli/levee.js';
import { ESPRUINO, NATIVE, NODEMCU, deliver, running, setUpDesk, statusOf, withLines } from '../device/flash/desk.js';
import type { DeskBoard } from '../device/flash/desk.js';
import { setUpMesh } from '../device/inspect/desk.js';
import { bridgeSerial, bundleFor, newPage, sendFrom, startConsole, textOf } from './browser.js';

buildFirst();

const TIMEOUT_MS = 600_000;
const MARKUP = '<img src=x onerror=alert(1)>';

async function connect(page: Page, id: number): Promise<void> {
  await page.click('#connect');
  await textOf(page, '#state').toBe(`Node ${id}`);
}

async function upload(page: Page): Promise<void> {
  await page.click('#upload');
  await textOf(page, '#notice').toContain('checksums match');
}

function identityOf(board: DeskBoard) {
  return withLines(board, async (lines) => (await reachPrompt(lines, 'espruino', 0)).uploader.read(IDENTITY_FILE));
}

test('one page makes a rogue and starts it, and another sees it blocked', { timeout: TIMEOUT_MS }, async (context) => {
  const [watching, attacking] = [await newPage(context), await newPage(context)];
  const { air, store, member } = await setUpMesh();
  const boards: DeskBoard[] = [];
  const links = ['0-1', '0-2', '0-3', '1-4', '4-5'];
  const idOf = (mac: string) => boards.findIndex(({ device }) => device.mac === mac);
  air.setLayout((from, to) => links.includes([idOf(from), idOf(to)].sort().join('-')));
  for (let id = 0; id < 6; id++) boards.push(await member(id));
  const address = await startConsole(...bundleFor(ESPRUINO, store), '--rogue', 'rreq-flood');

  await bridgeSerial(attacking, () => openPort(boards[2].device.port));
  await attacking.goto(address);
  await connect(attacking, 2);
  await upload(attacking);
  await textOf(attacking, '#rogue-state').toContain('rreq-flood, as an insider: idle');
  await textOf(attacking, '#state').toBe('Node 2');

  await bridgeSerial(watching, () => openPort(boards[0].device.port));
  await watching.goto(address);
  await connect(watching, 0);
  await textOf(watching, '#neighbours tr').toBe('1normal|2normal|3normal');
  await attacking.fill('#rate', '101');
  await attacking.click('#rogue-start');
  await textOf(attacking, '#notice').toContain('bad-rate');
  await attacking.fill('#rate', '60');
  await attacking.fill('#seconds', '300');
  await attacking.click('#rogue-start');
  await textOf(attacking, '#rogue-state').toContain('attacking');
  await textOf(watching, '#neighbours tr').toBe('1normal|2blocked|3normal');
  await textOf(watching, '#events').toContain('node 2 is now blocked');

  await withLines(boards[5], async (lines) => {
    const arrival = lines.ask('', (line) => (line.startsWith('! message') ? line : undefined), 60_000);
    await sendFrom(watching, 5, 'Gate open?');
    expect(await arrival).toBe('! message from=0 data=Gate%20open%3F');
    lines.write(`send 0 ${encodeURIComponent(MARKUP)}\n`);
    await textOf(watching, '#messages bdi').toBe(`${MARKUP}|Gate open?`);
  });
  await textOf(watching, '#map .node.distant').toContain('53 hops');
  if (process.env.LEVEE_SCREENSHOT) {
    for (let reading = 1; reading <= 7; reading++) {
      await watching.waitForTimeout(4000);
      await sendFrom(watching, 4 + (reading % 2), `Reading ${reading}`);
    }
    await watching.screenshot({ path: process.env.LEVEE_SCREENSHOT, fullPage: true });
  }

  await attacking.click('#rogue-stop');
  await textOf(attacking, '#rogue-state').toContain('idle');
  await boards[0].device.close();
  await textOf(watching, '#notice').toContain('is gone');
  await textOf(watching, '#state').toBe('Not connected');
});

test('an upload keeps the identity, and a failed one can be repeated', { timeout: TIMEOUT_MS }, async (context) => {
  const page = await newPage(context);
  const { store, plugIn, flash } = await setUpDesk();
  const [blank, peer] = [await plugIn(ESPRUINO), await plugIn(ESPRUINO)];
  let board = await plugIn(ESPRUINO);
  expect(await flash(peer)).toEqual(running(0));
  expect(await flash(board)).toEqual(running(1));
  const identity = await identityOf(board);
  expect(identity).toBeDefined();
  await board.device.restart();

  let chosen = blank;
  let port: Port | undefined;
  let meddle = (line: string) => line;
  await bridgeSerial(page, async () => {
    const opened = (port = await openPort(chosen.device.port));
    return { ...opened, write: (bytes) => opened.write(Buffer.from(meddle(Buffer.from(bytes).toString()))) };
  });
  await page.goto(await startConsole(...bundleFor(ESPRUINO, store)));
  await page.click('#connect');
  await page.click('#upload');
  await textOf(page, '#notice').toContain('no id or keys');
  await page.click('#disconnect');
  await textOf(page, '#state').toBe('Not connected');

  chosen = board;
  await connect(page, 1);
  meddle = (line) => line.replace(/atob\("[^"]{4}([^"]+"\),384,)/, 'atob("AAAA$1');
  await page.click('#upload');
  await textOf(page, '#notice').toContain('damaged on its way');

  meddle = (line) => {
    if (line.includes('"),3840,')) void board.device.close();
    return line;
  };
  await page.click('#upload');
  await textOf(page, '#notice').toContain('is gone');

  meddle = (line) => line;
  chosen = board = await plugIn(ESPRUINO, { folder: board.folder });
  await page.click('#connect');
  await upload(page);
  await textOf(page, '#state').toBe('Node 1');
  await page.goto(await startConsole('--board', ESPRUINO));
  await connect(page, 1);
  await page.click('#upload');
  await textOf(page, '#notice').toContain(`--capacity ${store.read().capacity}`);
  await port?.close();
  expect(await deliver(board, peer, 0, 'still a member')).toBe('1');
  expect(await identityOf(board)).toEqual(identity);
});

test('a NodeMCU board takes an upload too', { timeout: TIMEOUT_MS }, async (context) => {
  const page = await newPage(context);
  const { store, plugIn, flash } = await setUpDesk();
  const board = await plugIn(NODEMCU);
  expect(await flash(board, '--node', '7')).toEqual(running(7));
  const boots = Number((await statusOf(board)).boot);
  await bridgeSerial(page, () => openPort(board.device.port));
  await page.goto(await startConsole(...bundleFor(NODEMCU, store)));
  await connect(page, 7);
  await upload(page);
  await textOf(page, '#facts').toContain(`boot ${boots + 1}`);
  await textOf(page, '#state').toBe('Node 7');
});

test('a native board shows its mesh and sends', { timeout: TIMEOUT_MS }, async (context) => {
  const page = await newPage(context);
  const { plugIn, flash } = await setUpDesk();
  const boards = [await plugIn(NATIVE, { engine: undefined }), await plugIn(NATIVE)];
  for (const [id, board] of boards.entries()) expect(await flash(board)).toEqual(running(id));
  await bridgeSerial(page, () => openPort(boards[0].device.port));
  await page.goto(await startConsole());
  await connect(page, 0);
  await textOf(page, '#neighbours tr').toBe('1normal');
  await withLines(boards[1], async (lines) => {
    const arrival = lines.ask('', (line) => (line.startsWith('! message') ? line : undefined), 60_000);
    await sendFrom(page, 1, 'Gate open?');
    expect(await arrival).toBe('! message from=0 data=Gate%20open%3F');
    lines.write('send 0 Shut\n');
    await textOf(page, '#messages bdi').toBe('Shut|Gate open?');
  });
});
