import { REVOCATION_SECRET_BYTES } from '../../platform/contract.js';
import type { Bytes, Storage } from '../../platform/contract.js';
import { copy, read16, read32, write16 } from '../../platform/memory.js';
import { BROADCAST, NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop, NodeEvent } from '../outcomes.js';
import { writeHead } from '../wire/aodv.js';
import { MessageType } from '../wire/frame.js';
import { REVOCATION_END, REVOKED_NODE_AT, REVOKED_SECRET_AT } from '../wire/link.js';
import { FIRST_REVOCATION_RECORD, SAVED_SECRET_AT, SAVED_VERSION } from '../wire/saved.js';
import { Intake, dropAtLink } from './link.js';
import type { Sessions } from './sessions.js';
import type { Transmitter } from './transmitter.js';

const RECORD_BYTES = SAVED_SECRET_AT + REVOCATION_SECRET_BYTES;
/** Where a secret is put in the transmit buffer. It is clear of both the record and the message that it goes into. */
const SCRATCH_AT = REVOCATION_END;

/**
 * The revocations shut ids out of the mesh for good. An id is revoked by releasing its secret, which proves itself
 * against the hash that every board holds, so anyone may carry it.
 *
 * Secrets stay in flash, not in memory. HELLOs carry a summary of those held, and a node that hears a different one
 * offers its own in turn, one a second, which reaches boards that were off and mends a record lost to a power cut.
 */
export class Revocations {
  /** The first 32 bits of all the secrets held, combined by exclusive or. */
  summary = 0;
  /** Whether a neighbour's summary has differed since the last housekeeping. */
  private differs = false;
  /** The id whose secret was last offered. */
  private offered = NONE;

  constructor(
    private readonly node: NodeState,
    private readonly sessions: Sessions,
    private readonly storage: Storage,
    private readonly transmitter: Transmitter,
  ) {
    for (let id = 0; id < node.capacity; id++) {
      if (!this.load(id)) continue;
      sessions.revoke(id);
      this.summary ^= read32(node.txBuffer, SCRATCH_AT);
    }
  }

  /** Returns whether the secret at `at` revokes `id`. If it does and is new here, it is saved and flooded. */
  release(id: number, secret: Bytes, at: number): boolean {
    const txBuffer = this.node.txBuffer;
    if (!this.node.keys.revokes(id, secret, at)) return false;
    if (this.sessions.isRevoked(id)) return true;
    this.sessions.revoke(id);
    this.summary ^= read32(secret, at);
    txBuffer[0] = SAVED_VERSION;
    copy(txBuffer, SAVED_SECRET_AT, secret, at, REVOCATION_SECRET_BYTES);
    this.storage.write(FIRST_REVOCATION_RECORD + id, txBuffer, RECORD_BYTES);
    copy(txBuffer, SCRATCH_AT, secret, at, REVOCATION_SECRET_BYTES);
    this.broadcast(id);
    this.node.application.notify(NodeEvent.Revoked, id, 0);
    return true;
  }

  /** Serves the revocation in hand, which goes no further than the link. */
  receive(): Intake {
    const node = this.node;
    const id = read16(node.frame, REVOKED_NODE_AT);
    if (node.end !== REVOCATION_END || id >= node.capacity) return dropAtLink(node, Drop.Malformed);
    return this.release(id, node.frame, REVOKED_SECRET_AT) ? Intake.Consumed : dropAtLink(node, Drop.Forged);
  }

  /** Notes the summary in a neighbour's HELLO. */
  compare(summary: number): void {
    if (summary !== this.summary) this.differs = true;
  }

  housekeep(): void {
    if (!this.differs) return;
    this.differs = false;
    this.offered = this.sessions.findRevoked(this.offered + 1);
    if (this.offered === NONE) this.offered = this.sessions.findRevoked(0);
    if (this.offered !== NONE && this.load(this.offered)) this.broadcast(this.offered);
  }

  /** Reads the saved secret of `id` to `SCRATCH_AT`. Returns whether there is a sound one. */
  private load(id: number): boolean {
    const txBuffer = this.node.txBuffer;
    if (this.storage.read(FIRST_REVOCATION_RECORD + id, txBuffer) !== RECORD_BYTES || txBuffer[0] !== SAVED_VERSION)
      return false;
    copy(txBuffer, SCRATCH_AT, txBuffer, SAVED_SECRET_AT, REVOCATION_SECRET_BYTES);
    return this.node.keys.revokes(id, txBuffer, SCRATCH_AT);
  }

  /** Sends the secret at `SCRATCH_AT` to all neighbours. */
  private broadcast(id: number): void {
    const txBuffer = this.node.txBuffer;
    writeHead(txBuffer, MessageType.Revocation, 0);
    write16(txBuffer, REVOKED_NODE_AT, id);
    copy(txBuffer, REVOKED_SECRET_AT, txBuffer, SCRATCH_AT, REVOCATION_SECRET_BYTES);
    this.transmitter.sendOneHop(REVOCATION_END, BROADCAST, this.node.id);
  }
}
