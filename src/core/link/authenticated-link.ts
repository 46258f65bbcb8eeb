import { TAG_BYTES } from '../../platform/contract.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, read32 } from '../../platform/memory.js';
import { MAX_SKEW_MS } from '../limits.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import {
  COUNTER_AT,
  FORMAT_AT,
  FRAME_VERSION,
  Format,
  Label,
  MESSAGE_AT,
  MessageType,
  SENDER_AT,
  TYPE_AT,
  VERSION_SHIFT,
  messageEnd,
} from '../wire/frame.js';
import { HELLO_END } from '../wire/link.js';
import type { Handshakes } from './handshakes.js';
import type { Link } from './link.js';
import type { Revocations } from './revocations.js';
import { Session } from './sessions.js';
import type { Sessions } from './sessions.js';

/** Passes a frame only if a live neighbour made it for this node just now. The cheap checks come before the tag. */
export class AuthenticatedLink implements Link {
  constructor(
    private readonly node: NodeState,
    private readonly sessions: Sessions,
    private readonly handshakes: Handshakes,
    private readonly revocations: Revocations,
  ) {}

  /** @hot */
  accept(length: number): boolean {
    const node = this.node;
    const frame = node.frame;
    const sessions = this.sessions;
    const sender = read16(frame, SENDER_AT);
    if (sender >= node.capacity || length <= MESSAGE_AT + TAG_BYTES) return this.dropUnreadable(length);
    if (sessions.states[sender] > Session.Live) return node.drop(Drop.Blocked);
    node.sender = sender;
    if (frame[FORMAT_AT] !== Format.TaggedUnicast || frame[TYPE_AT] === MessageType.Handshake)
      return this.acceptOther(length);
    if (!this.isNew()) return false;
    node.end = length - TAG_BYTES;
    return node.keys.verify(sender, Label.Link, sessions.boots[sender], frame, 0, node.end, node.end)
      ? this.advance()
      : node.drop(Drop.Forged);
  }

  /** @warm */
  private acceptOther(length: number): boolean {
    const node = this.node;
    const frame = node.frame;
    const type = frame[TYPE_AT];
    node.end = messageEnd(frame, length);
    if (node.end === length || node.end <= MESSAGE_AT) return this.dropUnreadable(length);
    if (node.sender === node.id)
      return node.drop(node.end === HELLO_END && this.handshakes.isMembers() ? Drop.DuplicateId : Drop.Malformed);
    if (frame[FORMAT_AT] === Format.TaggedUnicast) return this.handshakes.receiveHandshake();
    if (type === MessageType.Reply) return this.handshakes.receiveHello(frame[length - 1]);
    if (type !== MessageType.Request && type !== MessageType.Broadcast && type !== MessageType.Revocation)
      return node.drop(Drop.UnknownType);
    if (!this.isNew()) return false;
    if (
      !node.keys.verifyListed(
        node.sender,
        Label.Link,
        this.sessions.boots[node.sender],
        frame,
        node.end,
        frame[length - 1],
      )
    ) {
      return node.drop(Drop.Forged);
    }
    this.advance();
    return type !== MessageType.Revocation || this.revocations.receive();
  }

  /** @hot */
  private isNew(): boolean {
    const node = this.node;
    const counter = this.sentAtMs();
    if (this.sessions.states[node.sender] !== Session.Live) return node.drop(Drop.Stranger);
    return (
      (counter > this.sessions.counters[node.sender] && !this.sessions.isSkewed(node.sender, counter, MAX_SKEW_MS)) ||
      node.drop(Drop.Replayed)
    );
  }

  /**
   * The replay window moves only once the tag has verified.
   * @hot
   */
  private advance(): boolean {
    this.sessions.counters[this.node.sender] = this.sentAtMs();
    return true;
  }

  /** @apart */
  private dropUnreadable(length: number): boolean {
    const foreign = length > 0 && this.node.frame[FORMAT_AT] >>> VERSION_SHIFT !== FRAME_VERSION;
    return this.node.drop(foreign ? Drop.Version : Drop.Malformed);
  }

  sentAtMs(): number {
    return read32(this.node.frame, COUNTER_AT);
  }

  clockOf(neighbour: number, nowMs: number): number {
    return (nowMs - this.sessions.offsetsMs[neighbour]) | 0;
  }

  /** @warm */
  tick(): void {
    if (this.node.beating) {
      this.sessions.beat();
      this.revocations.beat();
    }
    this.handshakes.tick();
  }

  isRevoked(node: number): boolean {
    return this.sessions.states[node] === Session.Revoked;
  }

  revoke(node: number, secret: Bytes): boolean {
    return this.revocations.release(node, secret, 0);
  }
}
