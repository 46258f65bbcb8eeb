/** Builds a libFuzzer program for a target, in a folder of its own. */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import type { Plugin } from 'esbuild';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { findProgram } from '../../../tools/device/virtual/programs.js';
import { instrument } from './instrument.js';
import { TARGETS } from './targets/index.js';

const NATIVE_BYTES = 512;
const SANITIZERS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** The files under firmware/ that each of test/firmware/native/fuzz-*.c needs. */
export const NATIVE_TARGETS: Record<string, string[]> = {
  'native-portable': ['espruino/native/levee_memory.c', 'espruino/native/levee_keyring.c'],
  'native-ring': ['esp-idf/levee_ring.c'],
};

export interface Fuzzer {
  /** It takes libFuzzer's flags after these. */
  readonly command: string[];
  /** How much a finished run has covered. */
  coverage(log: string): string;
}

function compile(folder: string, parameters: string[]) {
  const clang = process.platform === 'linux' ? findProgram('clang') : undefined;
  if (clang === undefined) throw new Error('fuzzing needs Linux, clang and its libFuzzer (libclang-rt-dev on Debian).');
  const program = join(folder, 'fuzzer');
  const built = spawnSync(clang, ['-g', '-O1', '-Wall', '-Werror', '-fsanitize=fuzzer', ...parameters, '-o', program]);
  if (built.status !== 0) throw new Error(`the fuzzer did not compile:\n${String(built.stderr)}`);
  return program;
}

export function nativeFuzzer(name: string, folder: string): Fuzzer {
  const driver = join(PACKAGE_ROOT, 'test', 'firmware', 'native', `${name.replace('native', 'fuzz')}.c`);
  const sources = NATIVE_TARGETS[name].map((file) => join(PACKAGE_ROOT, 'firmware', file));
  return {
    command: [
      compile(folder, [...SANITIZERS, '-I', dirname(sources[0]), driver, ...sources]),
      `-max_len=${NATIVE_BYTES}`,
    ],
    coverage: (log) => `${/DONE\s+cov: (\d+)/.exec(log)?.[1]} edges`,
  };
}

/** Returns the names of the branches that the bundle counts. */
async function bundle(name: string, covers: RegExp, script: string, reachedPath: string) {
  const branches: string[] = [];
  const counting: Plugin = {
    name: 'counting',
    setup: (hooks) =>
      hooks.onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const [file, text] = [relative(PACKAGE_ROOT, path), readFileSync(path, 'utf8')];
        return { loader: 'ts', contents: covers.test(file) ? instrument(file, text, branches) : text };
      }),
  };
  const contents = `
    import { serve } from './serve.js';
    const load = async () => (await import('./targets/index.js')).TARGETS[${JSON.stringify(name)}]();
    await serve(load, BRANCHES, ${JSON.stringify(reachedPath)});`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
    write: false,
    plugins: [counting],
  });
  writeFileSync(script, `const BRANCHES = ${branches.length};\n${outputFiles[0].text}`);
  return branches;
}

export async function nodeFuzzer(name: string, folder: string, corpus: string): Promise<Fuzzer> {
  const target = await TARGETS[name]();
  await target.prepare?.();
  const [script, reachedPath, words] = ['target.mjs', 'reached', 'words'].map((file) => join(folder, file));
  const branches = await bundle(name, target.covers, script, reachedPath);
  target.seeds().forEach((seed, at) => writeFileSync(join(corpus, `seed-${at}`), seed));
  const escaped = (word: string) => `"${Buffer.from(word, 'latin1').toString('hex').replace(/../g, '\\x$&')}"\n`;
  if (target.words) writeFileSync(words, target.words.map(escaped).join(''));
  const defined = Object.entries({ COUNTERS: branches.length, NODE: process.execPath, SCRIPT: script });
  const program = compile(folder, [
    ...defined.map(([macro, value]) => `-D${macro}=${JSON.stringify(value)}`),
    // The bridge's own comparisons would fill libFuzzer's dictionary with lengths.
    '-fno-sanitize-coverage=trace-cmp',
    join(import.meta.dirname, 'bridge.c'),
  ]);
  return {
    command: [program, `-max_len=${target.longestBytes}`, ...(target.words ? [`-dict=${words}`] : [])],
    coverage: () => {
      const reached = readFileSync(reachedPath);
      const fileOf = (branch: string) => branch.split(':')[0];
      // A file that nothing has entered belongs to another stack or another parser.
      const entered = new Set(branches.filter((_, at) => reached[at] > 0).map(fileOf));
      const missed = branches.filter((branch, at) => reached[at] === 0 && entered.has(fileOf(branch)));
      writeFileSync(join(folder, 'unreached'), missed.join('\n'));
      const taken = reached.reduce((sum, byte) => sum + byte);
      return `${taken} of ${taken + missed.length} branches`;
    },
  };
}
