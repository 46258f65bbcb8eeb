import { LISTED_ENTRY_BYTES, TAG_BYTES } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateShorts,
  divide,
  find,
  read16,
  write16,
  write32,
} from '../../platform/memory.js';
import {
  CHALLENGES_PER_HELLO,
  COUNTER_LIMIT,
  CHEAP_RESEND_MS,
  ECHO_MS,
  NEIGHBOUR_SILENCE_MS,
  SPARSE_NEIGHBOURS,
  SPARSE_RESENDS,
} from '../limits.js';
import { BROADCAST, NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { COUNTER_AT, FORMAT_AT, Format, Label, MessageType, SENDER_AT, TYPE_AT } from '../wire/frame.js';
import { HANDSHAKE_TARGET_AT } from '../wire/link.js';
import type { BootCount } from './boot-count.js';
import type { Sealer } from './link.js';
import type { Neighbours } from './neighbours.js';

/** The state of the link to one other node. */
enum Session {
  /** The node is a stranger. */
  None,
  /** The node has answered a challenge, so its boot count and its clock are known. */
  Live,
  /** The node is a neighbour that the guard has blocked. For now its frames are not worth the work of verifying. */
  Muted,
  /** The node's id has been revoked, for good. */
  Revoked,
}

/** The most tags that one broadcast frame can carry, since their count is one byte. */
const MOST_LISTED = 255;

/**
 * The sessions hold what this node knows of its link to each other node, and put the tags on the frames that it sends.
 *
 * A frame's counter is its sender's clock, so one field shows that the frame is new and that it is not old. Frames
 * leave one at a time and arrive in order, which makes the replay window a single number. A tag covers the sender's
 * boot count, so counters can start again.
 */
export class Sessions implements Sealer {
  /** Each node's `Session`. */
  private readonly states: Bytes;
  /** For each node, the greatest boot count, and under it the greatest counter, that has come with a valid tag. */
  private readonly boots: Column;
  private readonly counters: Column;
  /** For each neighbour, this node's clock less the neighbour's. */
  private readonly offsetsMs: Column;
  /** The counter of the last frame that this node sealed. */
  private counter = 0;
  /** The host's time at which this node's counters started from 0. */
  private epochMs: number;
  /** The strangers that the next HELLO carries a tag for. That tag is the challenge. */
  private readonly challenged: Column;
  /** The index in the neighbour list at which this frame's tags start. A broadcast in a crowd takes several frames. */
  private firstListed = 0;
  /** The index at which the next frame's tags start, or 0 if this frame is the broadcast's last. */
  private nextListed = 0;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
    readonly boot: BootCount,
  ) {
    this.states = allocateBytes(node.capacity);
    this.boots = allocateInts(node.capacity, 0);
    this.counters = allocateInts(node.capacity, 0);
    this.offsetsMs = allocateInts(node.capacity, 0);
    this.challenged = allocateShorts(CHALLENGES_PER_HELLO, NONE);
    this.epochMs = node.nowMs;
  }

  /** The clock that this node's counters follow. */
  private clockMs(): number {
    return (this.node.nowMs - this.epochMs) | 0;
  }

  isLive(id: number): boolean {
    return this.states[id] === Session.Live;
  }

  /** Whether `id` is muted or revoked, so that its frames are dropped unread. */
  isBarred(id: number): boolean {
    return this.states[id] > Session.Live;
  }

  isRevoked(id: number): boolean {
    return this.states[id] === Session.Revoked;
  }

  /** The least revoked id from `from` on, or `NONE`. */
  findRevoked(from: number): number {
    return find(this.states, Session.Revoked, from);
  }

  /** The greatest boot count that has come from `id` with a valid tag. */
  bootOf(id: number): number {
    return this.boots[id];
  }

  /** Whether `counter` is no later than one that `id` has already used under that boot count. */
  isUsed(id: number, counter: number): boolean {
    return counter <= this.counters[id];
  }

  /** Whether this node may have sealed a frame with this boot count and counter in the last `ECHO_MS`. */
  isOwnRecent(boot: number, counter: number): boolean {
    return boot === this.boot.current && counter <= this.counter && counter >= this.clockMs() - ECHO_MS;
  }

  /** What the clock of `neighbour` shows when this node's shows `nowMs`. */
  clockOf(neighbour: number, nowMs: number): number {
    return (nowMs - this.offsetsMs[neighbour]) | 0;
  }

  /** Whether a counter of `neighbour` is further than `limitMs` from what its clock should show now. */
  isSkewed(neighbour: number, counter: number, limitMs: number): boolean {
    const skewMs = (this.node.nowMs - counter - this.offsetsMs[neighbour]) | 0;
    return skewMs > limitMs || skewMs < -limitMs;
  }

  /** Moves the replay window of `id` up to a counter whose tag has verified. */
  noteCounter(id: number, counter: number): void {
    this.counters[id] = counter;
  }

  /** Records a boot count whose tag has verified. A new one ends the session, since that node has restarted. */
  noteBoot(id: number, boot: number): void {
    if (boot !== this.boots[id]) this.close(id, Session.None);
    this.boots[id] = boot;
  }

  /** Starts or renews a session with a node that has just answered a challenge, in a frame with this counter. */
  open(neighbour: number, counter: number): void {
    this.counters[neighbour] = counter;
    this.offsetsMs[neighbour] = (this.node.nowMs - counter) | 0;
    this.states[neighbour] = Session.Live;
    this.neighbours.add(neighbour);
  }

  /** Has the frames of a blocked neighbour dropped unread, until `unmute`. */
  mute(neighbour: number): void {
    this.states[neighbour] = Session.Muted;
  }

  /** Has a neighbour's frames read again. It must be in the neighbour list. */
  unmute(neighbour: number): void {
    this.states[neighbour] = Session.Live;
  }

  /** Ends any session with `id`, and allows no other. */
  revoke(id: number): void {
    this.close(id, Session.Revoked);
  }

  /** Ends a session, and with it every route through that neighbour. */
  private close(neighbour: number, state: Session): void {
    this.states[neighbour] = state;
    this.neighbours.remove(neighbour);
  }

  /**
   * Has the next HELLO challenge `stranger`.
   * When the list is full a stranger displaces another at random, so that forged HELLOs cannot keep one out.
   */
  challenge(stranger: number): void {
    if (find(this.challenged, stranger, 0) !== NONE) return;
    const free = find(this.challenged, NONE, 0);
    this.challenged[free === NONE ? this.node.entropy.below(CHALLENGES_PER_HELLO) : free] = stranger;
  }

  seal(frame: Bytes, end: number, to: number): number {
    const clockMs = this.clockMs();
    this.counter = clockMs > this.counter ? clockMs : this.counter + 1;
    write16(frame, SENDER_AT, this.node.id);
    write32(frame, COUNTER_AT, this.counter);
    if (to !== BROADCAST) return this.sealUnicast(frame, end, to);
    this.nextListed = 0;
    // A handshake is for one node, but that node's address is not yet to be trusted.
    if (frame[TYPE_AT] === MessageType.Handshake)
      return this.sealUnicast(frame, end, read16(frame, HANDSHAKE_TARGET_AT));
    return this.sealBroadcast(frame, end);
  }

  private sealUnicast(frame: Bytes, end: number, to: number): number {
    frame[FORMAT_AT] = Format.TaggedUnicast;
    this.node.keys.sign(to, Label.Link, this.boot.current, frame, 0, end, end);
    return end + TAG_BYTES;
  }

  /** Adds a tag for each neighbour, as far as they fit. A HELLO also has one for each stranger that it challenges. */
  private sealBroadcast(frame: Bytes, end: number): number {
    const ids = this.neighbours.ids;
    let total = this.neighbours.count;
    if (frame[TYPE_AT] === MessageType.Reply) total = this.appendChallenged(total);
    const room = divide(this.node.profile.frameBytes - end - 1, LISTED_ENTRY_BYTES);
    let count = total > this.firstListed ? total - this.firstListed : 0;
    if (count > room || count > MOST_LISTED) {
      count = room < MOST_LISTED ? room : MOST_LISTED;
      this.nextListed = this.firstListed + count;
    }
    const countAt = end + count * LISTED_ENTRY_BYTES;
    frame[FORMAT_AT] = Format.TaggedBroadcast;
    this.node.keys.signListed(Label.Link, this.boot.current, frame, end, ids, this.firstListed, count);
    frame[countAt] = count;
    for (let i = this.neighbours.count; i < total; i++) {
      if (i < this.firstListed + count) this.challenged[find(this.challenged, ids[i], 0)] = NONE;
      ids[i] = NONE;
    }
    // If this frame is abandoned, the next broadcast must start from the top.
    this.firstListed = 0;
    return countAt + 1;
  }

  /** Lends the end of the neighbour list to the strangers, for one call of `signListed`. Returns the list's length. */
  private appendChallenged(count: number): number {
    let total = count;
    for (let i = 0; i < CHALLENGES_PER_HELLO; i++) {
      const stranger = this.challenged[i];
      if (stranger === NONE) continue;
      if (this.states[stranger] === Session.None) {
        this.neighbours.ids[total] = stranger;
        total++;
      } else this.challenged[i] = NONE;
    }
    return total;
  }

  sent(to: number): boolean {
    if (to !== BROADCAST) return false;
    this.firstListed = this.nextListed;
    return this.nextListed > 0;
  }

  /**
   * Whether a failed frame gets another try. A needless search costs more than one quick try. A slow try stalls the
   * queue, so it is made only if the neighbour has been heard in the meantime.
   */
  shouldResend(to: number, failures: number, sinceMs: number): boolean {
    if (this.neighbours.count <= SPARSE_NEIGHBOURS) return failures <= SPARSE_RESENDS;
    const tookMs = (this.node.nowMs - sinceMs) | 0;
    return failures === 1 && (tookMs < CHEAP_RESEND_MS || !this.isSkewed(to, this.counters[to], tookMs));
  }

  /** Ends the sessions of silent neighbours, and takes a new boot count before the counter can overflow. */
  housekeep(): void {
    for (let i = this.neighbours.count - 1; i >= 0; i--) {
      const neighbour = this.neighbours.ids[i];
      if (this.isSkewed(neighbour, this.counters[neighbour], NEIGHBOUR_SILENCE_MS)) this.close(neighbour, Session.None);
    }
    if (this.counter > COUNTER_LIMIT) {
      this.boot.advance();
      this.epochMs = this.node.nowMs;
      this.counter = 0;
    }
    if (!this.boot.saved) this.boot.save();
  }
}
