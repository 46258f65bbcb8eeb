/** Runs an application alone, in the simulator and on each interpreter, and collects what it logs. Time is simulated on all. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext, runInThisContext } from 'node:vm';
import { buildSync } from 'esbuild';
import type { App } from '../../../src/api/contract.js';
import { compileApp, compileScript } from '../../../tools/compiler/app/compile.js';
import { nothingFound } from '../../../tools/compiler/app/inspect.js';
import type { Gathered } from '../../../tools/compiler/app/gather.js';
import { joinApp } from '../../../tools/compiler/app/join.js';
import { keptLibrary } from '../../../tools/image/kept.js';
import { writePieces } from '../../../tools/compiler/core/lua-pieces.js';
import type { Target } from '../../../tools/compiler/core/sources.js';
import { simulate } from '../../../tools/package/sim.js';
import { Lua } from '../../../tools/device/virtual/nodemcu/lua.js';
import { inTemporaryFolder } from '../runtimes/folder.js';

const SECONDS = 2;

/** Each stands in for firmware/shared/app-port.ts, and runs the alarms in order once the application has started. */
const ESPRUINO_PORT = `var nowMs = 0, alarms = [];
function leveeAttach() { return 1; }
function leveeNowMs() { return nowMs | 0; }
function leveeAlarm(delayMs, task) { alarms.push([nowMs + delayMs, task]); }
function leveeReport(event, text) { print('=' + event + ' ' + btoa(text)); }
`;
const ESPRUINO_END = `
for (;;) {
  var next = 0;
  for (var i = 1; i < alarms.length; i++) if (alarms[i][0] < alarms[next][0]) next = i;
  var alarm = alarms.splice(next, 1)[0];
  nowMs = alarm[0];
  if (nowMs > END) break;
  alarm[1]();
}
print('=end');`;
const LUA_PORT = `nowMs, alarms = 0, {}
sodium = { random = { uniform = function(bound) return math.random(bound) - 1 end } }
time = { get = function() return 1800000000, 250000 end }
function _.leveeAttach() return 1 end
function _.leveeNowMs() return nowMs end
function _.leveeAlarm(delayMs, task) alarms[#alarms + 1] = { nowMs + delayMs, task } end
function _.leveeReport(event, text)
  print('=' .. event .. ' ' .. text:gsub('.', function(byte) return ('%02x'):format(byte:byte()) end))
end
`;
const LUA_END = `
while true do
  local next = 1
  for i = 2, #alarms do if alarms[i][1] - alarms[next][1] < 0 then next = i end end
  local alarm = table.remove(alarms, next)
  elapsedMs = (elapsedMs or 0.0) + (alarm[1] - nowMs)
  nowMs = alarm[1]
  if elapsedMs > END then break end
  alarm[2]()
end
print('=end')`;

const catalogues = new Map<Target, ReturnType<typeof keptLibrary>>();

/** The application with a stand-in for the core. One that is `gathered` already is not type-checked. */
export function build(
  path: string,
  target: Target,
  { seconds = SECONDS, gathered }: { seconds?: number; gathered?: Gathered } = {},
) {
  if (!catalogues.has(target)) catalogues.set(target, keptLibrary(target));
  const catalogue = catalogues.get(target)!;
  const app = gathered
    ? compileScript(gathered, nothingFound(), target, catalogue)
    : compileApp(path, target, catalogue);
  const isLua = target === 'nodemcu';
  const port = isLua
    ? writePieces({ slots: 0, definitions: [], start: LUA_PORT })
    : { code: ESPRUINO_PORT, pieces: [] };
  const { code } = joinApp({ ...port, functions: 0, variables: 0 }, app, target);
  const end = (isLua ? LUA_END : ESPRUINO_END).replace('END', String(seconds * 1000));
  return { ...app, script: isLua ? code.replace(/return _\n$/, end) : code + end };
}

function linesIn(output: string, encoding: 'hex' | 'base64') {
  const lines = [...output.matchAll(/^=(log|app-error) (\S*)/gm)].map(
    ([, event, text]) => (event === 'log' ? '' : 'THROWN ') + Buffer.from(text, encoding).toString(),
  );
  return /^=end/m.test(output) ? lines : [...lines, `STOPPED ${output.slice(-600)}`];
}

function runProgram(program: string, options: string[], file: string, script: string) {
  return inTemporaryFolder((cwd) => {
    writeFileSync(join(cwd, file), script);
    const settings = { cwd, input: '', timeout: 100_000, killSignal: 'SIGKILL', maxBuffer: 2 ** 26 } as const;
    const { stdout, stderr } = spawnSync(program, [...options, file], settings);
    return stdout.toString('latin1') + stderr.toString('latin1');
  });
}

export interface Engine {
  readonly name: string;
  readonly target: Target;
  /** The outside program that it needs, by the name that `findProgram` takes. */
  readonly needs?: string;
  run(script: string, program: string): string[];
}

export const ENGINES: readonly Engine[] = [
  {
    name: 'Espruino',
    target: 'espruino',
    needs: 'espruino',
    run: (script, program) => linesIn(runProgram(program, [], 'program.js', script), 'base64'),
  },
  {
    name: "NodeMCU's VM",
    target: 'nodemcu',
    needs: 'nodemcu_lua',
    run: (script, program) => linesIn(runProgram(program, ['-e'], 'program.lua', script), 'hex'),
  },
  {
    name: 'Node in place of Espruino',
    target: 'espruino',
    run(script) {
      let output = '';
      const E = { toUint8Array: (text: string) => Uint8Array.from(Buffer.from(text, 'latin1')) };
      runInNewContext(script, {
        print: (line: string) => (output += `${line}\n`),
        btoa,
        E,
        getTime: () => 1800000000.25,
      });
      return linesIn(output, 'base64');
    },
  },
  {
    name: 'fengari',
    target: 'nodemcu',
    run(script) {
      let output = '';
      const lua = new Lua();
      lua.define({ print: (line) => void (output += `${line as string}\n`) });
      lua.call(lua.compile(script, '=program'));
      return linesIn(output, 'hex');
    },
  },
];

/** What the application logs in the simulator, and then the first thing that it threw. */
export async function simulated(path: string, seconds = SECONDS) {
  const [{ text }] = buildSync({
    entryPoints: [path],
    bundle: true,
    write: false,
    format: 'iife',
    globalName: 'app',
    keepNames: true,
    logLevel: 'error',
  }).outputFiles;
  const app = runInThisContext(`(function () { 'use strict'; ${text}; return app.default; })()`) as App;
  const sim = simulate({ layout: { kind: 'line', nodes: 2, spacingMetres: 50 } });
  const { log } = console;
  console.log = () => undefined;
  try {
    sim.run(1, app);
    await sim.advanceAsync(seconds);
    return sim.logs(1);
  } catch (error) {
    return [...sim.logs(1), `THROWN ${String(error)}`];
  } finally {
    console.log = log;
  }
}
