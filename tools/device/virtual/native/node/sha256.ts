/** The port's SHA-256. Node does not show a hash's state, so the core is given a digest that names one. */
import { createHash } from 'node:crypto';
import type { Hash } from 'node:crypto';

export function sha256Functions(): object {
  /** Two for each key. */
  const begun = new Map<string, Hash>();
  return {
    leveePortSha256Begin: (block: Uint8Array, state: Uint8Array): void => {
      const hash = createHash('sha256').update(block);
      state.set(hash.copy().digest());
      begun.set(state.join(), hash);
    },
    leveePortSha256Finish: (state: Uint8Array, head: Uint8Array, tail: Uint8Array, into: Uint8Array): void => {
      const hash = begun.get(state.join())?.copy() ?? createHash('sha256');
      into.set(hash.update(head).update(tail).digest());
    },
  };
}
