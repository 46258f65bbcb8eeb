import { BROADCAST, NONE } from '../../core/node-id.js';
import { Searches } from '../../core/routing/searches.js';
import { HOP_LIMIT_AT } from '../../core/wire/frame.js';
import {
  DSR_ATTEMPTS,
  MOST_REQUEST_PERIOD_MS,
  NEIGHBOUR_REQUEST_MS,
  REQUEST_PERIOD_MS,
  ROUTE_NODES,
} from '../limits.js';
import { BaselineType } from '../wire.js';
import { Choice } from './cache.js';
import type { DsrContext } from './context.js';
import type { DsrErrors } from './errors.js';
import { NUMBERS, writeHead } from './packet.js';

/** Section 3.2: originating requests, first to the neighbours and then to all, with backoff. */
export class DsrSearches extends Searches {
  private number: number;

  constructor(
    private readonly dsr: DsrContext,
    private readonly errors: DsrErrors,
  ) {
    super(dsr.node, NEIGHBOUR_REQUEST_MS);
    // Neighbours may still remember the numbers from before a reboot.
    this.number = dsr.node.entropy.below(NUMBERS);
  }

  /** False if there is no room for one more search. */
  search(destination: number): boolean {
    return this.isSearching(destination) || this.open(destination, 1, 0, DSR_ATTEMPTS) !== NONE;
  }

  /** Section 3: whatever taught the cache a route, the packets that wait for it go. */
  review(): void {
    const cache = this.dsr.cache;
    if (!cache.hasGrown) return;
    cache.hasGrown = false;
    for (let slot = 0; slot < this.node.profile.flows; slot++) {
      const destination = this.destinations[slot];
      if (destination === NONE || !cache.choose(destination, Choice.Any)) continue;
      this.finish(destination);
      this.dsr.parking.release(destination);
    }
  }

  protected isReady(): boolean {
    return true;
  }

  protected request(slot: number): number {
    const node = this.node;
    const attempt = this.attempts[slot];
    this.attempts[slot]++;
    this.number = (this.number + 1) % NUMBERS;
    writeHead(node.txBuffer, BaselineType.DsrRequest, node.id, this.destinations[slot]);
    node.txBuffer[HOP_LIMIT_AT] = attempt === 0 ? 1 : ROUTE_NODES - 1;
    this.dsr.txPacket.begin(node.txBuffer, this.errors.piggyback(node.txBuffer), this.number, node.id);
    this.dsr.transmitter.send(node.txBuffer, this.dsr.txPacket.write(node.txBuffer), BROADCAST, node.id);
    if (attempt === 0) return NEIGHBOUR_REQUEST_MS;
    const waitMs = REQUEST_PERIOD_MS << (attempt - 1);
    return waitMs < MOST_REQUEST_PERIOD_MS ? waitMs : MOST_REQUEST_PERIOD_MS;
  }
}
