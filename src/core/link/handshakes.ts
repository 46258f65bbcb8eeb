import { NETWORK_KEY } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, read16, read32, write16, write32 } from '../../platform/memory.js';
import { allocateBuckets, spend, sweepBuckets } from '../buckets.js';
import {
  HELLO_JITTER_MS,
  CROWD_NEIGHBOURS,
  HANDSHAKE_BURST_MS,
  HANDSHAKE_COST_MS,
  HELLO_GAP_MS,
  MAX_SKEW_MS,
  NEIGHBOUR_SILENCE_MS,
  RESYNC_SKEW_MS,
  STRAY_HELLOS,
} from '../limits.js';
import { BROADCAST } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { Extension, REPLY_END, writeExtension, writeReply } from '../wire/aodv.js';
import { COUNTER_AT, Label, MESSAGE_AT, MessageType, TYPE_AT } from '../wire/frame.js';
import {
  ECHO_BOOT_AT,
  ECHO_COUNTER_AT,
  HANDSHAKE_ANSWER_AT,
  HANDSHAKE_BOOT_AT,
  HANDSHAKE_END,
  HANDSHAKE_TARGET_AT,
  HELLO_BOOT_AT,
  HELLO_END,
  HELLO_PRESSURE_AT,
  HELLO_REVOKED_AT,
  HELLO_TAG_AT,
} from '../wire/link.js';
import type { AddressBook } from './address-book.js';
import { Intake, dropAtLink } from './link.js';
import type { Neighbours } from './neighbours.js';
import type { Pressure } from './pressure.js';
import type { Revocations } from './revocations.js';
import type { Sessions } from './sessions.js';
import type { Transmitter } from './transmitter.js';

/**
 * The handshakes send HELLOs, and turn a stranger into a neighbour in three steps.
 *
 * 1. B hears a HELLO of A under the network key, and adds a tag for A to its own next HELLO: the challenge.
 * 2. A echoes that HELLO's boot count and counter in a handshake. B now knows that A is there, and hears B.
 * 3. B echoes the handshake, and A knows the same.
 *
 * A boot count and a counter never repeat together, so they serve as the nonce and no random source is trusted.
 */
export class Handshakes {
  /** For each node, a leaky bucket that limits the handshakes sent to it. */
  private readonly buckets: Column;
  /** For each node, how many HELLOs in a row have come from an address other than the one on file. */
  private readonly strays: Bytes;
  /** Whether a HELLO is to go as soon as `quietUntilMs` has come. */
  private isHelloOwed = false;
  /** Whether this second has no HELLO. In a crowd, every other second has none. */
  private skipsHello = false;
  /** The earliest time for the next HELLO. */
  private quietUntilMs: number;

  constructor(
    private readonly node: NodeState,
    private readonly sessions: Sessions,
    private readonly neighbours: Neighbours,
    private readonly book: AddressBook,
    private readonly revocations: Revocations,
    private readonly pressure: Pressure,
    private readonly transmitter: Transmitter,
  ) {
    this.buckets = allocateBuckets(node, node.capacity);
    this.strays = allocateBytes(node.capacity);
    this.quietUntilMs = node.nowMs;
  }

  tick(): void {
    const node = this.node;
    if (node.isHousekeeping) {
      sweepBuckets(node, this.buckets, node.capacity);
      this.pressure.housekeep();
      this.skipsHello = !this.skipsHello && this.neighbours.count >= CROWD_NEIGHBOURS;
      if (!this.skipsHello) this.isHelloOwed = true;
    }
    if (!this.isHelloOwed || !node.isDueElseArm(this.quietUntilMs)) return;
    this.isHelloOwed = false;
    this.quietUntilMs = node.after(HELLO_GAP_MS);
    if (this.sessions.boot.saved) this.sendHello();
  }

  private sendHello(): void {
    const node = this.node;
    writeReply(node.txBuffer, node.id, 0, node.id, NEIGHBOUR_SILENCE_MS);
    writeExtension(node.txBuffer, REPLY_END, Extension.Membership, HELLO_END - HELLO_BOOT_AT);
    write32(node.txBuffer, HELLO_BOOT_AT, this.sessions.boot.current);
    write32(node.txBuffer, HELLO_REVOKED_AT, this.revocations.summary);
    node.txBuffer[HELLO_PRESSURE_AT] = this.pressure.level;
    node.keys.sign(NETWORK_KEY, Label.Hello, node.id, node.txBuffer, MESSAGE_AT, HELLO_TAG_AT, HELLO_TAG_AT);
    this.transmitter.sendOneHop(HELLO_END, BROADCAST, node.id);
  }

