/** A stack, the platform's keyring and replay.ts, put together as firmware would do it. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import type { Profile } from '../../../src/core/profile.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import { keyRow } from '../../../src/keys/derive.js';
import { bundle } from '../../../tools/compiler/core/bundle.js';
import type { BundleOptions } from '../../../tools/compiler/core/bundle.js';
import { compileToC } from '../../../tools/compiler/core/c/compile.js';
import type { Target } from '../../../tools/compiler/core/sources.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { inTemporaryFolder } from './folder.js';
import { MASTER, PROFILE } from './mesh.js';

/** `native` is Espruino with the native library. */
export type Platform = Target | 'native';

const pathOf = (path: string) => JSON.stringify(join(PACKAGE_ROOT, path));

export const importOf = (names: string, path: string) => `import { ${names} } from ${pathOf(path)};`;

export function bundleFor(entry: string, platform: Platform, options?: BundleOptions) {
  return bundle(entry, platform === 'native' ? 'espruino' : platform, { ...options, native: platform === 'native' });
}

/** `source` can use `id`, which is the first number of the input, and `keyring`. */
export function bundleProgram(source: string, platform: Platform, profile: Profile, options?: BundleOptions) {
  const text = `/// <reference path=${pathOf('test/compiler/runtimes/io.d.ts')} />
    ${importOf('BoardKeyring', `firmware/${platform === 'native' ? 'espruino/native' : platform}/keyring.js`)}
    const id = take();
    const keyring = new BoardKeyring(id, keys, hashes${platform === 'espruino' ? `, ${profile.frameBytes}` : ''});
    ${source}`;
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), text);
    return bundleFor(join(folder, 'entry.ts'), platform, options);
  });
}

function replaySource(stack: string, profile: string) {
  return `
    ${importOf(`${STACKS[stack].name} as create`, `src/core/stacks/${stack}.js`)}
    ${importOf('TapedWorld, replayCall', 'test/compiler/runtimes/replay.js')}
    const world = new TapedWorld();
    const host = { radio: world, keys: keyring, storage: world, entropy: world, application: world };
    const node = create(id, ${profile}, host, take());`;
}

export function bundleNode(stack: string, platform: Platform, options?: BundleOptions) {
  const source = `${replaySource(stack, inspect(PROFILE))}
    export function step() { return replayCall(node); }
    while (step());`;
  return bundleProgram(source, platform, PROFILE, options);
}

export function keysOf(id: number, capacity = PROFILE.capacity) {
  const row = keyRow(MASTER, id);
  const ids = Array.from({ length: capacity }, (_, i) => i);
  return {
    keys: Buffer.concat([row.networkKey(), ...ids.map((peer) => row.pairKey(peer))]),
    hashes: Buffer.concat(ids.map((node) => row.revocationHash(node))),
  };
}

/** Room for the keys of `PROFILE`, twice. */
const TEXT_BYTES = 4096;
/** More than `PROFILE` has, so that the core serves a capacity that it learns only when it starts. */
const MOST_CAPACITY = 40;

/** As `bundleProgram`, in C. `source` can also use `capacity`. `inputFor` gives such a program its keys. */
export function compileProgram(source: string, mostCapacity = MOST_CAPACITY) {
  const text = `
    ${importOf('atMost, textOfByte', 'firmware/compiled/builtins.js')}
    ${importOf('CompiledKeyring', 'firmware/compiled/keyring.js')}
    function takeText() {
      let text = '';
      for (let left = take(); left > 0; left--) text = \`\${text}\${textOfByte(take())}\`;
      return text;
    }
    const capacity = atMost(take() & 0xffff, ${mostCapacity});
    const keyring = new CompiledKeyring(${mostCapacity});
    const ownKeys = takeText();
    const ownHashes = takeText();
    const id = take();
    keyring.load(id, ownKeys, ownHashes);
    ${source}`;
  return compileEntry(text, Math.max(TEXT_BYTES, 40 * mostCapacity));
}

/** `source` can use `take`, `put` and `faultCount`. */
export function compileEntry(source: string, textBytes = TEXT_BYTES) {
  const text = `/// <reference path=${pathOf('test/compiler/runtimes/io.d.ts')} />
    ${importOf('faultCount', 'firmware/compiled/builtins.js')}${source}`;
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), text);
    return compileToC(join(folder, 'entry.ts'), textBytes);
  });
}

/** `numbers` starts with the id. */
export function inputFor(numbers: readonly number[], capacity = PROFILE.capacity) {
  const { keys, hashes } = keysOf(numbers[0], capacity);
  return [capacity, keys.length, ...keys, hashes.length, ...hashes, ...numbers];
}

/** The part of a compiled program that replays a tape. It puts the count of failed checks last. */
export function replayToEnd(stack: string, profile: string) {
  return `${replaySource(stack, profile)} while (replayCall(node)); put(faultCount());`;
}

export function compileNode(stack: string) {
  return compileProgram(replayToEnd(stack, inspect(PROFILE).replace(/capacity: \d+/, 'capacity')));
}
