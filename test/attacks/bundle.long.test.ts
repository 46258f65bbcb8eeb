import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { bundle } from '../../tools/compiler/core/bundle.js';
import type { Target } from '../../tools/compiler/core/sources.js';
import { PACKAGE_ROOT } from '../../tools/package-root.js';
import { inTemporaryFolder } from '../compiler/runtimes/folder.js';
import { PROFILE } from '../compiler/runtimes/mesh.js';

const from = (path: string) => JSON.stringify(join(PACKAGE_ROOT, path));

const STACKS = {
  levee: `
    import { LeveeStack } from ${from('src/core/stacks/levee.js')};
    import { LeveeDialect } from ${from('src/attacks/dialects/levee-dialect.js')};
    const stack = new LeveeStack(state, tap);
    const dialect = new LeveeDialect(stack, heard);`,
  aodv: `
    import { AodvStack } from ${from('src/core/stacks/aodv.js')};
    import { OpenDialect } from ${from('src/attacks/dialects/open-dialect.js')};
    const stack = new AodvStack(state, tap);
    const dialect = new OpenDialect(stack, heard, undefined);`,
};

function bundleRogue(stack: keyof typeof STACKS, file: string, attack: string, target: Target) {
  const source = `
    import { BoardKeyring } from ${from(`firmware/${target}/keyring.js`)};
    import { NodeState } from ${from('src/core/node-state.js')};
    import { ${attack} } from ${from(`src/attacks/${file}.js`)};
    import { Hearsay } from ${from('src/attacks/rogue/hearsay.js')};
    import { Kit } from ${from('src/attacks/rogue/kit.js')};
    import { RogueNode } from ${from('src/attacks/rogue/rogue-node.js')};
    import { Tap } from ${from('src/attacks/rogue/tap.js')};
    import { TapedWorld, replayCall } from ${from('test/compiler/runtimes/replay.js')};
    class Radio {
      markAttack(_: unknown, at: number) { put(at); }
      tunnel(_: unknown, length: number) { put(length); }
      listenAs(_: unknown, at: number) { put(at); }
    }
    const world = new TapedWorld();
    const radio = new Radio();
    const keyring = new BoardKeyring(1, keys, hashes${target === 'espruino' ? `, ${PROFILE.frameBytes}` : ''});
    const host = { radio: world, keys: keyring, storage: world, entropy: world, application: world };
    const state = new NodeState(1, ${inspect(PROFILE)}, host, take());
    const orders = { insider: take() === 1, perSecond: take(), target: take(), partner: take(), population: take() };
    const heard = new Hearsay(state, orders);
    const tap = new Tap(host, radio, heard.addresses);
    ${STACKS[stack]}
    const kit = new Kit(stack, dialect, heard, tap, radio);
    const node = new RogueNode(kit, new ${attack}(kit));
    export function step() { return replayCall(node); }
    export function start() { node.start(take()); }
    export function stop() { node.stop(take()); }
    export function overhear() { node.overhear(take(), take()); }
    export function tunnelled() { node.tunnelled(take(), take()); }`;
  return inTemporaryFolder((folder) => {
    writeFileSync(join(folder, 'entry.ts'), source);
    return bundle(join(folder, 'entry.ts'), target).code;
  });
}

test.each([
  ['levee', 'forgery/black-hole', 'BlackHole', 'espruino'],
  ['aodv', 'floods/data-floods', 'SpoofedDataFlood', 'nodemcu'],
] as const)('a rogue on %s with %s builds, with every class erased', (stack, file, attack, target) => {
  const code = bundleRogue(stack, file, attack, target);
  expect(code).toContain('overhear');
  expect(code).not.toMatch(/\.prototype\.\w+ ?=|__TS__Class/);
});
