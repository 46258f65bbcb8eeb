/** What a rogue is told, and what its hardware can do beyond an honest board's. */
import type { Endpoint } from '../core/endpoint.js';
import type { Bytes } from '../platform/contract.js';

export interface Orders {
  /** An insider's host holds the keys of its own id. An outsider's holds keys of some other network. */
  readonly insider: boolean;
  /** The most frames that the attack may put on the air in a second. */
  readonly perSecond: number;
  /** The victim, or `NONE` to let the attack pick from what it hears. */
  readonly target: number;
  /** The other end of a collusion or a wormhole, or `NONE`. */
  readonly partner: number;
  /** Ids from here up to the capacity belong to no board, as the mesh's owner or a patient listener knows. */
  readonly population: number;
}

export interface RogueRadio {
  /**
   * Says that the next frame handed to the radio is the attack's, and not the rogue's honest work. It leaves from the
   * six bytes of `addresses` at `at`, or from the radio's own address if `at` is `NONE`.
   */
  markAttack(addresses: Bytes, at: number): void;
  /** Passes bytes to the partner's `tunnelled` over a private link, unheard by anyone else. */
  tunnel(frame: Bytes, length: number): void;
  /** Makes the radio acknowledge, and hand over, unicast frames for one more address. */
  listenAs(addresses: Bytes, at: number): void;
}

/** A node that can turn hostile. Until `start` and after `stop` it is an honest node with whatever keys it has. */
export interface Rogue extends Endpoint {
  start(nowMs: number): void;
  stop(nowMs: number): void;
  /** Like `receive`, for a unicast frame to some other address, which only a promiscuous radio hands over. */
  overhear(length: number, nowMs: number): void;
  /** Like `receive`, for bytes that the partner passed to `tunnel`. */
  tunnelled(length: number, nowMs: number): void;
}
