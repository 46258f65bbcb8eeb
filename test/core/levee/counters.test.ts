/** Each of the simulator's four counters is 0 on `levee`, and rises when one defence is taken away from it. */
import { expect, test } from 'vitest';
import { Inbox } from '../../../src/core/messaging/inbox.js';
import { AttestedRoutes } from '../../../src/core/routing/attested/routes.js';
import { PathProof } from '../../../src/core/routing/path-proof.js';
import { LeveeGuard } from '../../../src/core/guard/levee-guard.js';
import { AuthenticatedLink } from '../../../src/core/link/authenticated-link.js';
import { NONE } from '../../../src/core/node-id.js';
import { SendOption } from '../../../src/core/outcomes.js';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { HmacKeyring } from '../../../src/platform/hmac-keyring.js';
import { Mesh, attacker, chain, flow, paths, patched, range } from '../../support/mesh.js';

const always = () => true;

function attacked(attack: string, layout = paths([0, 1, 2, 3], [0, 4, 1])) {
  const attackers = [attacker(4, { attack, perSecond: 80, startSeconds: 2 })];
  return new Mesh(layout, { attackers, flows: [flow(0, 3, { startSeconds: 3, perSecond: 4 })] }).until(10).result();
}

test('forgedAccepted rises without the tags on a reply', () => {
  const run = () => attacked('black-hole').forgedAccepted;
  expect(run()).toBe(0);
  expect(patched(PathProof.prototype, 'verifyReply', always, run)).toBeGreaterThan(0);
});

test('forgedAccepted rises without the end-to-end tag', () => {
  const run = () => attacked('impersonate').forgedAccepted;
  expect(run()).toBe(0);
  expect(patched(HmacKeyring.prototype, 'verify', always, run)).toBeGreaterThan(0);
});

test("honestBlocked rises without the link's replay window and clock", () => {
  const run = () => {
    const mesh = new Mesh(chain(2)).until(3);
    for (const absent of [40, 41]) mesh.reaches(0, absent, 0.15);
    const recording = mesh.frames(MessageType.Request, 0);
    for (let i = 0; i < 25; i++) for (const { source, bytes } of recording) mesh.inject(1, source, bytes);
    return mesh.until(4).result().honestBlocked;
  };
  expect(run()).toBe(0);
  expect(patched(AuthenticatedLink.prototype, 'isReplayed', () => false, run)).toBeGreaterThan(0);
});

test('honestBlocked rises when relayed requests count against the relay', () => {
  const run = () => {
    const mesh = new Mesh(paths([0, 1], ...range(5, 2).map((leaf) => [1, leaf]))).until(5);
    for (const leaf of range(5, 2)) for (const absent of range(8, 20)) mesh.send(leaf, absent, Uint8Array.of(1));
    return mesh.until(12).result().honestBlocked;
  };
  const admit = Reflect.get(LeveeGuard.prototype, 'admit');
  function countingAll(this: LeveeGuard) {
    const { frame, sender, nowMs } = this['node'];
    if (frame[TYPE_AT] === MessageType.Request && sender === 1) this.requests.count(sender, nowMs);
    return admit.call(this);
  }
  expect(run()).toBe(0);
  expect(patched(LeveeGuard.prototype, 'admit', countingAll, run)).toBeGreaterThan(0);
});

test('loops rises when one node takes a reply without comparing its sequence number', () => {
  // A reply is held up on its way to 1 through 0. Meanwhile a fresher one points 0 at 1.
  const run = () => {
    const mesh = new Mesh(paths([0, 1, 2], [0, 3, 2])).until(3);
    let held: Uint8Array | undefined;
    const cut = new Set([1]);
    mesh.stacks[2].router['quality'].isDoubted = (neighbour) => cut.has(neighbour);
    mesh.intercept(3, (message, to) => {
      if (message[TYPE_AT] !== MessageType.Reply || to !== 0 || held !== undefined) return true;
      held = message.slice();
      cut.delete(1);
      cut.add(3);
      return false;
    });
    mesh.reaches(1, 2, 1.5);
    mesh.reaches(0, 2, 1.5);
    expect([mesh.hop(0, 2), mesh.hop(1, 2)]).toEqual([1, 2]);
    mesh.speak(3, 0, held!);
    mesh.advanceBy(0.5);
    return mesh.result().loops;
  };
  function unnumbered(this: AttestedRoutes, destination: number, hop: number, hops: number) {
    if (this.nextHops[destination] === NONE || this['node'].id === 1) this.setNextHop(destination, hop, hops);
    return true;
  }
  expect(run()).toBe(0);
  expect(patched(AttestedRoutes.prototype, 'attest', unnumbered, run)).toBeGreaterThan(0);
});

test('duplicates rises without the window of message numbers', () => {
  const run = () => {
    const mesh = new Mesh(paths([0, 1, 3], [0, 2, 3])).until(3);
    for (let i = 0; i < 4; i++) mesh.reaches(0, 3, 1, SendOption.Copies);
    return mesh.result().duplicates;
  };
  expect(run()).toBe(0);
  expect(patched(Inbox.prototype, 'markSeen', always, run)).toBeGreaterThan(0);
});
