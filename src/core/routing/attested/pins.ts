import type { Bytes, Column } from '../../../platform/contract.js';
import { allocateBytes, allocateShorts, copy, find, read16, write16 } from '../../../platform/memory.js';
import { MAX_PATH_HOPS } from '../../limits.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { PINNED_COUNT_AT } from '../../wire/data.js';
import { attestedHops, attestedNode } from '../../wire/discovery.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';

export enum Pin {
  /** The flow waits for a path. */
  Seeking,
  Active,
  /** The flow waits while its path is probed. */
  Probing,
}

const PATH_BYTES = 2 * MAX_PATH_HOPS;

/**
 * The flows of this node that keep to a path of their own, because another node's search could repoint a shared relay.
 * Pin `p` has path `2p`, and path `2p + 1` as its spare. A path lists the destination first, and not this node.
 * When the table is full, pins give way in turn.
 */
export class Pins {
  readonly destinations: Column;
  readonly states: Bytes;
  /** 1 for a pin whose messages go in two copies. */
  readonly wantSpares: Bytes;
  /** By path. 0 for none. */
  readonly lengths: Bytes;
  private readonly paths: Bytes;
  private cursor = 0;

  constructor(private readonly node: NodeState) {
    const size = node.profile.flows;
    this.destinations = allocateShorts(size, NONE);
    this.states = allocateBytes(size);
    this.wantSpares = allocateBytes(size);
    this.lengths = allocateBytes(2 * size);
    this.paths = allocateBytes(2 * size * PATH_BYTES);
  }

  of(destination: number): number {
    return find(this.destinations, destination, 0);
  }

  open(destination: number): number {
    let pin = this.of(NONE);
    if (pin === NONE) {
      pin = this.cursor;
      this.cursor = (pin + 1) % this.node.profile.flows;
    }
    this.destinations[pin] = destination;
    this.states[pin] = Pin.Seeking;
    this.wantSpares[pin] = 0;
    this.lengths[2 * pin] = 0;
    return pin;
  }

  close(pin: number): void {
    this.destinations[pin] = NONE;
    this.states[pin] = Pin.Seeking;
  }

  /** The pin's path has broken. Only a flow of copies needs another: the route tables get a new chance with the rest. */
  giveUp(pin: number): void {
    if (this.wantSpares[pin] === 1) this.states[pin] = Pin.Seeking;
    else this.close(pin);
  }

  /** The node that lies `index` hops short of the destination. This node itself if that is the path's length. */
  nodeAt(path: number, index: number): number {
    return index === this.lengths[path] ? this.node.id : read16(this.paths, path * PATH_BYTES + 2 * index);
  }

  private indexOf(path: number, id: number): number {
    for (let index = 0; index < this.lengths[path]; index++) if (this.nodeAt(path, index) === id) return index;
    return NONE;
  }

  /** Keeps the path of the reply in hand, as the pin's own if it is seeking one and otherwise as its spare. */
  learn(pin: number): void {
    const frame = this.node.frame;
    const hops = attestedHops(frame);
    const path = this.states[pin] === Pin.Seeking ? 2 * pin : 2 * pin + 1;
    this.lengths[2 * pin + 1] = 0;
    for (let index = 0; index < hops; index++) {
      const id = attestedNode(frame, index);
      if (path !== 2 * pin && index > 0 && this.indexOf(2 * pin, id) !== NONE) return;
      write16(this.paths, path * PATH_BYTES + 2 * index, id);
    }
    if (path === 2 * pin) this.states[pin] = Pin.Active;
    if (path === 2 * pin || hops + this.lengths[2 * pin] > 2) this.lengths[path] = hops;
  }

  /** Appends a path to a sealed frame that has none, and returns the frame's new end. */
  attach(path: number, frame: Bytes, end: number): number {
    const hops = this.lengths[path];
    copy(frame, end, this.paths, path * PATH_BYTES, 2 * hops);
    frame[PINNED_COUNT_AT] = hops;
    frame[HOP_LIMIT_AT] = hops - 1;
    return end + 2 * hops;
  }
}
