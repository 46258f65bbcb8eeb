/** ESP-NOW as a node sees it: the peer table, the refusals, the send results, and the faults that real ones have. */
import { RadioStatus } from '../../platform/contract.js';
import type { Bytes, Radio } from '../../platform/contract.js';
import { copy } from '../../platform/memory.js';
import { MICROS_PER_MS } from '../event-loop.js';
import { accessPointAddress, readAddress, stationAddress } from './address.js';
import type { Frame } from './frame.js';
import { Station } from './station.js';
import type { Air, StationListener } from './station.js';

export interface RadioFaults {
  /** Every send is answered `Busy`, until the driver or the node restarts. */
  readonly busyUntilRestart: boolean;
  /** The chance that a send is refused at once, so that no result follows. */
  readonly refuseChance: number;
  /** The chance that a frame's send result never comes. */
  readonly loseResultChance: number;
  /** The chance that a send result comes `lateResultMs` late. Those behind it wait for it. */
  readonly lateResultChance: number;
  readonly lateResultMs: number;
  /** The radio sends from, and answers to, its access-point address in place of its station address. */
  readonly accessPointAddress: boolean;
  /** The chance that the radio sleeps through a frame, and so does not acknowledge it either. */
  readonly missChance: number;
  /** The chance that a frame is discarded after the radio has acknowledged it. */
  readonly discardChance: number;
}

const NO_FAULTS: RadioFaults = {
  busyUntilRestart: false,
  refuseChance: 0,
  loseResultChance: 0,
  lateResultChance: 0,
  lateResultMs: 1000,
  accessPointAddress: false,
  missChance: 0,
  discardChance: 0,
};

export interface DriverListener {
  heard(frame: Frame, addressed: boolean): void;
  /** Returns when the processor will have made a frame that the node sends. */
  prepare(frame: Frame): number;
  /** The node is never told of these two. */
  discarded(frame: Frame): void;
  unacknowledged(frame: Frame): void;
  sendResult(acknowledged: boolean): void;
}

const FREE = -1;

export class Driver implements Radio, StationListener {
  readonly station: Station;
  private faults = NO_FAULTS;
  private readonly peers: Float64Array;
  private restarts = 0;
  private lastResultMicros = -1;
  private nextMarked = false;
  private nextSource: number | undefined = undefined;

  constructor(
    private readonly node: number,
    private readonly air: Air,
    private readonly listener: DriverListener,
  ) {
    this.station = air.stations[node] = new Station(node, air, this);
    this.peers = new Float64Array(air.preset.radioPeers).fill(FREE);
  }

  /** Faults that are not named are switched off. */
  setFaults(faults: Partial<RadioFaults>): void {
    this.faults = { ...NO_FAULTS, ...faults };
    this.station.address = this.faults.accessPointAddress ? accessPointAddress(this.node) : stationAddress(this.node);
    this.station.missChance = this.faults.missChance;
  }

  /** The next frame handed to `send` is an attack's. It leaves from `source`, if there is one. */
  markAttack(source: number | undefined): void {
    this.nextMarked = true;
    this.nextSource = source;
  }

  send(addresses: Bytes, at: number, bytes: Bytes, length: number): RadioStatus {
    const { nextMarked, nextSource, station } = this;
    this.nextMarked = false;
    this.nextSource = undefined;
    if (!station.on || !(length >= 1 && length <= this.air.preset.frameBytes)) return RadioStatus.Refused;
    const destination = readAddress(addresses, at);
    if (!this.peers.includes(destination)) return RadioStatus.UnknownPeer;
    const frame = station.vacancy();
    if (frame === undefined || this.faults.busyUntilRestart) return RadioStatus.Busy;
    if (this.air.faultRandom.chance(this.faults.refuseChance)) return RadioStatus.Refused;
    // A node's own buffers are one frame long, and copying one whole is far quicker than a loop over part of it.
    if (bytes instanceof Uint8Array && bytes.length <= frame.bytes.length) frame.bytes.set(bytes);
    else copy(frame.bytes, 0, bytes, 0, length);
    frame.length = length;
    frame.source = nextSource ?? station.address;
    frame.destination = destination;
    frame.marked = nextMarked;
    frame.readyMicros = this.listener.prepare(frame);
    station.enqueue();
    return RadioStatus.Accepted;
  }

  addPeer(addresses: Bytes, at: number): boolean {
    const address = readAddress(addresses, at);
    return this.peers.includes(address) || this.replacePeer(FREE, address);
  }

  removePeer(addresses: Bytes, at: number): void {
    this.replacePeer(readAddress(addresses, at), FREE);
  }

  restart(): void {
    this.station.reset();
    this.peers.fill(FREE);
    this.restarts++;
    this.lastResultMicros = -1;
    if (this.faults.busyUntilRestart) this.faults = { ...this.faults, busyUntilRestart: false };
  }

  heard(frame: Frame, addressed: boolean): void {
    if (!this.air.faultRandom.chance(this.faults.discardChance)) this.listener.heard(frame, addressed);
    else if (addressed) this.listener.discarded(frame);
  }

  finished(frame: Frame, acknowledged: boolean): void {
    const { loop, faultRandom } = this.air;
    if (!acknowledged) this.listener.unacknowledged(frame);
    if (faultRandom.chance(this.faults.loseResultChance)) return;
    if (faultRandom.chance(this.faults.lateResultChance)) {
      const lateMicros = Math.round(this.faults.lateResultMs * MICROS_PER_MS);
      this.lastResultMicros = Math.max(this.lastResultMicros, loop.nowMicros + lateMicros);
    }
    if (this.lastResultMicros < loop.nowMicros) this.listener.sendResult(acknowledged);
    else this.reportLate(acknowledged);
  }

  private reportLate(acknowledged: boolean): void {
    const restarts = this.restarts;
    this.air.loop.at(this.lastResultMicros, (): void => {
      if (this.restarts === restarts) this.listener.sendResult(acknowledged);
    });
  }

  private replacePeer(old: number, address: number): boolean {
    const slot = this.peers.indexOf(old);
    if (slot >= 0) this.peers[slot] = address;
    return slot >= 0;
  }
}
