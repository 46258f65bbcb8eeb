import type { Column } from '../../platform/contract.js';
import { allocateInts, read16, read32 } from '../../platform/memory.js';
import type { RefusedFlows } from '../guard/refused-flows.js';
import { WINDOW_MESSAGES } from '../limits.js';
import type { Sessions } from '../link/sessions.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import type { Receipts } from '../routing/attested/receipts.js';
import type { Trail } from '../routing/attested/trail.js';
import {
  ASK_FLAG,
  DATA_BOOT_AT,
  DATA_FLAGS_AT,
  DATA_NUMBER_AT,
  DATA_ORIGIN_AT,
  FIRST_HOP_AT,
  SEALED_PAYLOAD_AT,
  TRACE_FLAG,
  sealedPayloadEnd,
} from '../wire/data.js';
import { Label } from '../wire/frame.js';
import { Verdict } from '../wire/trail.js';

/** A replay window with every bit set. */
const ALL_SEEN = -1;

/** The inbox hands each message to the application at most once, unaltered, and with its true origin. */
export class Inbox {
  /** Each origin's latest boot count, the highest number under that, and a bit for it and each of the 31 before. */
  private readonly boots: Column;
  private readonly highest: Column;
  private readonly windows: Column;

  constructor(
    private readonly node: NodeState,
    private readonly boot: number,
    private readonly sessions: Sessions,
    private readonly trail: Trail,
    private readonly receipts: Receipts,
    private readonly refusedFlows: RefusedFlows,
  ) {
    this.boots = allocateInts(node.capacity, 0);
    this.highest = allocateInts(node.capacity, 0);
    this.windows = allocateInts(node.capacity, ALL_SEEN);
  }

  /** Serves the data frame in hand, which is addressed to this node. */
  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const origin = read16(frame, DATA_ORIGIN_AT);
    const tagAt = sealedPayloadEnd(frame, node.end);
    if (origin >= node.capacity || origin === node.id || tagAt < SEALED_PAYLOAD_AT) node.drop(Drop.Malformed);
    else if (this.sessions.isRevoked(origin)) node.drop(Drop.Blocked);
    else if (!node.keys.verify(origin, Label.Data, this.boot, frame, DATA_ORIGIN_AT, tagAt, tagAt))
      node.drop(Drop.Forged);
    else this.deliver(origin, tagAt);
  }

  /** Hands on the verified message in hand unless it is a repeat, and gives any receipt that is owed. */
  private deliver(origin: number, tagAt: number): void {
    const node = this.node;
    const frame = node.frame;
    const digest = this.trail.digestOf(frame, node.end);
    this.trail.record(digest, node.sender, node.id, node.id);
    if (!this.markSeen(origin, read32(frame, DATA_BOOT_AT), read32(frame, DATA_NUMBER_AT))) node.drop(Drop.Replayed);
    else if (
      (frame[DATA_FLAGS_AT] & TRACE_FLAG) === 0 &&
      !node.recipient.take(origin, SEALED_PAYLOAD_AT, tagAt, frame[DATA_FLAGS_AT])
    ) {
      if (origin === node.sender) this.refusedFlows.add(origin, node.id);
      else this.receipts.issue(Verdict.Unwanted, read16(frame, FIRST_HOP_AT), digest, origin);
      return;
    }
    if ((frame[DATA_FLAGS_AT] & ASK_FLAG) !== 0)
      this.receipts.issue(Verdict.Delivered, origin, digest, this.windows[origin]);
  }

  /** Records a message in the replay window. Returns false if it was seen before, or is too old to tell. */
  private markSeen(origin: number, boot: number, number: number): boolean {
    const ahead = (number - this.highest[origin]) | 0;
    if (boot < this.boots[origin]) return false;
    if (boot > this.boots[origin]) this.windows[origin] = ALL_SEEN;
    else if (ahead > 0) this.windows[origin] = ahead < WINDOW_MESSAGES ? (this.windows[origin] << ahead) | 1 : 1;
    else {
      if (ahead <= -WINDOW_MESSAGES || (this.windows[origin] & (1 << -ahead)) !== 0) return false;
      this.windows[origin] |= 1 << -ahead;
      return true;
    }
    this.boots[origin] = boot;
    this.highest[origin] = number;
    return true;
  }
}
