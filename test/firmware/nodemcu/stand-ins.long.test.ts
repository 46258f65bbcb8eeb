/** The stand-ins keep upstream's rules. */
import { execFileSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { BOOT_MS, fullFrames, openBareAir, plugIn } from './virtual.js';

vi.setConfig({ testTimeout: 90_000 });

test('100 frames wait in the heap, the rest are lost, and all go before a send result', async () => {
  const air = await openBareAir();
  const start = `
    wifi.mode(wifi.STATION) wifi.start() espnow.start() espnow.addpeer("ff:ff:ff:ff:ff:ff")
    local free, frames, taken = node.heap(), 0
    espnow.on("receive", function() frames, taken = frames + 1, taken or free - node.heap() end)
    espnow.on("sent", function() print("frames", frames, taken) end)`;
  const { hears, heard } = await plugIn({ 'init.lua': start }, [], air);
  // Few enough bytes to arrive at once.
  air.beforeResult.push(...fullFrames(120));
  expect(await hears(/^frames.*/, 'espnow.send("ff:ff:ff:ff:ff:ff","x")\n')).toMatch(/^frames\s+100\s+27200$/);
  expect(heard.filter((line) => line.includes('lost esp-now packet; task queue full'))).toHaveLength(20);
});

test.for([
  ['one task', 'while true do end'],
  ['a queue that is never empty', 'local function again() node.task.post(again) end again()'],
])('the watchdog restarts a board that is kept busy by %s', async ([, lua]) => {
  const { lines, heard } = await plugIn({});
  lines.write(`${lua}\n`);
  await vi.waitFor(() => expect(heard.join()).toMatch(/Task watchdog got triggered.*NodeMCU/), 2 * BOOT_MS);
});

const LIBRARIES = ['coroutine', 'debug', 'math', 'string', 'table', 'utf8'];
const MODULES = ['console', 'crypto', 'espnow', 'file', 'gpio', 'node', 'sodium', 'time', 'tmr', 'wifi'];

async function offeredNames() {
  const list = `for n, v in pairs(_G) do
    print("has " .. n)
    if ("${LIBRARIES.join()}"):find(n, 1, true) and n ~= "io" then for k in pairs(v) do print("has " .. n .. "." .. k) end end
  end`;
  const { hears, heard } = await plugIn({ 'list.lua': list });
  const refusal = await hears(/^false.*|^true/, 'dofile("list.lua") print(pcall(function() string.more=1 end))\n');
  return { refusal, names: heard.flatMap((line) => /has (\S+)$/.exec(line)?.[1] ?? []) };
}

test("Lua's libraries cannot be added to, and those of a computer are not there", async () => {
  const { refusal, names } = await offeredNames();
  expect(refusal).toContain('table is Readonly');
  expect(names).toEqual(expect.arrayContaining(['debug.getinfo', 'unpack', ...MODULES]));
  expect(names.filter((name) => /^(os|fengari|debug\.debug)$/.test(name))).toEqual([]);
});

test("NodeMCU's own VM has every name that the stand-in's libraries offer", async (context) => {
  const program = requireProgram('nodemcu_lua', context);
  const names = (await offeredNames()).names.filter((name) => !MODULES.includes(name));
  const check = names.map((name) => `print(${name} ~= nil and "${name}")`).join('\n');
  const cwd = scratchFolder({ 'check.lua': check });
  expect(execFileSync(program, ['-e', 'check.lua'], { cwd, encoding: 'utf8' }).trim().split('\n')).toEqual(names);
});
