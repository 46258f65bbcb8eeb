/** Checks of discovery that others stand behind, each met by a message that is wrong in that one way. */
import { describe, expect, test } from 'vitest';
import { BROADCAST, NONE } from '../../../../src/core/node-id.js';
import { Drop } from '../../../../src/core/outcomes.js';
import * as aodv from '../../../../src/core/wire/aodv.js';
import * as discovery from '../../../../src/core/wire/discovery.js';
import { MessageType, TYPE_AT } from '../../../../src/core/wire/frame.js';
import { read32, write16 } from '../../../../src/platform/memory.js';
import { Mesh, chain, paths, range, untagged } from '../../../support/mesh.js';
import { entriesOf, reply, request } from '../forge.js';
import type { Entry } from '../forge.js';

const attestations = (mesh: Mesh, from: number, to: number) =>
  mesh.frames(MessageType.Reply, from).filter(({ receiver }) => receiver === to);

/** How many of these requests node 1 relays, when node 0 sends four a second. */
function relayed(make: (mesh: Mesh, id: number) => Uint8Array, count = 1) {
  const mesh = new Mesh(chain(3)).until(3);
  for (const id of range(count)) {
    mesh.speak(0, BROADCAST, make(mesh, id));
    mesh.advanceBy(0.25);
  }
  return new Set(mesh.frames(MessageType.Request, 1).map(({ bytes }) => read32(bytes, aodv.REQUEST_ID_AT))).size;
}

describe('a request', () => {
  test('is relayed only if its list starts at its originator', () => {
    const make = (mesh: Mesh) => request(mesh, 0, 40, 1, [5, 0]);
    expect(relayed(make)).toBe(1);
    expect(relayed((mesh) => make(mesh).with(aodv.REQUEST_ORIGINATOR_AT + 3, 9))).toBe(0);
  });

  test('does not pass a node twice, even one that has no record of it', () => {
    expect(relayed((mesh) => request(mesh, 0, 40, 1, [5, 6, 0]))).toBe(1);
    expect(relayed((mesh) => request(mesh, 0, 40, 1, [5, 1, 0]))).toBe(0);
  });

  test('that asks for thinning is ignored from a relay about one time in four', () => {
    const flagged = (flags: number) => (mesh: Mesh, id: number) =>
      request(mesh, 0, 40, id, [5, 0]).with(discovery.SEARCH_FLAGS_AT, flags);
    expect(relayed(flagged(0), 60)).toBe(60);
    expect(Math.abs(relayed(flagged(discovery.THIN_FLAG), 60) - 45)).toBeLessThan(10);
  });

  test('that its destination holds is not replaced by a shorter copy with a false chain', () => {
    const mesh = new Mesh(paths([0, 1, 2, 3, 4])).until(3);
    mesh.listen(3, (message, sender) => {
      if (message[TYPE_AT] !== MessageType.Request || sender !== 2) return;
      const shorter = message.slice(0, -discovery.PATH_ENTRY_BYTES);
      write16(shorter, shorter.length - discovery.PATH_ENTRY_BYTES, 4);
      shorter[discovery.proofAt(shorter) + discovery.PATH_OFFSET + 1] -= discovery.PATH_ENTRY_BYTES;
      shorter[aodv.HOP_COUNT_AT]--;
      mesh.speak(4, 3, shorter);
    });
    expect(mesh.reaches(0, 3)).toBe(true);
    expect(mesh.dropped(3, Drop.Forged)).toBeGreaterThan(0);
    expect(attestations(mesh, 3, 4)).toEqual([]);
  });
});

describe('a reply', () => {
  test.each<[string, (source: Entry, relay: Entry) => Entry[], number]>([
    ['is true', (source, relay) => [source, relay, [2, 0]], 2],
    ['starts beyond its attester', (source, relay) => [source, relay, [2, 0], [9, 0]], NONE],
    ["has another node in the relay's place", (source, [, nonce]) => [source, [9, nonce], [2, 0]], NONE],
    ['ends at another node than the source', ([, nonce], relay) => [[9, nonce], relay, [2, 0]], NONE],
  ])('with a good tag and a path that %s', (_, pathOf, hop) => {
    const mesh = new Mesh(chain(3)).until(3);
    const { keys } = mesh.stacks[2].node;
    const sign = keys.sign.bind(keys);
    keys.sign = (_peer, ...rest) => sign(1, ...rest);
    mesh.stacks[2].router['attestations'].reply = () => {};
    mesh.listen(2, (message) => {
      if (message[TYPE_AT] !== MessageType.Request) return;
      const [source, relay] = entriesOf(message);
      mesh.speak(2, 1, reply(mesh, 2, read32(message, aodv.REQUEST_ID_AT), pathOf(source, relay), [0, 2]));
    });
    mesh.reaches(0, 2, 1);
    expect([mesh.hop(1, 2), mesh.dropped(1, Drop.Forged) > 0]).toEqual([hop, hop === NONE]);
  });

  test('is relayed once', () => {
    const mesh = new Mesh(chain(3)).until(3);
    expect(mesh.reaches(0, 2, 0.5)).toBe(true);
    mesh.speak(2, 1, untagged(attestations(mesh, 2, 1)[0].bytes));
    expect(attestations(mesh.until(4), 1, 0)).toHaveLength(1);
  });

  test('of an earlier boot is stale, whatever its number', () => {
    const mesh = new Mesh(chain(3)).until(3);
    mesh.stacks[1].routes.attest(9, 2, 2, 2, 1);
    mesh.stacks[1].routes.attest(9, 0, 2, 1, 900);
    expect(mesh.hop(1, 9)).toBe(2);
  });
});

describe('behind a relay that has not heard, a revoked node', () => {
  function revoke(mesh: Mesh) {
    mesh.intercept(0, (message) => message[TYPE_AT] !== MessageType.Revocation);
    expect(mesh.revoke(2)).toBe(true);
  }

  test('gets no reply', () => {
    const mesh = new Mesh(chain(3)).until(3);
    revoke(mesh);
    mesh.reaches(2, 0);
    expect(mesh.frames(MessageType.Request, 1)).not.toEqual([]);
    expect(attestations(mesh, 0, 1)).toEqual([]);
  });

  test('has its reply refused', () => {
    const mesh = new Mesh(chain(3)).until(3);
    mesh.send(0, 2, Uint8Array.of(1));
    while (attestations(mesh, 2, 1).length === 0) mesh.advanceBy(0.001);
    revoke(mesh);
    expect(attestations(mesh.until(5), 1, 0)).not.toEqual([]);
    expect(mesh.hop(0, 2)).toBe(NONE);
  });

  test('has its messages refused', () => {
    const mesh = new Mesh(chain(3)).until(3);
    expect(mesh.reaches(2, 0)).toBe(true);
    revoke(mesh);
    expect([mesh.reaches(2, 0), mesh.dropped(0, Drop.Blocked)]).toEqual([false, 1]);
  });
});
