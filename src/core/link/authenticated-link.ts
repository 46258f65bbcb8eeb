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
  listedEnd,
  messageEnd,
} from '../wire/frame.js';
import { HELLO_END } from '../wire/link.js';
import type { Handshakes } from './handshakes.js';
import { Intake, dropAtLink } from './link.js';
import type { Link } from './link.js';
import type { Revocations } from './revocations.js';
import type { Sessions } from './sessions.js';

/** Whether a type of message is flooded. Only these and HELLOs may come as a broadcast. */
function isFlooded(type: number): boolean {
  return type === MessageType.Request || type === MessageType.Broadcast || type === MessageType.Revocation;
}

/**
 * The authenticated link passes a frame only if a live neighbour made it for this node just now. The cheap checks come
 * before the tag.
 */
export class AuthenticatedLink implements Link {
  constructor(
    private readonly node: NodeState,
    private readonly sessions: Sessions,
    private readonly handshakes: Handshakes,
    private readonly revocations: Revocations,
  ) {}

  accept(length: number): Intake {
    const node = this.node;
    const frame = node.frame;
    const sessions = this.sessions;
    node.sender = read16(frame, SENDER_AT);
    if (node.sender >= node.capacity || length <= MESSAGE_AT + TAG_BYTES) return this.dropUnreadable(length);
    if (sessions.isBarred(node.sender)) return dropAtLink(node, Drop.Blocked);
    if (!sessions.isLive(node.sender)) return this.acceptOther(length);
    if (frame[FORMAT_AT] !== Format.TaggedUnicast || frame[TYPE_AT] === MessageType.Handshake)
      return this.acceptListed(length);
    if (this.isReplayed()) return dropAtLink(node, Drop.Replayed);
    node.end = length - TAG_BYTES;
    if (!node.keys.verify(node.sender, Label.Link, sessions.bootOf(node.sender), frame, 0, node.end, node.end))
      return dropAtLink(node, Drop.Forged);
    return this.advance();
  }

  /** Judges a live neighbour's broadcast, which lists a tag for each receiver. */
  private acceptListed(length: number): Intake {
    const node = this.node;
    const frame = node.frame;
    const tags = frame[length - 1];
    node.end = listedEnd(length, tags);
    if (frame[FORMAT_AT] !== Format.TaggedBroadcast || node.end <= MESSAGE_AT || !isFlooded(frame[TYPE_AT]))
      return this.acceptOther(length);
    if (this.isReplayed()) return dropAtLink(node, Drop.Replayed);
    if (!node.keys.verifyListed(node.sender, Label.Link, this.sessions.bootOf(node.sender), frame, node.end, tags))
      return dropAtLink(node, Drop.Forged);
    if (this.advance() === Intake.Dropped) return Intake.Dropped;
    return frame[TYPE_AT] === MessageType.Revocation ? this.revocations.receive() : Intake.Passed;
  }

  /** Serves HELLOs and handshakes, which need no session, and finds the reason for dropping any other frame. */
  private acceptOther(length: number): Intake {
    const node = this.node;
    const frame = node.frame;
    const type = frame[TYPE_AT];
    node.end = messageEnd(frame, length);
    if (node.end === length || node.end <= MESSAGE_AT) return this.dropUnreadable(length);
    if (node.sender === node.id)
      return dropAtLink(
        node,
        node.end === HELLO_END && this.handshakes.hasNetworkTag() ? Drop.DuplicateId : Drop.Malformed,
      );
    if (frame[FORMAT_AT] === Format.TaggedUnicast)
      return type === MessageType.Handshake ? this.handshakes.receiveHandshake() : dropAtLink(node, Drop.Stranger);
    if (type === MessageType.Reply) return this.handshakes.receiveHello(frame[length - 1]);
    return dropAtLink(node, isFlooded(type) ? Drop.Stranger : Drop.UnknownType);
  }

  private isReplayed(): boolean {
    return this.sessions.isUsed(this.node.sender, this.sentAtMs());
  }

  /**
   * Moves the replay window up to the frame in hand, unless the frame was held back and is too old. It is called only
   * once the tag has verified, since a forger could give any counter.
   */
  private advance(): Intake {
    const counter = this.sentAtMs();
    if (this.sessions.isSkewed(this.node.sender, counter, MAX_SKEW_MS)) return dropAtLink(this.node, Drop.Replayed);
    this.sessions.noteCounter(this.node.sender, counter);
    return Intake.Passed;
  }

  private dropUnreadable(length: number): Intake {
    const foreign = length > 0 && this.node.frame[FORMAT_AT] >>> VERSION_SHIFT !== FRAME_VERSION;
    return dropAtLink(this.node, foreign ? Drop.Version : Drop.Malformed);
  }

  sentAtMs(): number {
    return read32(this.node.frame, COUNTER_AT);
  }

  clockOf(neighbour: number, nowMs: number): number {
    return this.sessions.clockOf(neighbour, nowMs);
  }

  tick(): void {
    if (this.node.isHousekeeping) {
      this.sessions.housekeep();
      this.revocations.housekeep();
    }
    this.handshakes.tick();
  }

  isRevoked(node: number): boolean {
    return this.sessions.isRevoked(node);
  }

  revoke(node: number, secret: Bytes): boolean {
    return this.revocations.release(node, secret, 0);
  }
}
