/** Checks the promises that must hold at every moment. Like the judges, it sees the air, the applications and the views. */
import { NONE } from '../../../src/core/node-id.js';
import { Delivery, Trust } from '../../../src/core/outcomes.js';
import { MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { REVOKED_NODE_AT } from '../../../src/core/wire/link.js';
import { read16 } from '../../../src/platform/memory.js';
import type { View } from '../../../src/sim/judges/roster.js';
import type { Attacker } from '../../../src/sim/scenario.js';
import { Simulation } from '../../../src/sim/simulation.js';
import type { AirFrame, SimulationOptions } from '../../../src/sim/simulation.js';
import { breaches } from '../../../tools/simulate/matrix/matrix.js';
import { FloodMeter } from './flood-meter.js';
import { LOOK_SECONDS } from './limits.js';
import type { Plan } from './plan.js';

export interface Breach {
  /** One of the judges' counters, or of the storm's own checks. docs/testing.md describes the storms. */
  readonly check: string;
  readonly atSeconds: number;
  readonly detail: string;
}

export class Watch {
  readonly sim: Simulation;
  /** The first breach of each check. */
  readonly breaches = new Map<string, Breach>();
  /** By honest node, the ids whose revocation it has passed on, and so has heard of. */
  readonly revoked: Set<number>[];
  private readonly outsiders: number[];
  private readonly meters = new WeakMap<View, FloodMeter>();

  constructor(
    private readonly plan: Plan,
    options: SimulationOptions,
  ) {
    this.revoked = plan.honest.map((): Set<number> => new Set());
    this.outsiders = plan.scenario.attackers.flatMap(({ node, insider }: Attacker): number[] =>
      insider ? [] : [node],
    );
    this.sim = new Simulation(plan.scenario, {
      ...options,
      onFrame: (frame: AirFrame): void => {
        this.aired(frame);
        options.onFrame?.(frame);
      },
      onDeliver: (node: number, origin: number, payload: Uint8Array, how: Delivery): void => {
        this.delivered(node, origin, payload, how);
        options.onDeliver?.(node, origin, payload, how);
      },
    });
  }

  fail(check: string, detail: string): void {
    if (!this.breaches.has(check)) this.breaches.set(check, { check, atSeconds: this.sim.nowSeconds, detail });
  }

  advanceTo(seconds: number): void {
    const { sim } = this;
    for (let next = Math.floor(sim.nowSeconds / LOOK_SECONDS) + 1; next * LOOK_SECONDS <= seconds; next++) {
      sim.advanceTo(next * LOOK_SECONDS);
      for (const counter of breaches(sim.result())) this.fail(counter, 'the judges counted one');
      for (const node of this.plan.honest) this.look(node);
    }
    sim.advanceTo(seconds);
  }

  private look(node: number): void {
    const view = this.sim.view(node);
    if (view === undefined) return;
    const nowMs = this.sim.clockMs(node);
    for (let id = 0; id < this.sim.nodes; id++) {
      const hop = view.nextHop(id, nowMs);
      const level = view.trust(id);
      if (this.outsiders.includes(hop) || (this.outsiders.includes(id) && (hop !== NONE || level !== Trust.Normal)))
        this.fail('outsider', `${node} has next hop ${hop} and level ${level} for ${id}`);
      if (this.plan.honest.includes(id) && level !== Trust.Normal) this.fail('framed', `${node} has lowered ${id}`);
      if (this.revoked[node].has(hop) || (this.revoked[node].has(id) && level !== Trust.Blocked))
        this.fail('revoked', `${node} has next hop ${hop} and level ${level} for ${id}`);
    }
  }

  private aired(frame: AirFrame): void {
    const { transmitter: node, bytes } = frame;
    const view = frame.attempt === 1 && this.plan.honest.includes(node) ? this.sim.view(node) : undefined;
    if (view === undefined) return;
    const type: MessageType = bytes[TYPE_AT];
    if (type === MessageType.Revocation) this.revoked[node].add(read16(bytes, REVOKED_NODE_AT));
    if (type !== MessageType.Request) return;
    const meter = this.meters.get(view) ?? new FloodMeter();
    this.meters.set(view, meter);
    const share = meter.charge(frame);
    if (share !== undefined) this.fail('flood', `${node} relays too many requests for ${share}`);
  }

  private delivered(node: number, origin: number, payload: Uint8Array, how: Delivery): void {
    if (!this.plan.honest.includes(node)) return;
    if (this.revoked[node].has(origin)) this.fail('revoked', `${node} took a message from ${origin}`);
    // The judges leave broadcasts out, since an insider may give one any origin. A storm's holds its sender's id.
    const isFalse = (how & Delivery.Broadcast) !== 0 && (payload.length !== 1 || payload[0] !== origin);
    if (isFalse && this.outsiders.length === this.plan.scenario.attackers.length)
      this.fail('outsider', `${node} took a broadcast that ${origin} never sent`);
  }
}
