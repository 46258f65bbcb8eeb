/** A stack, the target's keyring and replay.ts, put together as firmware would do it. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { STACKS } from '../../src/core/stacks/index.js';
import { keyRow } from '../../src/keys/derive.js';
import { bundle } from '../../tools/bundle/bundle.js';
import type { BundleOptions } from '../../tools/bundle/bundle.js';
import type { Target } from '../../tools/bundle/sources.js';
import { PACKAGE_ROOT } from '../../tools/package-root.js';
import { inTemporaryFolder } from './interpreters.js';
import { MASTER, PROFILE } from './mesh.js';

export function bundleNode(stack: string, target: Target, options?: BundleOptions) {
  const from = (path: string) => JSON.stringify(join(PACKAGE_ROOT, path));
  const source = `
    import { BoardKeyring } from ${from(`firmware/${target}/keyring.js`)};
    import { ${STACKS[stack].name} as create } from ${from(`src/core/stacks/${stack}.js`)};
    import { TapedWorld, replayCall } from ${from('test/runtimes/replay.js')};
    const id = take();
    const world = new TapedWorld();
    const keyring = new BoardKeyring(id, keys, hashes${target === 'espruino' ? `, ${PROFILE.frameBytes}` : ''});
    const host = { radio: world, keys: keyring, storage: world, entropy: world, application: world };
    const node = create(id, ${inspect(PROFILE)}, host, take());
    export function step() { return replayCall(node); }
    while (step());`;
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), source);
    return bundle(join(folder, 'entry.ts'), target, options);
  });
}

export function keysOf(id: number) {
  const row = keyRow(MASTER, id);
  const ids = Array.from({ length: PROFILE.capacity }, (_, i) => i);
  return {
    keys: Buffer.concat([row.networkKey(), ...ids.map((peer) => row.pairKey(peer))]),
    hashes: Buffer.concat(ids.map((node) => row.revocationHash(node))),
  };
}
