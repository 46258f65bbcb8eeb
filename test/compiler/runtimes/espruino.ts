/** Finds the builds of Espruino for Linux, and runs scripts on them. */
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { checkCoreOf } from '../../../tools/device/virtual/espruino/runtime.js';
import { findProgram } from '../../../tools/device/virtual/programs.js';
import { inTemporaryFolder } from './folder.js';

const HAS_LIBRARY = "require('levee') !== undefined";
const BUILDS = {
  native: { test: HAS_LIBRARY, description: 'the native library' },
  fixed: {
    test: `${HAS_LIBRARY} && [13, 14].indexOf(process.memory().blocksize) >= 0`,
    description: "the native library and a board's blocks of 13 or 14 bytes",
  },
};

type Build = keyof typeof BUILDS;

/** An expression for a string of these bytes. */
export function quoted(bytes: Uint8Array | readonly number[] = []) {
  return `atob("${Buffer.from(bytes).toString('base64')}")`;
}

/** Code that writes a file of `size` bytes to Storage. A piece at a time, since a board's memory would not hold it all. */
export function storing(name: string, path: string, size: number) {
  return `(function (file) {
    for (var at = 0; at < ${size}; at += 1024) require('Storage').write('${name}', file.read(1024), at, ${size});
    file.close();
  })(E.openFile(${JSON.stringify(path)}, 'r'));`;
}

/** Returns the numbers that the script passes to `put`. `command` ends with the interpreter. */
export function runScript([program, ...options]: readonly string[], script: string) {
  const { stdout } = inTemporaryFolder((cwd) => {
    writeFileSync(join(cwd, 'program.js'), `function put(value) { print('=' + value); }\n${script}\nprint('=end');`);
    return spawnSync(program, [...options, 'program.js'], {
      cwd,
      encoding: 'utf8',
      input: '',
      maxBuffer: 2 ** 28,
      timeout: 600_000,
    });
  });
  const values = [...stdout.matchAll(/^=(\S+)/gm)].map(([, value]) => value);
  if (values.pop() !== 'end') throw new Error(`Espruino stopped early:\n${stdout.slice(-2000)}`);
  return values.map(Number);
}

/** The program in ESPRUINO_NATIVE or ESPRUINO_FIXED, or else the usual Espruino if it is such a build. With `needsCore`, a stale core is an error. */
export function findEspruino(build: Build, needsCore = false) {
  const named = findProgram(`espruino_${build}`);
  const program = named ?? findProgram('espruino');
  if (program === undefined) return undefined;
  const { test, description } = BUILDS[build];
  if (runScript([program], `try { put(+(${test})); } catch (error) {}`)[0] === 1) {
    if (needsCore) checkCoreOf(program);
    return program;
  }
  if (named !== undefined) throw new Error(`${named} was not built with ${description}.`);
  return undefined;
}

/** Without such a build the test is skipped aloud. No registry has one, so that holds in CI too. */
export function requireEspruino(build: Build, context: Pick<TestContext, 'skip' | 'task'>, needsCore = false) {
  const program = findEspruino(build, needsCore);
  if (program !== undefined) return program;
  const reason = `Set ESPRUINO_${build.toUpperCase()} to an Espruino built with ${BUILDS[build].description}.`;
  process.stderr.write(`Skipped "${context.task.name}": ${reason}\n`);
  return context.skip(reason);
}
