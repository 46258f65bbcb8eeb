import type { Bytes } from '../../platform/contract.js';
import type { Transmitter } from '../link/transmitter.js';
import { BROADCAST } from '../node-id.js';
import type { RecentRequests } from './recent-requests.js';
import type { Floods } from './router.js';

/** Carries broadcasts by plain flooding, in which each node relays each broadcast once. */
export class OpenFloods implements Floods {
  constructor(
    private readonly recent: RecentRequests,
    private readonly transmitter: Transmitter,
  ) {}

  admit(digest: number): boolean {
    if (this.recent.has(digest)) return false;
    this.recent.add(digest);
    return true;
  }

  spread(frame: Bytes, end: number, owner: number): void {
    this.transmitter.send(frame, end, BROADCAST, owner);
  }
}
