import { TAG_BYTES } from '../../../platform/contract.js';
import type { Bytes } from '../../../platform/contract.js';
import { read16 } from '../../../platform/memory.js';
import { DATA_HOP_LIMIT } from '../../limits.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { Transmitter } from '../../link/transmitter.js';
import type { Envelopes } from '../../messaging/envelopes.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop, NodeEvent } from '../../outcomes.js';
import type { Parking } from '../../queues/parking.js';
import { COPIES_FLAG, DATA_DESTINATION_AT, DATA_FLAGS_AT, PINNED_COUNT_AT, TRACE_FLAG } from '../../wire/data.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';
import type { SearchListener } from '../searches.js';
import type { AttestedContext } from './context.js';
import type { AttestedErrors } from './errors.js';
import type { FlowWatch } from './flow-watch.js';
import { Pin } from './pins.js';
import type { Pins } from './pins.js';
import type { AttestedRoutes } from './routes.js';
import type { AttestedSearches } from './searches.js';
import type { Trail } from './trail.js';

/** Gets this node's own data on its way: by the route tables, on a pinned path, or after a wait for either. */
export class Outbox implements SearchListener {
  private readonly node: NodeState;
  private readonly routes: AttestedRoutes;
  private readonly neighbours: Neighbours;
  private readonly pins: Pins;
  private readonly trail: Trail;
  private readonly parking: Parking;
  private readonly transmitter: Transmitter;

  constructor(
    context: AttestedContext,
    private readonly searches: AttestedSearches,
    private readonly watch: FlowWatch,
    private readonly errors: AttestedErrors,
    private readonly envelopes: Envelopes,
  ) {
    this.node = context.layers.node;
    this.routes = context.layers.routes;
    this.neighbours = context.layers.neighbours;
    this.pins = context.pins;
    this.trail = context.trail;
    this.parking = context.layers.parking;
    this.transmitter = context.layers.transmitter;
    searches.listener = this;
  }

  /**
   * Sends or parks a message that is new, has waited, or failed at its first hop. Returns false if there is no room.
   */
  dispatch(frame: Bytes, pinnedEnd: number): boolean {
    const end = pinnedEnd - 2 * frame[PINNED_COUNT_AT];
    const destination = read16(frame, DATA_DESTINATION_AT);
    const copies = (frame[DATA_FLAGS_AT] & COPIES_FLAG) !== 0;

    const pin = this.pinFor(destination, copies);
    if (end < pinnedEnd) frame[HOP_LIMIT_AT] = DATA_HOP_LIMIT;
    frame[PINNED_COUNT_AT] = 0;
    if (pin !== NONE && this.pins.states[pin] === Pin.Probing)
      return this.parking.wait(frame, end, this.node.id, destination);
    if (pin !== NONE && this.pins.states[pin] === Pin.Active && this.fits(2 * pin, end)) {
      this.envelopes.seal(frame, end, this.watch.shouldAsk(destination));
      const mainQueued = this.sendPinned(2 * pin, frame, end);
      if (!copies || !this.fits(2 * pin + 1, end)) return mainQueued;
      const spareQueued = this.sendPinned(2 * pin + 1, frame, end);
      return mainQueued || spareQueued;
    }
    const hop = this.routes.nextHops[destination];
    if (hop === NONE || (pin !== NONE && this.pins.states[pin] === Pin.Seeking)) {
      if (pin !== NONE) this.pins.states[pin] = Pin.Seeking;
      if (this.searches.search(destination)) return this.parking.wait(frame, end, this.node.id, destination);
      this.node.drop(Drop.QueueFull);
      return false;
    }
    this.envelopes.seal(frame, end, this.watch.shouldAsk(destination));
    this.record(frame, end, hop, destination);
    return this.transmitter.send(frame, end, hop, this.node.id);
  }

  private record(frame: Bytes, end: number, hop: number, destination: number): void {
    const digest = this.trail.digestOf(frame, end);
    this.trail.record(digest, this.node.id, hop, destination);
    if ((frame[DATA_FLAGS_AT] & TRACE_FLAG) !== 0) this.trail.traced = digest;
  }

  private pinFor(destination: number, copies: boolean): number {
    let pin = this.pins.of(destination);
    if (!copies) return pin;
    if (pin === NONE) pin = this.pins.open(destination);
    if (this.pins.wantSpares[pin] === 0 && this.pins.states[pin] === Pin.Active) this.searches.seekSpare(destination);
    this.pins.wantSpares[pin] = 1;
    return pin;
  }

  /** Whether a path exists, starts at a live neighbour, and leaves room in the frame. */
  private fits(path: number, end: number): boolean {
    const hops = this.pins.lengths[path];
    return (
      hops > 0 &&
      end + 2 * hops + TAG_BYTES <= this.node.profile.frameBytes &&
      this.neighbours.has(this.pins.nodeAt(path, hops - 1))
    );
  }

  private sendPinned(path: number, frame: Bytes, end: number): boolean {
    const pinnedEnd = this.pins.attach(path, frame, end);
    const hop = this.pins.nodeAt(path, this.pins.lengths[path] - 1);
    // Only the main path is watched.
    if ((path & 1) === 0) this.record(frame, pinnedEnd, hop, this.pins.nodeAt(path, 0));
    return this.transmitter.send(frame, pinnedEnd, hop, this.node.id);
  }

  /**
   * Gives up the path of the pinned frame in hand, which failed at its first hop. Returns false if that was the spare.
   */
  firstHopFailed(hop: number): boolean {
    const pin = this.pins.of(read16(this.node.frame, DATA_DESTINATION_AT));
    if (pin === NONE || this.pins.states[pin] !== Pin.Active) return true;
    if (this.pins.nodeAt(2 * pin, this.pins.lengths[2 * pin] - 1) !== hop) {
      this.pins.lengths[2 * pin + 1] = 0;
      this.pins.wantSpares[pin] = 0;
      return false;
    }
    this.pins.giveUp(pin);
    return true;
  }

  /**
   * Ends a search and releases what waited for it. A pinned flow takes only the answer to its own request, which is
   * then the frame in hand.
   */
  routeFound(destination: number, answersOwnRequest: boolean): void {
    const pin = this.pins.of(destination);
    if (pin !== NONE && !answersOwnRequest) return;
    this.searches.found(destination);
    this.parking.release(destination);
    if (pin === NONE || this.pins.states[pin] === Pin.Probing) return;
    const seeking = this.pins.states[pin] === Pin.Seeking;
    this.pins.learn(pin);

    if (seeking && this.pins.wantSpares[pin] === 1) this.searches.seekSpare(destination);
  }

  searchFailed(destination: number): void {
    const node = this.node;
    const pin = this.pins.of(destination);
    if (pin !== NONE && this.pins.states[pin] !== Pin.Seeking) return;
    if (pin !== NONE) this.pins.close(pin);
    let own = false;
    while (this.parking.takeWaiting(destination)) {
      if (node.sender === node.id) own = true;
      this.errors.reject(destination);
    }
    if (own) node.application.notify(NodeEvent.Unreachable, destination, 0);
  }
}
