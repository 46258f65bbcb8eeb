/** A node with no protocol in it, whose every move a test makes. */
import { BROADCAST, NONE } from '../../src/core/node-id.js';
import { DROP_REASONS, SendResult, Trust } from '../../src/core/outcomes.js';
import { RadioStatus } from '../../src/platform/contract.js';
import type { Host } from '../../src/platform/contract.js';
import type { Orders, Rogue, RogueRadio } from '../../src/attacks/contract.js';
import { BROADCAST_ADDRESS, readAddress, stationAddress, writeAddress } from '../../src/sim/radio/address.js';
import type { Attacker, Flow, Layout, Scenario } from '../../src/sim/scenario.js';
import { Simulation } from '../../src/sim/simulation.js';
import type { AirFrame, SimulationOptions } from '../../src/sim/simulation.js';

export function addressBytes(address: number) {
  const bytes = new Uint8Array(6);
  writeAddress(bytes, 0, address);
  return bytes;
}

export class Puppet implements Rogue {
  readonly frame = new Uint8Array(1470);
  readonly source = new Uint8Array(6);
  readonly drops = new Int32Array(DROP_REASONS);
  readonly payloadBytes = 200;
  readonly received: { bytes: Uint8Array; source: number }[] = [];
  readonly overheard: Uint8Array[] = [];
  readonly fromTunnel: Uint8Array[] = [];
  readonly results: boolean[] = [];
  readonly routes = new Map<number, number>();
  readonly levels = new Map<number, Trust>();
  readonly calls: string[] = [];
  readonly ticksMs: number[] = [];
  dueMs: number;
  onReceive = (_bytes: Uint8Array) => {};
  onResult = () => {};
  onSend = (_to: number, _payload: Uint8Array) => SendResult.Accepted;

  constructor(
    readonly host: Host,
    nowMs: number,
    readonly rogueRadio?: RogueRadio,
    readonly orders?: Orders,
  ) {
    this.dueMs = (nowMs + 1000) | 0;
  }

  /** Sends to a node id or `BROADCAST`. */
  transmit(to: number, bytes: Uint8Array): RadioStatus {
    const address = addressBytes(to === BROADCAST ? BROADCAST_ADDRESS : stationAddress(to));
    this.host.radio.addPeer(address, 0);
    return this.host.radio.send(address, 0, bytes, bytes.length);
  }

  /** Sends a marked frame, from the address of node `as` if there is one. */
  attack(to: number, bytes: Uint8Array, as?: number) {
    this.rogueRadio!.markAttack(addressBytes(stationAddress(as ?? 0)), as === undefined ? NONE : 0);
    return this.transmit(to, bytes);
  }

  /** Sends the next frame as soon as the last is done. */
  saturate(send: () => void) {
    this.onResult = send;
    send();
  }

  receive(length: number) {
    const bytes = this.frame.slice(0, length);
    this.received.push({ bytes, source: readAddress(this.source, 0) });
    this.onReceive(bytes);
  }
  overhear(length: number) {
    this.overheard.push(this.frame.slice(0, length));
  }
  tunnelled(length: number) {
    this.fromTunnel.push(this.frame.slice(0, length));
  }
  sendResult(acknowledged: boolean) {
    this.results.push(acknowledged);
    this.onResult();
  }
  tick(nowMs: number) {
    this.ticksMs.push(nowMs);
    this.dueMs = (nowMs + 1000) | 0;
  }
  deadlineMs = () => this.dueMs;
  send = (to: number, payload: Uint8Array) => this.onSend(to, payload.slice());
  revoke(node: number, secret: Uint8Array) {
    this.calls.push(`revoke ${node}`);
    return this.host.keys.revokes(node, secret, 0);
  }
  start = () => void this.calls.push('start');
  stop = () => void this.calls.push('stop');
  nextHop = (destination: number) => this.routes.get(destination) ?? NONE;
  hopCount = () => 1;
  sequence = () => 0;
  trust = (neighbour: number) => this.levels.get(neighbour) ?? Trust.Normal;
}

export function line(nodes: number, spacingMetres = 200): Layout {
  return { kind: 'line', nodes, spacingMetres };
}

export function along(...metres: number[]): Layout {
  return { kind: 'positions', points: metres.map((x) => [x, 0]) };
}

export function flow(from: number, to: number, more: Partial<Flow> = {}): Flow {
  return { from, to, startSeconds: 1, stopSeconds: Infinity, perSecond: 1, bytes: 16, reliable: false, ...more };
}

export function attacker(node: number, more: Partial<Attacker> = {}): Attacker {
  return { node, attack: 'puppet', insider: true, perSecond: 1000, startSeconds: 0, stopSeconds: Infinity, ...more };
}

export type Settings = Partial<Omit<Scenario, 'radio'>> & { radio?: Partial<Scenario['radio']> };

export function scenario(layout: Layout, settings: Settings = {}): Scenario {
  const radio = { preset: 'espnow' as const, rangeMetres: 250, senseMetres: 550, loss: 0, ...settings.radio };
  const defaults = { seconds: 10, stack: 'aodv', seed: 1, cpu: 'ideal', clockStartMs: 0 };
  return { ...defaults, layout, flows: [], attackers: [], events: [], ...settings, radio };
}

/** A mesh 10 ms after its start. Attackers are puppets, and so is the rest unless `settings` names a stack. */
export function mesh(layout: Layout, settings: Settings = {}, options: SimulationOptions = {}) {
  const air: AirFrame[] = [];
  const sim = new Simulation(scenario(layout, settings), {
    stack: settings.stack === undefined ? (_id, _profile, host, nowMs) => new Puppet(host, nowMs) : undefined,
    attacks: { puppet: (_stack, _id, _profile, host, radio, orders, nowMs) => new Puppet(host, nowMs, radio, orders) },
    onFrame: (frame) => air.push(frame),
    ...options,
  });
  sim.advanceTo(0.01);
  return { sim, air, node: (id: number) => sim.endpoint(id) as Puppet };
}
