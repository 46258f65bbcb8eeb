import { addressAt } from '../../core/link/address-book.js';
import { BROADCAST, NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { FifoQueue } from '../../core/queues/fifo-queue.js';
import { SENDER_AT } from '../../core/wire/frame.js';
import { TAG_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, write16 } from '../../platform/memory.js';
import type { Dialect } from '../dialects/dialect.js';
import { RESULT_TIMEOUT_MS, RETRY_MS } from '../limits.js';
import type { Hearsay } from './hearsay.js';
import { Pace } from './pace.js';
import type { Tap } from './tap.js';

/** The attack's own queue to the radio. Every frame that leaves it is marked and paced, and sealed as it leaves. */
export class Voice {
  /** The neighbour that the last frame went to in the rogue's own name, or `NONE`. */
  ownHop = NONE;
  /** A frame's owner is the id whose address it leaves from, complemented if the frame goes as it is. */
  private readonly queue: FifoQueue;
  private readonly pace: Pace;
  private resultDueMs = 0;

  constructor(
    private readonly node: NodeState,
    private readonly heard: Hearsay,
    private readonly dialect: Dialect,
    private readonly tap: Tap,
  ) {
    this.queue = new FifoQueue(node);
    this.pace = new Pace(node);
  }

  /** The name that the rogue uses as its own towards `to`. One that cannot join borrows a neighbour's, or has `NONE`. */
  ownName(to: number): number {
    return this.dialect.joins ? this.node.id : this.heard.neighbour(to);
  }

  /** Sends a message under the name and the address of `name`. */
  say(frame: Bytes, end: number, to: number, name: number): void {
    const speaker = name === this.node.id ? this.ownName(to) : name;
    this.sayFrom(frame, end, to, speaker, speaker);
  }

  /** Sends a message under one node's name and another's address. Nothing goes to or from `NONE`. */
  sayFrom(frame: Bytes, end: number, to: number, name: number, address: number): void {
    if (to === NONE || to === this.node.id || name === NONE) return;
    // An overheard message may leave no room for a tag.
    if (this.dialect.authenticated && end + TAG_BYTES > this.node.profile.frameBytes) return;
    write16(frame, SENDER_AT, name);
    this.queue.add(frame, end, to, address);
  }

  /** Hands every radio in range a frame as it is, header and tags included. */
  repeat(frame: Bytes, length: number, address: number): void {
    this.queue.add(frame, length, BROADCAST, ~address);
  }

  isSilent(): boolean {
    return this.queue.count === 0;
  }

  /** Whether a frame could go now. If not, a tick or a send result will follow. */
  isReady(): boolean {
    if (this.tap.attackPending && this.node.isDueElseArm(this.resultDueMs)) this.tap.restart();
    return !this.tap.attackPending && this.pace.allows();
  }

  /** Sends the first frame in the queue, which takes the place of the frame in hand. */
  speak(): void {
    const node = this.node;
    const to = this.queue.takeFirst();
    const verbatim = node.sender < 0;
    const address = verbatim ? ~node.sender : node.sender;
    const length = verbatim ? node.end : this.dialect.seal(node.frame, node.end, to);
    this.ownHop = to !== BROADCAST && read16(node.frame, SENDER_AT) === node.id ? to : NONE;
    this.pace.spend();
    this.tap.sendAttack(node.frame, length, addressAt(to), address === node.id ? NONE : addressAt(address));
    this.resultDueMs = node.after(RESULT_TIMEOUT_MS);
    if (!this.tap.attackPending) node.armTimer(node.after(RETRY_MS));
  }

  start(bursts: boolean): void {
    this.pace.start(this.heard.orders.perSecond, bursts);
  }

  stop(): void {
    while (this.queue.count > 0) this.queue.takeFirst();
  }
}
