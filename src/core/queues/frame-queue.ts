import type { Bytes, Column, Slots } from '../../platform/contract.js';
import {
  allocateBytes,
  allocateInts,
  allocateShorts,
  allocateSlots,
  find,
  findLeast,
  load,
  store,
} from '../../platform/memory.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';

/** A rank is a priority in its top bits and a turn below them. The least goes first. */
const PRIORITY_SHIFT = 24;
const TURN_MASK = (1 << PRIORITY_SHIFT) - 1;
const TURN_REBASE = 1 << (PRIORITY_SHIFT - 2);
/** The rank of a free slot, which comes after every other. */
const FREE = 0x7fffffff;

/**
 * The frames that wait for the radio. Each belongs to a share: a share's frames leave in order, and shares of one
 * priority take turns. A subclass says what the shares are and who gets room.
 */
export abstract class FrameQueue {
  count = 0;
  /** How many frames each share has here. */
  readonly backlogs: Bytes;
  protected readonly ranks: Column;
  /** The share of each slot's frame, or `NONE` for a free slot. */
  protected readonly shares: Column;
  /** For each slot, the neighbour on whose account its frame goes, or this node. */
  protected readonly owners: Column;
  private readonly slots: Slots;
  private readonly hops: Column;
  /** The turn that is being served. A new frame's turn is this plus its share's backlog. */
  private turn = 0;

  constructor(
    protected readonly node: NodeState,
    shareCount: number,
  ) {
    const size = node.profile.queueFrames;
    this.backlogs = allocateBytes(shareCount);
    this.ranks = allocateInts(size, FREE);
    this.shares = allocateInts(size, NONE);
    this.owners = allocateShorts(size, NONE);
    this.slots = allocateSlots(size, node.profile.frameBytes);
    this.hops = allocateShorts(size, NONE);
  }

  protected abstract shareOf(frame: Bytes, owner: number): number;
  /** A share's priority, of which 0 is the most urgent. */
  protected abstract priorityOf(share: number): number;
  /** Returns a slot for the frame, freeing one if need be, or `NONE` to have it dropped. */
  protected abstract makeRoom(frame: Bytes, owner: number, share: number): number;

  /** Queues a copy of a frame. Returns false if there is no room, and counts the drop. */
  add(frame: Bytes, end: number, to: number, owner: number): boolean {
    const share = this.shareOf(frame, owner);
    const slot = this.makeRoom(frame, owner, share);
    if (slot === NONE) {
      this.node.drop(Drop.QueueFull);
      return false;
    }
    store(this.slots, slot, frame, end);
    this.hops[slot] = to;
    this.owners[slot] = owner;
    this.shares[slot] = share;
    this.backlogs[share]++;
    this.ranks[slot] = (this.priorityOf(share) << PRIORITY_SHIFT) + this.turn + this.backlogs[share];
    this.count++;
    return true;
  }

  /** The first slot from `from` on that holds a frame for `hop`, or `NONE`. */
  findFor(hop: number, from: number): number {
    return find(this.hops, hop, from);
  }

  /** Makes the frame whose turn it is the frame in hand, and returns its next hop. */
  takeFirst(): number {
    const slot = findLeast(this.ranks);
    const hop = this.hops[slot];
    const turn = this.ranks[slot] & TURN_MASK;
    this.turn = turn > this.turn ? turn : this.turn + 1;
    this.take(slot);
    if (this.count === 0) this.turn = 0;
    else if (this.turn > 2 * TURN_REBASE) this.rebase();
    return hop;
  }

  /** Makes a slot's frame the frame in hand, with its owner as the sender. */
  take(slot: number): void {
    this.node.end = load(this.slots, slot, this.node.frame);
    this.node.sender = this.owners[slot];
    this.release(slot);
  }

  protected freeSlot(): number {
    return find(this.ranks, FREE, 0);
  }

  protected release(slot: number): void {
    this.backlogs[this.shares[slot]]--;
    this.ranks[slot] = FREE;
    this.shares[slot] = NONE;
    this.hops[slot] = NONE;
    this.count--;
  }

  /** Lowers all turns before they can overflow. Only a queue that has not been empty for hours needs it. */
  private rebase(): void {
    this.turn -= TURN_REBASE;
    for (let slot = 0; slot < this.node.profile.queueFrames; slot++) {
      if (this.ranks[slot] !== FREE && (this.ranks[slot] & TURN_MASK) >= TURN_REBASE) this.ranks[slot] -= TURN_REBASE;
    }
  }
}
