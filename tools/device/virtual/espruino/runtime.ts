/** Chooses what runs a virtual Espruino board. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Chip } from '../../../../boards/chips.js';
import { COMPILED_MOST_IDS } from '../../../../boards/compiled.js';
import { libraryDigest } from '../../../image/espruino-digest.js';
import { InputError } from '../../../input-error.js';
import { nodeCommand } from '../child.js';
import type { BoardOptions, Runtime } from '../contract.js';
import { findProgram } from '../programs.js';
import { nodeCore } from './node-core.js';
import { COMPILED_PORTABLE, portableStandIn } from './portable.js';
import { SETUP_FILE } from './script.js';
import type { Setup } from './script.js';

/** In `without`, it makes the library like its first release. */
const CORE_PART = 'levee-core';
const PROBE_FILE = 'probe.js';
const PROBE = `var has = process.env.MODULES.split(',').indexOf('levee') >= 0;
print('espruino', process.version, has, has && require('levee').airJoin ? require('levee').coreDigest() : '-');`;
const PROBE_TIMEOUT_MS = 10_000;

interface Build {
  readonly path: string;
  readonly version: string;
  readonly hasLibrary: boolean;
  /** That of its library, or `-` if that has no core that can run on Linux. */
  readonly digest: string;
}

/** The `espruino` on PATH may be the uploading tool of that name, which would look for boards if it were run. */
function probe(name: string, path: string | undefined = findProgram(name)): Build | undefined {
  if (path === undefined || readFileSync(path).subarray(0, 2).toString() === '#!') return undefined;
  // Not in the board's folder, where the stand-ins that an earlier run left in flash would answer.
  const folder = mkdtempSync(join(tmpdir(), 'levee-probe-'));
  writeFileSync(join(folder, PROBE_FILE), PROBE);
  const { stdout } = spawnSync(path, [PROBE_FILE], {
    cwd: folder,
    encoding: 'utf8',
    timeout: PROBE_TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  rmSync(folder, { recursive: true, force: true });
  const answer = /^espruino (\S+) (true|false) (\S+)/m.exec(stdout ?? '');
  if (answer === null) throw new InputError(`${path} is not Espruino for Linux. Set ${name.toUpperCase()} to one.`);
  return { path, version: answer[1], hasLibrary: answer[2] === 'true', digest: answer[3] };
}

function findBuild({ engine, without }: BoardOptions): Build | undefined {
  if (engine === 'node') return undefined;
  const prefersStock = engine === 'stock' || (engine === undefined && without?.includes('levee') === true);
  const [first, second] = prefersStock ? ['espruino', 'espruino_native'] : ['espruino_native', 'espruino'];
  const build = probe(first) ?? probe(second);
  if (engine === 'native' && build?.hasLibrary !== true)
    throw new InputError("No Espruino with Levee's native library was found. Set ESPRUINO_NATIVE to its path.");
  if (engine === 'stock' && build?.hasLibrary !== false)
    throw new InputError('No stock Espruino for Linux was found. Put it on PATH, or set ESPRUINO to its path.');
  // Stock Espruino cannot be given a core, so Node is nearer to a board that has the library.
  return prefersStock || build?.hasLibrary === true ? build : undefined;
}

function checkLinkedCore(path: string, digest: string | undefined): void {
  if (digest === libraryDigest()) return;
  throw new InputError(
    `the native library in ${path} was not built from this Levee's sources. Build that Espruino again with the ` +
      'library that "levee build" writes, as docs/espruino.md says, or unset the variable that names it.',
  );
}

/** Throws if the core that is linked into this Espruino for Linux is stale. */
export function checkCoreOf(path: string): void {
  checkLinkedCore(path, probe('espruino_native', path)?.digest);
}

function coreFor(build: Build | undefined, { board, library, without = [] }: BoardOptions): Setup['core'] {
  if (without.includes('levee') || without.includes(CORE_PART) || build?.hasLibrary === false) return undefined;
  if (build === undefined) return nodeCore(board, library?.capacity ?? COMPILED_MOST_IDS);
  checkLinkedCore(build.path, build.digest);
  return 'linked';
}

function describe(build: Build | undefined, hasModule: boolean): string {
  if (build === undefined) return `Node ${process.versions.node} with stand-ins for Espruino and all its modules`;
  const name = `Espruino ${build.version} for Linux`;
  if (!hasModule) return `${name} with no levee module, and stand-ins for Wi-Fi and pins`;
  return build.hasLibrary
    ? `${name} with the native library and its compiled core, and stand-ins for the radios and pins`
    : `stock ${name}, with JavaScript stand-ins for a native library with no core, the radios and pins`;
}

export function espruinoRuntime(options: BoardOptions, chip: Chip): Runtime {
  const build = findBuild(options);
  const hasModule = options.without?.includes('levee') !== true;
  const setup: Setup = {
    espruino: build?.path,
    chip,
    portable: !hasModule ? '{}' : build?.hasLibrary === true ? COMPILED_PORTABLE : portableStandIn(),
    core: coreFor(build, options),
  };
  writeFileSync(join(options.folder, SETUP_FILE), JSON.stringify(setup));
  return { description: describe(build, hasModule), ...nodeCommand('main', import.meta.url) };
}
