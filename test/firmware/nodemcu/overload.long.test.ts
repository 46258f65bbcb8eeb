/** A board that is given more work than it can do. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../support/scratch.js';
import { identityFiles, programFiles } from './files.js';
import { after, fullFrames, openBareAir, plugIn, statusOf } from './virtual.js';

vi.setConfig({ testTimeout: 180_000 });

/** Each `slowly` takes 20 ms of the processor. After 8 s of that, which is more than the watchdog allows, it says so. */
const SLOWLY = `
  local spent, results = 0, 0
  local function slowly(work) return function(...)
    local from = node.uptime()
    while node.uptime() - from < 20000 do end
    spent = spent + 20
    if spent == 8000 then print("worked results=" .. results) end
    return work(...)
  end end
  local on = espnow.on
  function espnow.on(event, listener)
    on(event, listener and event == "sent" and function(...) if spent > 0 then results = results + 1 end listener(...) end or listener)
  end`;

/** Calls `meanwhile` again and again until the board has worked that long, and gives the send results that it heard. */
async function resultsWhileBusy(heard: string[], meanwhile = () => {}) {
  const end = () => heard.find((line) => /worked|watchdog/.test(line));
  for (; end() === undefined; await sleep(10)) meanwhile();
  expect(end()).toContain('worked');
  return Number(/results=(\d+)/.exec(end()!)![1]);
}

test('a flood neither restarts a board nor keeps its send results from it', async () => {
  const air = await openBareAir();
  // Only a received frame is read 250 bytes at a time.
  const slowFrames = `${SLOWLY}
    local byte, slowByte = string.byte, slowly(string.byte)
    string = setmetatable({ byte = function(s, i, j) return (j == 250 and slowByte or byte)(s, i, j) end }, { __index = string })`;
  const board = await plugIn(after(slowFrames, { ...programFiles(), ...identityFiles(0) }), [], air);
  await statusOf(board);
  // It sends a HELLO each second.
  expect(await resultsWhileBusy(board.heard, () => air.tell(...fullFrames(4)))).toBeGreaterThan(3);
  expect(await statusOf(board)).toMatchObject({ boot: '1' });
});

test("nor do an application's timers that leave no time free", async () => {
  const app = `export default (mesh: import('levee-mesh').Mesh) => {
    const button = mesh.input(4);
    mesh.every(10, () => { button.read(); });
    mesh.every(10, () => { button.read(); });
  };`;
  const files = programFiles({ app: join(scratchFolder({ 'app.ts': app }), 'app.ts') });
  const board = await plugIn(after(`${SLOWLY} gpio.read = slowly(gpio.read)`, { ...files, ...identityFiles(0) }));
  expect(await resultsWhileBusy(board.heard)).toBeGreaterThan(3);
  expect(await statusOf(board)).toMatchObject({ boot: '1' });
});
