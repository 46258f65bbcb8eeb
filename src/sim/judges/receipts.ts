/** Counts the receipts that reach an honest node with a valid tag, in the name of a node that never sent them. */
import { Label, MESSAGE_AT, MessageType } from '../../core/wire/frame.js';
import { RECEIPT_END, RECEIPT_FROM_AT, RECEIPT_TAG_AT, RECEIPT_TO_AT } from '../../core/wire/trail.js';
import type { Keyring } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import type { EventLoop } from '../event-loop.js';
import type { Frame } from '../radio/frame.js';
import { messageName, typeOf } from './reading.js';
import { FRESH_MICROS, Recent } from './recent.js';
import type { Roster } from './roster.js';

/** Longer than a busy node's trail keeps the entry that a receipt needs. An older one counts as forged. */
const KEPT_MICROS = 100 * FRESH_MICROS;

function isReceipt(frame: Frame): boolean {
  return typeOf(frame) === MessageType.Receipt && frame.length >= RECEIPT_END;
}

export class ReceiptJudge {
  forgedReceipts = 0;
  private readonly sent: Recent<boolean>;

  constructor(
    loop: EventLoop,
    private readonly roster: Roster,
    private readonly keysOf: (node: number) => Keyring,
  ) {
    this.sent = new Recent(loop, KEPT_MICROS);
  }

  aired(frame: Frame): void {
    if (isReceipt(frame) && read16(frame.bytes, RECEIPT_FROM_AT) === frame.transmitter)
      this.sent.set(messageName(frame), true);
  }

  received(node: number, frame: Frame): void {
    const { bytes } = frame;
    if (!isReceipt(frame) || read16(bytes, RECEIPT_TO_AT) !== node || !this.roster.isHonest(node)) return;
    const from = read16(bytes, RECEIPT_FROM_AT);
    if (from >= this.roster.nodes || from === node || this.sent.get(messageName(frame))) return;
    if (this.keysOf(node).verify(from, Label.Receipt, 0, bytes, MESSAGE_AT, RECEIPT_TAG_AT, RECEIPT_TAG_AT))
      this.forgedReceipts++;
  }
}
