import { BROADCAST } from '../../core/node-id.js';
import {
  HOP_COUNT_AT,
  REPLY_DESTINATION_AT,
  REPLY_SEQUENCE_AT,
  REQUEST_ORIGINATOR_AT,
  REQUEST_ORIGINATOR_SEQUENCE_AT,
  isHello,
  readNode,
} from '../../core/wire/aodv.js';
import { DATA_PAYLOAD_AT, SEALED_PAYLOAD_AT } from '../../core/wire/data.js';
import {
  CHAIN_OFFSET,
  ENTRIES_OFFSET,
  PATH_ENTRY_BYTES,
  PATH_OFFSET,
  hasProof,
  proofAt,
} from '../../core/wire/discovery.js';
import { MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { copy, write32 } from '../../platform/memory.js';
import { Attack } from '../attack.js';

/** `tamper`: alters every data frame that it relays, and one field of most requests and replies. */
export class Tampering extends Attack {
  override intercept(frame: Bytes, end: number, to: number): boolean {
    const alteredEnd = this.alter(frame, end);
    if (alteredEnd > 0) this.voice.say(frame, alteredEnd, to, this.node.id);
    return alteredEnd > 0;
  }

  /** One that cannot join relays nothing, so it alters what it overhears and sends that in its sender's name. */
  override serve(): boolean {
    const node = this.node;
    if (this.dialect.joins) return true;
    const end = this.alter(node.frame, node.end);
    const to = node.frame[TYPE_AT] === MessageType.Request ? BROADCAST : this.heard.neighbour(node.sender);
    if (end > 0) this.voice.say(node.frame, end, to, node.sender);
    return false;
  }

  /** Returns the message's new end, or 0 if it is left alone. */
  protected alter(frame: Bytes, end: number): number {
    const type = frame[TYPE_AT];
    if (type === MessageType.Request) return this.alterRequest(frame, end);
    if (type === MessageType.Reply) return this.alterReply(frame, end);
    const at = type === MessageType.Data ? DATA_PAYLOAD_AT : SEALED_PAYLOAD_AT;
    if (!this.isTransit(frame) || end <= at) return 0;
    frame[at] ^= 0xff;
    return end;
  }

  /** One in four goes untouched, since a relay that spoils every search is in no route and sees no data. */
  private alterRequest(frame: Bytes, end: number): number {
    const originator = readNode(frame, REQUEST_ORIGINATOR_AT);
    const choice = this.node.entropy.below(4);
    if (originator === this.node.id || choice === 0) return 0;
    if (choice === 1) write32(frame, REQUEST_ORIGINATOR_SEQUENCE_AT, this.heard.fresher(originator));
    else if (!hasProof(frame, end)) frame[HOP_COUNT_AT] = 0;
    else if (choice === 2 && frame[HOP_COUNT_AT] > 1) return this.shortenList(frame, end);
    else frame[proofAt(frame) + CHAIN_OFFSET] ^= 0xff;
    return end;
  }

  /** Leaves the originator and the last relay, with a hop count to match, so that only the chain can show it. */
  private shortenList(frame: Bytes, end: number): number {
    const secondAt = proofAt(frame) + ENTRIES_OFFSET + PATH_ENTRY_BYTES;
    if (end < secondAt + 2 * PATH_ENTRY_BYTES) return 0;
    copy(frame, secondAt, frame, end - PATH_ENTRY_BYTES, PATH_ENTRY_BYTES);
    frame[proofAt(frame) + PATH_OFFSET + 1] = 2 * PATH_ENTRY_BYTES;
    frame[HOP_COUNT_AT] = 1;
    return secondAt + PATH_ENTRY_BYTES;
  }

  /** Where tags would show the change, half go untouched for the same reason. */
  private alterReply(frame: Bytes, end: number): number {
    const destination = readNode(frame, REPLY_DESTINATION_AT);
    const choice = this.node.entropy.below(this.dialect.paths === undefined ? 2 : 4);
    if (isHello(frame) || destination === this.node.id || choice > 1) return 0;
    if (choice === 0) frame[HOP_COUNT_AT] = 0;
    else write32(frame, REPLY_SEQUENCE_AT, this.heard.fresher(destination));
    return end;
  }
}
