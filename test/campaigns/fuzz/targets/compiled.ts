/** The scripts of frames.ts, with each honest node's life replayed through the generated C, which must do the same. */
import assert from 'node:assert/strict';
import type { Endpoint } from '../../../../src/core/endpoint.js';
import { ADDRESS_BYTES } from '../../../../src/platform/contract.js';
import { TapedNode, slice } from '../../../compiler/runtimes/tape.js';
import { BENCH_PROFILE } from '../../../support/bench-node.js';
import { PROFILE } from '../arena.js';
import type { Equip } from '../arena.js';
import { Replayer } from '../replayer.js';
import { snapshot } from '../snapshot.js';
import type { Target } from '../target.js';
import { frames } from './frames.js';

/** The same node, with every call that changes it going onto its tape. */
function recording(life: TapedNode): Endpoint {
  const { node, output } = life;
  const result = () => output.at(-2)!;
  const calls: Partial<Endpoint> = {
    receive: (length, nowMs) => life.receive(slice(node.source, 0, ADDRESS_BYTES), slice(node.frame, 0, length), nowMs),
    sendResult: (acknowledged, nowMs) => life.sendResult(acknowledged, nowMs),
    tick: (nowMs) => life.tick(nowMs),
    send: (to, payload, _, nowMs, options) => (life.send(to, payload as Uint8Array, nowMs, options), result()),
    broadcast: (payload, _, nowMs) => (life.broadcast(payload as Uint8Array, nowMs), result()),
    revoke: (id, secret, nowMs) => (life.revoke(id, secret as Uint8Array, nowMs), result() === 1),
  };
  return Object.assign(Object.create(node) as Endpoint, calls);
}

export function compiled(stack: string): Target {
  const lives: TapedNode[] = [];
  const equip: Equip = (id, nowMs, host, create) =>
    recording(lives[lives.push(new TapedNode(id, nowMs, host, create)) - 1]);
  const onNode = frames(stack, equip);
  const restore = snapshot(lives);
  const replayer = new Replayer(stack);
  return {
    ...onNode,
    prepare: () => replayer.build({ ...BENCH_PROFILE, ...PROFILE }),
    run: async (bytes) => {
      restore();
      await onNode.run(bytes);
      for (const life of lives) {
        life.end();
        const answer = replayer.replay(life.input);
        assert.equal(answer.at(-1), 0, `Node ${life.id} fails an index check in C`);
        const at = life.output.findIndex((value, i) => value !== answer[i]);
        assert(at === -1, `Node ${life.id} puts ${life.output[at]} as number ${at}, and its C ${answer[at]}`);
        assert.equal(answer.length, life.output.length + 1);
      }
    },
  };
}
