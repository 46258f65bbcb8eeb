/**
 * The shared air, as each radio finds it: the frame that it is locked on, and how far its backoff has got.
 *
 * A frame costs one pass over the nodes that sense it, and touches none of their timers. It can only move a node's
 * turn later, so a node that wakes for its turn asks again.
 */
import { NONE } from '../../core/node-id.js';
import type { Random } from '../random.js';
import { DIFS_MICROS, EIFS_MICROS, SENSE_MICROS, SLOT_MICROS } from './timing.js';
import type { Topology } from './topology.js';

/** A frame survives one that starts later and is 10 dB weaker, as in ns-2. */
const CAPTURE_RATIO = 10;
const NO_BACKOFF = -1;

enum Access {
  Idle,
  Contending,
  /** Its turn comes before it can sense the frame that has just started, so it will transmit into it. */
  Committed,
}

export class Medium {
  /** The transmitter whose frame the node is reading, or `NONE` if what it is locked on cannot be read. */
  private readonly reading: Int32Array;
  private readonly lockedLoss: Float64Array;
  private readonly lockedFromMicros: Float64Array;
  private readonly lockedUntilMicros: Float64Array;
  /** When the air will have been idle for long enough that backoff slots count. */
  private readonly idleMicros: Float64Array;
  /** The slots left at `idleMicros`. */
  private readonly backoffSlots: Int32Array;
  private readonly access: Uint8Array;

  constructor(
    nodes: number,
    private readonly topology: Topology,
    private readonly loss: number,
    private readonly random: Random,
  ) {
    this.reading = new Int32Array(nodes).fill(NONE);
    this.lockedLoss = new Float64Array(nodes);
    this.lockedFromMicros = new Float64Array(nodes);
    this.lockedUntilMicros = new Float64Array(nodes).fill(-1);
    this.idleMicros = new Float64Array(nodes);
    this.backoffSlots = new Int32Array(nodes).fill(NO_BACKOFF);
    this.access = new Uint8Array(nodes);
  }

  /** Starts a backoff, which runs down whether or not the node has anything to send. */
  backOff(node: number, windowSlots: number, nowMicros: number): void {
    this.backoffSlots[node] = this.random.below(windowSlots);
    this.holdUntil(node, nowMicros + DIFS_MICROS);
  }

  /** Asks for a turn, and returns the earliest that it can come. On air that has long been idle, that is now. */
  contend(node: number, windowSlots: number, nowMicros: number): number {
    this.access[node] = Access.Contending;
    if (this.backoffSlots[node] === NO_BACKOFF)
      this.backoffSlots[node] = nowMicros < this.idleMicros[node] ? this.random.below(windowSlots) : 0;
    if (this.turnMicros(node) < nowMicros) {
      this.idleMicros[node] = nowMicros;
      this.backoffSlots[node] = 0;
    }
    return this.turnMicros(node);
  }

  /** The earliest that the turn of a contending node can come, as things stand. */
  turnMicros(node: number): number {
    if (this.access[node] === (Access.Committed as number)) return 0;
    return this.idleMicros[node] + this.backoffSlots[node] * SLOT_MICROS;
  }

  /** The node has taken its turn, or no longer wants it. */
  withdraw(node: number): void {
    this.access[node] = Access.Idle;
    this.backoffSlots[node] = NO_BACKOFF;
  }

  /**
   * Puts a frame on the air. Writes the nodes that start to read it into `readers`, and returns how many they are.
   * A frame that wants an ACK reserves the air for it (the NAV), which comes to the same wait as EIFS.
   */
  transmit(transmitter: number, nowMicros: number, endMicros: number, wantsAck: boolean, readers: number[]): number {
    const { reading, lockedLoss, lockedFromMicros, lockedUntilMicros } = this;
    const { readLoss, senseLoss } = this.topology;
    const { nodes, pathLoss } = this.topology.reach(transmitter, nowMicros);
    // Half duplex: it loses what it was reading, and whatever starts while it transmits.
    reading[transmitter] = NONE;
    lockedLoss[transmitter] = Infinity;
    lockedFromMicros[transmitter] = -1;
    lockedUntilMicros[transmitter] = Math.max(lockedUntilMicros[transmitter], endMicros);
    this.freeze(transmitter, nowMicros, endMicros + DIFS_MICROS);

    let count = 0;
    for (let i = 0; i < nodes.length; i++) {
      const loss = pathLoss[i];
      if (loss > senseLoss) continue;
      const node = nodes[i];
      let idleMicros = endMicros + EIFS_MICROS;
      // Of two frames that start in the same microsecond, the nearer arrives first.
      const arrivesFirst = lockedFromMicros[node] === nowMicros && loss * CAPTURE_RATIO <= lockedLoss[node];
      if (lockedUntilMicros[node] < nowMicros || arrivesFirst) {
        reading[node] = loss <= readLoss ? transmitter : NONE;
        lockedLoss[node] = loss;
        lockedFromMicros[node] = nowMicros;
        lockedUntilMicros[node] = endMicros;
        if (loss <= readLoss) {
          readers[count++] = node;
          if (!wantsAck) idleMicros = endMicros + DIFS_MICROS;
        }
      } else if (loss < lockedLoss[node] * CAPTURE_RATIO) {
        reading[node] = NONE;
        lockedFromMicros[node] = -1;
        if (endMicros > lockedUntilMicros[node]) {
          lockedLoss[node] = loss;
          lockedUntilMicros[node] = endMicros;
        }
        idleMicros = lockedUntilMicros[node] + EIFS_MICROS;
      }
      this.freeze(node, nowMicros, idleMicros);
    }
    return count;
  }

  /** Whether one of a frame's readers has it whole, now that it ends. */
  received(reader: number, transmitter: number, nowMicros: number): boolean {
    if (this.reading[reader] !== transmitter) return false;
    if (!this.random.chance(this.loss)) return true;
    this.holdUntil(reader, nowMicros + EIFS_MICROS);
    return false;
  }

  /** The air turns busy: takes the slots that have passed off the node's backoff, and holds the rest. */
  private freeze(node: number, nowMicros: number, untilMicros: number): void {
    const slots = this.backoffSlots[node];
    if (slots !== NO_BACKOFF) {
      const countedMicros = nowMicros + SENSE_MICROS - this.idleMicros[node];
      if (countedMicros <= slots * SLOT_MICROS) {
        if (countedMicros > 0) this.backoffSlots[node] = slots - Math.floor((countedMicros - 1) / SLOT_MICROS);
      } else if (this.access[node] === (Access.Idle as number)) this.backoffSlots[node] = NO_BACKOFF;
      else this.access[node] = Access.Committed;
    }
    this.holdUntil(node, untilMicros);
  }

  private holdUntil(node: number, untilMicros: number): void {
    if (untilMicros > this.idleMicros[node]) this.idleMicros[node] = untilMicros;
  }
}
