import { TAG_BYTES } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateInts, copy, read16, read32, write32 } from '../../platform/memory.js';
import { DATA_HOP_LIMIT } from '../limits.js';
import type { NodeState } from '../node-state.js';
import { SendOption } from '../outcomes.js';
import type { AttestedRoutes } from '../routing/attested/routes.js';
import {
  ASK_FLAG,
  COPIES_FLAG,
  DATA_BOOT_AT,
  DATA_DESTINATION_AT,
  DATA_FLAGS_AT,
  DATA_NUMBER_AT,
  DATA_ORIGIN_AT,
  SEALED_PAYLOAD_AT,
  TRACE_FLAG,
  TRANSFER_FLAG,
  writeDataHead,
} from '../wire/data.js';
import { HOP_LIMIT_AT, Label, MessageType } from '../wire/frame.js';

/** Stands in place of the boot count in a message that has not left yet. */
const UNSEALED = 0;

/**
 * The envelopes wrap this node's messages under `levee`. The end-to-end tag covers both ends' boot counts and a number
 * for each destination.
 */
export class Envelopes {
  /** For each destination, the number of the last message sealed for it. */
  private readonly numbers: Column;

  constructor(
    private readonly node: NodeState,
    private readonly boot: number,
    private readonly routes: AttestedRoutes,
  ) {
    this.numbers = allocateInts(node.capacity, 0);
  }

  /**
   * Writes a message into the transmit buffer, and returns its end. The tag must wait until the destination has
   * attested itself.
   */
  write(to: number, payload: Bytes, length: number, options: SendOption): number {
    const txBuffer = this.node.txBuffer;
    writeDataHead(txBuffer, MessageType.SealedData, this.node.id, to);
    txBuffer[HOP_LIMIT_AT] = DATA_HOP_LIMIT;
    txBuffer[DATA_FLAGS_AT] = (options & SendOption.Copies) === 0 ? 0 : COPIES_FLAG;
    if ((options & SendOption.Trace) !== 0) txBuffer[DATA_FLAGS_AT] |= TRACE_FLAG | ASK_FLAG;
    if ((options & SendOption.Transfer) !== 0) txBuffer[DATA_FLAGS_AT] |= TRANSFER_FLAG;
    write32(txBuffer, DATA_BOOT_AT, UNSEALED);
    copy(txBuffer, SEALED_PAYLOAD_AT, payload, 0, length);
    return SEALED_PAYLOAD_AT + length + TAG_BYTES;
  }

  /**
   * Numbers and tags a message that is about to leave. One that has left before keeps its tag, because a destination
   * that has restarted since may already have had it.
   */
  seal(frame: Bytes, end: number, ask: boolean): void {
    if (read32(frame, DATA_BOOT_AT) !== UNSEALED) return;
    const to = read16(frame, DATA_DESTINATION_AT);
    this.numbers[to] = (this.numbers[to] + 1) | 0;
    if (ask) frame[DATA_FLAGS_AT] |= ASK_FLAG;
    write32(frame, DATA_NUMBER_AT, this.numbers[to]);
    write32(frame, DATA_BOOT_AT, this.boot);
    this.node.keys.sign(to, Label.Data, this.routes.boots[to], frame, DATA_ORIGIN_AT, end - TAG_BYTES, end - TAG_BYTES);
  }
}
