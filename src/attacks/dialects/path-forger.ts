import type { NodeState } from '../../core/node-state.js';
import { PathProof } from '../../core/routing/path-proof.js';
import { Extension, REQUEST_DESTINATION_AT, REQUEST_ID_AT, readNode, writeExtension } from '../../core/wire/aodv.js';
import {
  ATTESTED_ENTRIES_AT,
  ATTESTED_PATH_AT,
  ATTESTED_REQUEST_AT,
  AVOID_AT,
  Direction,
  ENTRIES_OFFSET,
  PATH_ENTRY_BYTES,
  hasProof,
  proofAt,
} from '../../core/wire/discovery.js';
import { MAX_PATH_HOPS } from '../../core/limits.js';
import { copy, read16, read32, write16, write32 } from '../../platform/memory.js';
import type { Hearsay } from '../rogue/hearsay.js';

/** The extensions of HMAC discovery under the rogue's own keys: true where it speaks for itself, and else its best try. */
export class PathForger {
  readonly proof: PathProof;

  constructor(
    private readonly node: NodeState,
    private readonly heard: Hearsay,
  ) {
    this.proof = new PathProof(node);
  }

  /** Gives the request in the transmit buffer a list that runs from `originator`, through invented relays, to `sender`. */
  completeRequest(originator: number, hops: number, sender: number): number {
    const txBuffer = this.node.txBuffer;
    this.proof.signRequest(0, AVOID_AT);
    let end = 0;
    for (let hop = 0; hop <= hops; hop++) {
      end = this.proof.extend(txBuffer, 0);
      if (hop === 0) write16(txBuffer, end - PATH_ENTRY_BYTES, originator);
      else write16(txBuffer, end - PATH_ENTRY_BYTES, hop === hops ? sender : this.heard.absentee());
    }
    return end;
  }

  /** Whether the request in hand has a list of valid ids that lacks this node and has room for it. */
  canJoin(): boolean {
    const node = this.node;
    if (!hasProof(node.frame, node.end) || !this.proof.canExtend()) return false;
    for (let at = proofAt(node.frame) + ENTRIES_OFFSET; at < node.end; at += PATH_ENTRY_BYTES) {
      if (read16(node.frame, at) >= node.capacity || read16(node.frame, at) === node.id) return false;
    }
    return node.end - proofAt(node.frame) - ENTRIES_OFFSET < (MAX_PATH_HOPS - 1) * PATH_ENTRY_BYTES;
  }

  /** Gives the reply in the transmit buffer the true id, list and nonces of the request in hand. Only its tags are false. */
  completeAnswer(name: number): number {
    const node = this.node;
    const entriesAt = proofAt(node.frame) + ENTRIES_OFFSET;
    write32(node.txBuffer, ATTESTED_REQUEST_AT, read32(node.frame, REQUEST_ID_AT));
    copy(node.txBuffer, ATTESTED_ENTRIES_AT, node.frame, entriesAt, node.end - entriesAt);
    return this.attest(ATTESTED_ENTRIES_AT + node.end - entriesAt, name, readNode(node.frame, REQUEST_DESTINATION_AT));
  }

  /** Gives the reply in the transmit buffer an invented path through `hop`. */
  completeReply(destination: number, originator: number, hop: number): number {
    write32(this.node.txBuffer, ATTESTED_REQUEST_AT, this.node.entropy.below(256));
    const at = this.writeEntry(ATTESTED_ENTRIES_AT, originator);
    return this.attest(hop === originator ? at : this.writeEntry(at, hop), this.node.id, destination);
  }

  /** Ends the path at `at` with `name` and `destination`, and tags it. */
  private attest(at: number, name: number, destination: number): number {
    const end = this.writeEntry(this.writeEntry(at, name), destination);
    writeExtension(this.node.txBuffer, ATTESTED_PATH_AT, Extension.Path, end - ATTESTED_ENTRIES_AT);
    return this.proof.signPath(Direction.Reply, this.heard.boots[destination]);
  }

  private writeEntry(at: number, id: number): number {
    write32(this.node.txBuffer, at, id << 16);
    return at + PATH_ENTRY_BYTES;
  }
}