  /** Serves the HELLO in hand, which ends with `tags` tags. Only a fresh one from a live neighbour is passed on. */
  receiveHello(tags: number): Intake {
    const node = this.node;
    const sessions = this.sessions;
    const sender = node.sender;
    if (node.end !== HELLO_END) return dropAtLink(node, Drop.Malformed);
    const boot = read32(node.frame, HELLO_BOOT_AT);
    const counter = read32(node.frame, COUNTER_AT);
    const rebooted = boot > sessions.bootOf(sender);
    if (!node.keys.verifyListed(sender, Label.Link, boot, node.frame, HELLO_END, tags)) {
      if (sessions.isLive(sender) && !rebooted) return dropAtLink(node, Drop.Forged);
      return this.noticeStranger(tags);
    }
    if (!rebooted && (boot < sessions.bootOf(sender) || sessions.isUsed(sender, counter)))
      return dropAtLink(node, Drop.Replayed);
    sessions.noteBoot(sender, boot);
    sessions.noteCounter(sender, counter);
    const live = sessions.isLive(sender);
    if (this.book.matches(sender)) this.strays[sender] = 0;
    else if (this.strays[sender] < STRAY_HELLOS) this.strays[sender]++;
    if (!live || this.strays[sender] === STRAY_HELLOS || sessions.isSkewed(sender, counter, RESYNC_SKEW_MS))
      this.echo(boot, counter, 1);
    if (!live || sessions.isSkewed(sender, counter, MAX_SKEW_MS)) return Intake.Consumed;
    this.pressure.heard(node.frame[HELLO_PRESSURE_AT]);
    this.revocations.compare(read32(node.frame, HELLO_REVOKED_AT));
    return Intake.Passed;
  }

  /** Whether the HELLO in hand was made under the network key. */
  hasNetworkTag(): boolean {
    const node = this.node;
    return node.keys.verify(NETWORK_KEY, Label.Hello, node.sender, node.frame, MESSAGE_AT, HELLO_TAG_AT, HELLO_TAG_AT);
  }

  /**
   * Serves a HELLO that has no tag for this node. Every member has the network key, so that key's tag proves no name,
   * and the sender earns a challenge and nothing else.
   */
  private noticeStranger(tags: number): Intake {
    const node = this.node;
    if (!this.hasNetworkTag()) return dropAtLink(node, Drop.Forged);
    this.sessions.challenge(node.sender);
    // A node that knows nobody has just started, and is worth a hurry even in a crowd.
    if (tags > 0 && this.neighbours.count >= CROWD_NEIGHBOURS) return Intake.Consumed;
    if (!this.isHelloOwed) {
      // Every node that heard this stranger will send a HELLO early, so each waits a random moment.
      this.quietUntilMs = node.after(node.until(this.quietUntilMs) + node.entropy.below(HELLO_JITTER_MS));
      node.armTimer(this.quietUntilMs);
    }
    this.isHelloOwed = true;
    return Intake.Consumed;
  }

  /** Serves the handshake in hand, which goes no further than the link. */
  receiveHandshake(): Intake {
    const node = this.node;
    const frame = node.frame;
    const sessions = this.sessions;
    const sender = node.sender;
    if (node.end !== HANDSHAKE_END) return dropAtLink(node, Drop.Malformed);
    if (read16(frame, HANDSHAKE_TARGET_AT) !== node.id) return Intake.Consumed;
    const boot = read32(frame, HANDSHAKE_BOOT_AT);
    const counter = read32(frame, COUNTER_AT);
    if (!node.keys.verify(sender, Label.Link, boot, frame, 0, HANDSHAKE_END, HANDSHAKE_END))
      return dropAtLink(node, Drop.Forged);
    const fresh = sessions.isOwnRecent(read32(frame, ECHO_BOOT_AT), read32(frame, ECHO_COUNTER_AT));
    if (!fresh || (boot === sessions.bootOf(sender) && sessions.isUsed(sender, counter)))
      return dropAtLink(node, Drop.Replayed);
    sessions.noteBoot(sender, boot);
    if (!sessions.isLive(sender) || this.strays[sender] === STRAY_HELLOS) this.book.learn(sender);
    this.strays[sender] = 0;
    sessions.open(sender, counter);
    if (frame[HANDSHAKE_ANSWER_AT] !== 0) this.echo(boot, counter, 0);
    return Intake.Consumed;
  }

  /** Sends a handshake that echoes the frame in hand. `wantsAnswer` is 1 in step 2 above, and 0 in step 3. */
  private echo(boot: number, counter: number, wantsAnswer: number): void {
    const node = this.node;
    if (!this.sessions.boot.saved || !spend(node, this.buckets, node.sender, HANDSHAKE_COST_MS, HANDSHAKE_BURST_MS))
      return;
    node.txBuffer[TYPE_AT] = MessageType.Handshake;
    node.txBuffer[HANDSHAKE_ANSWER_AT] = wantsAnswer;
    write16(node.txBuffer, HANDSHAKE_TARGET_AT, node.sender);
    write32(node.txBuffer, HANDSHAKE_BOOT_AT, this.sessions.boot.current);
    write32(node.txBuffer, ECHO_BOOT_AT, boot);
    write32(node.txBuffer, ECHO_COUNTER_AT, counter);
    // The answer waits a moment, because one HELLO challenges several nodes, which may not hear each other.
    if (wantsAnswer === 1) this.transmitter.stagger();
    this.transmitter.sendOneHop(HANDSHAKE_END, BROADCAST, node.sender);
  }
}
