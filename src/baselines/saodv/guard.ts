import { Admission, dropFrame } from '../../core/guard/guard.js';
import type { Guard } from '../../core/guard/guard.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop, Trust } from '../../core/outcomes.js';
import { UNKNOWN_SEQUENCE } from '../../core/routing/aodv/errors.js';
import { RecentRequests } from '../../core/routing/recent-requests.js';
import {
  ERROR_ENTRIES_AT,
  ERROR_ENTRY_BYTES,
  REPLY_DESTINATION_AT,
  REQUEST_ORIGINATOR_AT,
  errorEnd,
  readNode,
  requestDigest,
} from '../../core/wire/aodv.js';
import { MessageType, TYPE_AT } from '../../core/wire/frame.js';
import { write32 } from '../../platform/memory.js';
import type { Signatures } from './signatures.js';

/** No routing message reaches the router before its signature is checked. */
export class SaodvGuard implements Guard {
  /** So that the other copies of a request cost no verification. */
  private readonly verified: RecentRequests;

  constructor(
    private readonly node: NodeState,
    private readonly signatures: Signatures,
  ) {
    this.verified = new RecentRequests(node);
  }

  admit(): Admission {
    const node = this.node;
    const type = node.frame[TYPE_AT];
    if (type === MessageType.Request) return this.admitRequest();
    if (type === MessageType.Error) return this.admitError();
    if (type !== MessageType.Reply) return Admission.Admitted;
    if (!this.signatures.verifyOffer(readNode(node.frame, REPLY_DESTINATION_AT))) return dropFrame(node, Drop.Forged);
    return Admission.Admitted;
  }

  private admitRequest(): Admission {
    const node = this.node;
    const originator = readNode(node.frame, REQUEST_ORIGINATOR_AT);
    if (originator === node.id || this.verified.has(requestDigest(node.frame))) return Admission.Consumed;
    if (!this.signatures.verifyOffer(originator)) return dropFrame(node, Drop.Forged);
    this.verified.add(requestDigest(node.frame));
    return Admission.Admitted;
  }

  /** The destinations have not signed the numbers in an error, so no route takes them. */
  private admitError(): Admission {
    const frame = this.node.frame;
    if (!this.signatures.verifyError()) return dropFrame(this.node, Drop.Forged);
    for (let at = ERROR_ENTRIES_AT; at < errorEnd(frame); at += ERROR_ENTRY_BYTES)
      write32(frame, at + 4, UNKNOWN_SEQUENCE);
    return Admission.Admitted;
  }

  housekeep(): void {
    this.verified.housekeep();
  }

  trust(): Trust {
    return Trust.Normal;
  }
}
