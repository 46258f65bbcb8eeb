import type { Bytes, Column } from '../../platform/contract.js';
import { read16, write16, write32 } from '../../platform/memory.js';
import { ALLOWED_HELLO_LOSS, HELLO_INTERVAL_MS } from '../limits.js';
import { BROADCAST } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { Drop } from '../outcomes.js';
import { isHello } from '../wire/aodv.js';
import { COUNTER_AT, FORMAT_AT, FRAME_VERSION, Format, MESSAGE_AT, SENDER_AT, VERSION_SHIFT } from '../wire/frame.js';
import { isWellFormed } from '../wire/well-formed.js';
import type { AddressBook } from './address-book.js';
import { Intake, dropAtLink } from './link.js';
import type { Link, Outgoing, Sealer } from './link.js';
import type { Neighbours } from './neighbours.js';

/** How long a neighbour may be silent before it is lost. */
const SILENCE_MS = ALLOWED_HELLO_LOSS * HELLO_INTERVAL_MS;

/** The link that RFC 3561 and the papers assume: a frame is from whoever it says. */
export class OpenLink implements Link, Sealer {
  /** Whether anything but a HELLO has been broadcast since the owner of the HELLO timer last cleared this. */
  hasBroadcast = false;
  /** For each node, when it is lost unless it is heard again. */
  private readonly lostAtMs: Column;

  constructor(
    private readonly node: NodeState,
    private readonly book: AddressBook,
    private readonly neighbours: Neighbours,
    private readonly outgoing: Outgoing | undefined,
  ) {
    this.lostAtMs = node.allocateTimes(node.capacity);
  }

  accept(length: number): Intake {
    const node = this.node;
    const frame = node.frame;
    if (length <= MESSAGE_AT || length > node.profile.frameBytes) return dropAtLink(node, Drop.Malformed);
    const format = frame[FORMAT_AT];
    if (format >>> VERSION_SHIFT !== FRAME_VERSION) return dropAtLink(node, Drop.Version);
    if (format !== Format.OpenUnicast && format !== Format.OpenBroadcast) return dropAtLink(node, Drop.Malformed);
    const sender = read16(frame, SENDER_AT);
    if (sender >= node.capacity || sender === node.id || !isWellFormed(frame, length, node.capacity)) {
      return dropAtLink(node, Drop.Malformed);
    }
    node.sender = sender;
    node.end = length;
    this.book.learn(sender);
    this.lostAtMs[sender] = node.after(SILENCE_MS);
    return Intake.Passed;
  }

  sentAtMs(): number {
    return this.node.nowMs;
  }

  clockOf(_neighbour: number, nowMs: number): number {
    return nowMs;
  }

  seal(frame: Bytes, end: number, to: number): number {
    frame[FORMAT_AT] = to === BROADCAST ? Format.OpenBroadcast : Format.OpenUnicast;
    write16(frame, SENDER_AT, this.node.id);
    write32(frame, COUNTER_AT, 0);
    if (to === BROADCAST && !isHello(frame)) this.hasBroadcast = true;
    return this.outgoing === undefined ? end : this.outgoing.finish(frame, end);
  }

  /** Counts the radio's acknowledgement as a sign of life, as good as a HELLO (RFC 3561 section 6.10). */
  sent(to: number): boolean {
    if (to !== BROADCAST) this.lostAtMs[to] = this.node.after(SILENCE_MS);
    return false;
  }

  /** Removes each neighbour that has sent HELLOs and then fallen silent (RFC 3561 section 6.9). */
  tick(): void {
    if (!this.node.isHousekeeping) return;
    for (let i = this.neighbours.count - 1; i >= 0; i--) {
      const neighbour = this.neighbours.ids[i];
      if (this.node.until(this.lostAtMs[neighbour]) === 0) this.neighbours.remove(neighbour);
    }
  }

  shouldResend(): boolean {
    return false;
  }

  isRevoked(): boolean {
    return false;
  }

  revoke(): boolean {
    return false;
  }
}
