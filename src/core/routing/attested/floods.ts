import type { Bytes } from '../../../platform/contract.js';
import type { FairShares } from '../../guard/fair-shares.js';
import type { NodeState } from '../../node-state.js';
import type { Floods } from '../router.js';
import type { RequestLedger } from './request-ledger.js';
import type { Spreader } from './spreader.js';

/** Carries broadcasts. Each is remembered, charged and spread like a request, so a flooder gets no second allowance. */
export class AttestedFloods implements Floods {
  constructor(
    private readonly node: NodeState,
    private readonly ledger: RequestLedger,
    private readonly shares: FairShares,
    private readonly spreader: Spreader,
  ) {}

  admit(digest: number, own: boolean): boolean {
    if (this.ledger.has(digest) || !this.shares.admitBroadcast(own)) return false;
    this.ledger.enter(digest, this.node.sender, 0);
    return true;
  }

  /** Spreads a broadcast as it would a retried request, since nobody asks for a broadcast again. */
  spread(frame: Bytes, end: number, owner: number): void {
    this.spreader.spread(frame, end, owner, true);
  }
}
