import type { Bytes } from '../../../platform/contract.js';
import { SPARSE_NEIGHBOURS } from '../../limits.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { Transmitter } from '../../link/transmitter.js';
import { BROADCAST } from '../../node-id.js';

/**
 * Puts a request on the air. A broadcast has one try, which does in a crowd, where some neighbour always hears it.
 * Where there are few, each is worth a unicast and its seven tries: a line, or the edge of a busy mesh.
 */
export class Spreader {
  constructor(
    private readonly neighbours: Neighbours,
    private readonly transmitter: Transmitter,
  ) {}

  /** Sends a request to the neighbours. `owner` is the neighbour that it came from, or this node. */
  spread(frame: Bytes, end: number, owner: number, retry: boolean): void {
    if (this.neighbours.count > (retry ? 2 : 1) * SPARSE_NEIGHBOURS) {
      this.transmitter.send(frame, end, BROADCAST, owner);
      return;
    }
    for (let i = 0; i < this.neighbours.count; i++) {
      if (this.neighbours.ids[i] !== owner) this.transmitter.send(frame, end, this.neighbours.ids[i], owner);
    }
  }
}
