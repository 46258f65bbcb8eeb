/** Follows each message from its application, over the air, to the other application or to where it was lost. */
import { FRAGMENT_BYTES } from '../../core/limits.js';
import { NONE } from '../../core/node-id.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../../core/wire/data.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import { COUNT_SHIFT, FRAGMENT_AT, INDEX_MASK, KIND_AT, Kind, PLACE_AT } from '../../core/wire/transfer.js';
import type { Bytes } from '../../platform/contract.js';
import { read16 } from '../../platform/memory.js';
import { MICROS_PER_MS, MICROS_PER_SECOND } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import type { Frame } from '../radio/frame.js';
import { DROP_REASONS, worstFlowRatio } from '../result.js';
import type { DropReason, FlowResult, Result } from '../result.js';
import type { Flow } from '../scenario.js';
import { isData, isTransfer, payloadAt, payloadEnd } from './reading.js';
import { FRESH_MICROS } from './recent.js';
import { pairKey } from './roster.js';
import type { Roster } from './roster.js';
import { Stream } from './stream.js';
import type { Message } from './stream.js';

export enum Arrival {
  First,
  Again,
  /** Its origin never sent these bytes to this node. */
  Unknown,
}

interface Tally {
  readonly flow: Flow;
  readonly stream: Stream;
  sent: number;
  delivered: number;
  firstSentMicros: number;
  firstDelayMicros: number;
  /** When each message was sent, refused ones too, since the latest that has arrived. */
  unansweredMicros: number[];
  longestGapMicros: number;
}

type Figures = Pick<
  Result,
  | 'sent'
  | 'delivered'
  | 'deliveryRatio'
  | 'worstFlowRatio'
  | 'duplicates'
  | 'meanDelayMs'
  | 'firstPacketDelayMs'
  | 'drops'
  | 'flows'
>;

export function ratio(dividend: number, divisor: number): number | null {
  return divisor > 0 ? dividend / divisor : null;
}

function extraKey(from: number, to: number, bytes: Bytes, at: number, length: number): string {
  return `${from} ${to} ${Array.from({ length }, (_: unknown, i: number): number => bytes[at + i]).join()}`;
}

export class DeliveryJudge {
  deliveredBytes = 0;
  private duplicates = 0;
  private delayMicros = 0;
  private readonly tallies: Tally[];
  /** By source and destination, then by size. Flows that are alike in all three share a stream. */
  private readonly streams = new Map<number, Map<number, Stream>>();
  /** Messages that no node ever took. */
  private readonly unsent = { refused: 0, nodeOff: 0 };
  /** For each message sent from outside the flows: how many copies are still due. */
  private readonly extras = new Map<string, number>();
  private readonly offMicros = new Map<number, number[]>();

  constructor(
    private readonly loop: EventLoop,
    private readonly roster: Roster,
    flows: readonly Flow[],
  ) {
    this.tallies = flows.map((flow: Flow): Tally => {
      const bySize = this.streams.get(pairKey(flow.from, flow.to)) ?? new Map<number, Stream>();
      const stream = bySize.get(flow.bytes) ?? new Stream(flow.from, flow.to, flow.bytes);
      this.streams.set(pairKey(flow.from, flow.to), bySize.set(flow.bytes, stream));
      return {
        flow,
        stream,
        sent: 0,
        delivered: 0,
        firstSentMicros: 0,
        firstDelayMicros: 0,
        unansweredMicros: [],
        longestGapMicros: 0,
      };
    });
  }

  /** The payload of the flow's next message. Call `sent` once it has been offered to the source. */
  nextPayload(flow: number): Uint8Array {
    return this.tallies[flow].stream.nextPayload();
  }

  sent(flow: number, accepted: boolean): void {
    const tally = this.tallies[flow];
    const { from, to } = tally.flow;
    const now = this.loop.nowMicros;
    if (tally.sent++ === 0) tally.firstSentMicros = now;
    tally.unansweredMicros.push(now);
    if (accepted) {
      const fate = this.roster.nextHop(from, to) === NONE ? 'noRoute' : 'lostAtSource';
      tally.stream.messages.push({ flow, sentMicros: now, delivered: false, holder: from, heldMicros: now, fate });
    } else this.unsent[this.roster.view(from) === undefined ? 'nodeOff' : 'refused']++;
  }

  sentExtra(from: number, to: number, payload: Uint8Array): void {
    const key = extraKey(from, to, payload, 0, payload.length);
    this.extras.set(key, (this.extras.get(key) ?? 0) + 1);
  }

  /** A node is about to be handed a frame that was addressed to it. */
  reached(node: number, frame: Frame): void {
    const message = this.carriedBy(frame);
    if (message === undefined) return;
    const destination = this.tallies[message.flow].flow.to;
    message.holder = node;
    message.heldMicros = this.loop.nowMicros;
    if (node === destination) message.fate = 'lostAtDestination';
    else if (this.roster.isAttacking(node, message.heldMicros) || frame.marked) message.fate = 'attacker';
    else if (frame.bytes[HOP_LIMIT_AT] <= (frame.bytes[TYPE_AT] === MessageType.SealedData ? 0 : 1))
      message.fate = 'hopLimit';
    else message.fate = this.roster.nextHop(node, destination) === NONE ? 'noRouteAtRelay' : 'lostAtRelay';
  }

