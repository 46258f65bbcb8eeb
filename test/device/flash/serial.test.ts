import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { BoardConsole, RefusedError } from '../../../tools/device/serial/board-console.js';
import { choosePort, explainOpenFailure } from '../../../tools/device/serial/device.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { SilentBoardError, UnpluggedError, openPort } from '../../../tools/device/serial/port.js';
import { escapeText, fieldBytes, fieldText } from '../../../tools/device/serial/protocol.js';
import { openPty } from '../../../tools/device/virtual/pty.js';
import { scratchFolder } from '../../support/scratch.js';
import { FakePort } from './fake-port.js';

function boardThatSays(answers: Record<string, string[]>) {
  const port = new FakePort();
  port.onWrite = (bytes) => answers[bytes.toString()]?.forEach((piece) => port.say(piece));
  return { port, board: new BoardConsole(new Lines(port)) };
}

describe('ports', () => {
  const usb = (path: string) => ({ path, vendorId: '10c4' });

  test('the only USB port is chosen', () => {
    expect(choosePort([{ path: 'built-in' }, usb('a')])).toBe('a');
    expect(() => choosePort([{ path: 'built-in' }])).toThrow('no USB serial port');
    expect(() => choosePort([usb('a'), usb('b')])).toThrow('a, b. Choose one with --port');
  });

  test('a path that is no port says so', async () => {
    const folder = scratchFolder({ file: '' });
    await expect(openPort(join(folder, 'none'))).rejects.toThrow('there is no port');
    await expect(openPort(join(folder, 'file'))).rejects.toThrow('is not a serial port');
  });

  test('a port that goes between two reads is noticed', async () => {
    const pty = await openPty();
    const port = await openPort(pty.path);
    await pty.relay.end();
    await expect(new Lines(port).ask('', () => undefined, 10_000)).rejects.toThrow(UnpluggedError);
    await port.close();
  });

  test("the system's words become a fix", () => {
    expect(explainOpenFailure('p', 'Error: Permission denied, cannot open p', 'linux').message).toContain('dialout');
    expect(explainOpenFailure('COM3', 'Opening COM3: Access denied', 'win32').message).toContain('is busy');
  });
});

describe("a board's console", () => {
  test('gathers rows across pieces, noise and events, one command at a time', async () => {
    const { board } = boardThatSays({
      'routes\n': ['rst:0x1\r\n= route to=1 v', 'ia=1\r\n! trust id=2 value=0\n= route to=2 via=1 later\n', 'ok\r\n'],
      'status\n': ['ok id=7\n'],
    });
    const events: string[] = [];
    board.onEvent(({ kind }) => events.push(kind));
    const [routes, status] = await Promise.all([board.command('routes'), board.command('status')]);
    expect(routes.rows.map(({ fields }) => Object.fromEntries(fields))).toEqual([
      { to: '1', via: '1' },
      { to: '2', via: '1' },
    ]);
    expect([status.rows, status.fields.get('id'), events]).toEqual([[], '7', ['trust']]);
  });

  test('tells a refusal from silence and from a pulled cable', async () => {
    const { port, board } = boardThatSays({ 'revoke 1 hush\n': ['error code=bad-secret\n'] });
    await expect(board.command('revoke 1 hush')).rejects.toEqual(new RefusedError('revoke', 'bad-secret'));
    await expect(board.command('status', 10)).rejects.toThrow(SilentBoardError);
    port.unplug();
    await expect(board.command('status')).rejects.toThrow(UnpluggedError);
    await expect(board.command('status')).rejects.toThrow(UnpluggedError);
  });

  test('keeps text from becoming a second command', async () => {
    await expect(boardThatSays({}).board.command('send 1 a\nrestart')).rejects.toThrow('one line');
    const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
    expect(escapeText(bytes)).toMatch(/^[!-~]+$/);
    expect(fieldBytes(new Map([['data', escapeText(bytes)]]), 'data')).toEqual(bytes);
  });

  test('spells out what a terminal would act on', () => {
    const fields = new Map([['data', escapeText('é\x1b[2J\r\u009b\u202e')]]);
    expect(fieldText(fields, 'data')).toBe('é\\u{1b}[2J\\u{d}\\u{9b}\\u{202e}');
  });
});
