/** Boards that are silent, stuck or unwell, played by a script. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { EspruinoUploader } from '../../../tools/device/flash/espruino.js';
import { startBoard } from '../../../tools/device/flash/greeting.js';
import { reachPrompt } from '../../../tools/device/flash/prompt.js';
import { Lines } from '../../../tools/device/serial/lines.js';
import { FakePort } from './fake-port.js';

function catchWarnings() {
  const spy = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map(([text]) => String(text)).join('');
}

function restart(greeting: string, password?: string) {
  const port = new FakePort();
  port.onWrite = () => port.say(greeting);
  const lines = new Lines(port);
  return startBoard(lines, new EspruinoUploader(lines), 3, password);
}

test('a board that greets as waiting, or as another node, is a failure', async () => {
  await expect(restart('! hello state=waiting problem=no-pin-2%1B\n')).rejects.toThrow('no-pin-2\\u{1b}. Check that');
  await expect(restart('! hello state=running id=4\n')).rejects.toThrow('did not start as node 3');
});

test("a board's words on its network never show the password", async () => {
  const warnings = catchWarnings();
  await restart('! hello state=running id=3\n! wifi text=bad%20password%20open%20sesame\n', 'open sesame');
  expect(warnings()).toContain('has not joined its network (bad password (password))');
});

test('a silent board is reset, and then named with the fix', async () => {
  const warnings = catchWarnings();
  const port = new FakePort();
  const resets: boolean[] = [];
  port.onSignals = ({ rts }) => resets.push(rts);
  const lines = new Lines(port);
  const ask = lines.ask.bind(lines);
  lines.ask = (text, match) => ask(text, match, 1);
  await expect(reachPrompt(lines, 'espruino', 0)).rejects.toThrow(/does not answer.*--image/);
  expect([resets, warnings()]).toEqual([[true, false], 'The board is silent or busy. Resetting it.\n']);
});