  /** A frame got no further. That says nothing of a message that the next node has, and only the ACK was lost. */
  lost(frame: Frame, fate: 'linkFailed' | 'radioFault' | 'overloaded'): void {
    const message = this.carriedBy(frame);
    if (message?.holder !== frame.transmitter) return;
    message.fate = frame.marked ? 'attacker' : fate;
    message.heldMicros = this.loop.nowMicros;
  }

  arrived(node: number, origin: number, bytes: Bytes, at: number, length: number): Arrival {
    const message = this.streams.get(pairKey(origin, node))?.get(length)?.matching(bytes, at);
    if (message === undefined || message.delivered) {
      const key = this.extras.size > 0 ? extraKey(origin, node, bytes, at, length) : '';
      const due = this.extras.get(key);
      if (due === undefined && message === undefined) return Arrival.Unknown;
      if (due) this.extras.set(key, due - 1);
      else this.duplicates++;
      return due ? Arrival.First : Arrival.Again;
    }
    const tally = this.tallies[message.flow];
    message.delivered = true;
    if (tally.delivered++ === 0) tally.firstDelayMicros = this.loop.nowMicros - tally.firstSentMicros;
    tally.longestGapMicros = this.gapMicrosOf(tally);
    tally.unansweredMicros = tally.unansweredMicros.filter(
      (sentMicros: number): boolean => sentMicros > message.sentMicros,
    );
    this.delayMicros += this.loop.nowMicros - message.sentMicros;
    this.deliveredBytes += length;
    return Arrival.First;
  }

  /** The flow's longest gap, if the present one were to end now. */
  private gapMicrosOf({ unansweredMicros, longestGapMicros }: Tally): number {
    return Math.max(longestGapMicros, this.loop.nowMicros - (unansweredMicros.at(0) ?? Infinity));
  }

  switchedOff(node: number): void {
    this.offMicros.set(node, [...(this.offMicros.get(node) ?? []), this.loop.nowMicros]);
  }

  figures(): Figures {
    const sum = (term: (tally: Tally) => number): number =>
      this.tallies.reduce((total: number, tally: Tally): number => total + term(tally), 0);
    const sent = sum((tally: Tally): number => tally.sent);
    const delivered = sum((tally: Tally): number => tally.delivered);
    const flows = this.tallies.map((tally: Tally): FlowResult => ({
      from: tally.flow.from,
      to: tally.flow.to,
      sent: tally.sent,
      delivered: tally.delivered,
      longestGapSeconds: this.gapMicrosOf(tally) / MICROS_PER_SECOND,
    }));
    return {
      sent,
      delivered,
      deliveryRatio: ratio(delivered, sent),
      worstFlowRatio: worstFlowRatio(flows),
      duplicates: this.duplicates,
      meanDelayMs: ratio(this.delayMicros / MICROS_PER_MS, delivered),
      firstPacketDelayMs: ratio(
        sum((tally: Tally): number => tally.firstDelayMicros) / MICROS_PER_MS,
        sum((tally: Tally): number => Math.min(tally.delivered, 1)),
      ),
      drops: this.drops(),
      flows,
    };
  }

  private drops(): Record<DropReason, number> {
    const drops = {} as Record<DropReason, number>;
    for (const reason of DROP_REASONS) drops[reason] = 0;
    Object.assign(drops, this.unsent);
    for (const bySize of this.streams.values())
      for (const stream of bySize.values())
        for (const message of stream.messages) if (!message.delivered) drops[this.reasonFor(message)]++;
    return drops;
  }

  /** A node may have held a message for a while, so the end of its power or of the run soon after takes the blame. */
  private reasonFor({ fate, holder, heldMicros }: Message): DropReason {
    if (fate !== 'noRoute' && fate !== 'lostAtSource' && fate !== 'lostAtRelay' && fate !== 'noRouteAtRelay')
      return fate;
    const soonAfter = (atMicros: number): boolean => atMicros >= heldMicros && atMicros - heldMicros < FRESH_MICROS;
    if (this.offMicros.get(holder)?.some(soonAfter)) return 'nodeOff';
    return soonAfter(this.loop.nowMicros) ? 'inFlight' : fate;
  }

  private carriedBy(frame: Frame): Message | undefined {
    if (!isData(frame)) return undefined;
    const at = payloadAt(frame);
    const key = pairKey(read16(frame.bytes, DATA_ORIGIN_AT), read16(frame.bytes, DATA_DESTINATION_AT));
    const bySize = this.streams.get(key);
    if (!isTransfer(frame)) return bySize?.get(payloadEnd(frame) - at)?.named(frame.bytes, at);
    // Only its first fragment names an acknowledged message, so that is the one followed.
    const place = frame.bytes[at + PLACE_AT];
    if (frame.bytes[at + KIND_AT] >= (Kind.Query as number) || (place & INDEX_MASK) !== 0) return undefined;
    const count = place >>> COUNT_SHIFT;
    for (const [bytes, stream] of bySize ?? []) {
      const fits =
        count === 1 ? bytes === payloadEnd(frame) - at - FRAGMENT_AT : Math.ceil(bytes / FRAGMENT_BYTES) === count;
      if (fits) return stream.named(frame.bytes, at + FRAGMENT_AT);
    }
    return undefined;
  }
}
