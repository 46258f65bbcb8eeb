/** Small `levee` meshes on the simulator, in which a test can also make any board speak as a captured one would. */
import { vi } from 'vitest';
import { NodeState } from '../../src/core/node-state.js';
import { MeshNode } from '../../src/core/node.js';
import { NodeEvent } from '../../src/core/outcomes.js';
import type { Drop, SendOption } from '../../src/core/outcomes.js';
import type { Profile } from '../../src/core/profile.js';
import { LeveeStack } from '../../src/core/stacks/levee.js';
import { TYPE_AT, messageEnd } from '../../src/core/wire/frame.js';
import type { MessageType } from '../../src/core/wire/frame.js';
import type { Host } from '../../src/platform/contract.js';
import { CPUS } from '../../src/sim/presets.js';
import type { Layout, NodePair } from '../../src/sim/scenario.js';
import { Simulation } from '../../src/sim/simulation.js';
import type { AirFrame } from '../../src/sim/simulation.js';
import { scenario } from '../sim/puppet.js';
import type { Settings } from '../sim/puppet.js';

export { attacker, flow } from '../sim/puppet.js';

const CAPACITY = 64;
export const NO_HARM = { forgedAccepted: 0, honestBlocked: 0, loops: 0, duplicates: 0 };

export const range = (count: number, from = 0) => Array.from({ length: count }, (_, i) => from + i);

/** Each node of each path hears the next, both ways. */
export function paths(...all: number[][]): Extract<Layout, { kind: 'links' }> {
  const links = all.flatMap((path) => path.slice(1).map((node, i): NodePair => [path[i], node]));
  return { kind: 'links', nodes: Math.max(...all.flat()) + 1, links, oneWay: [] };
}

export const chain = (nodes: number) => paths(range(nodes));
/** Node 0 hears all the others, which hear only it. */
export const star = (leaves: number) => paths(...range(leaves, 1).map((leaf) => [0, leaf]));

/** A frame without its link tags. */
export const untagged = (bytes: Uint8Array) => bytes.slice(0, messageEnd(bytes, bytes.length));

export interface MeshOptions extends Settings {
  readonly tables?: Partial<Profile>;
  /** Replaces parts of a node's host, at each boot. */
  readonly host?: (id: number, host: Host) => Partial<Host>;
  /** Sees each stack at each boot, before it runs. */
  readonly onBoot?: (stack: LeveeStack) => void;
}

export class Mesh extends Simulation {
  readonly air: AirFrame[];
  /** The running stack of each node that is not one of the scenario's attackers. */
  readonly stacks: LeveeStack[];
  readonly arrivals: { node: number; origin: number; payload: number[] }[];
  readonly events: { node: number; event: NodeEvent; subject: number; value: number }[];

  constructor(layout: Layout, { tables, host: replace, onBoot, ...settings }: MeshOptions = {}) {
    const air: Mesh['air'] = [];
    const stacks: Mesh['stacks'] = [];
    const arrivals: Mesh['arrivals'] = [];
    const events: Mesh['events'] = [];
    super(scenario(layout, { stack: 'levee', ...settings }), {
      cpu: { ...CPUS.ideal, tables: (nodes) => ({ ...CPUS.ideal.tables(nodes), capacity: CAPACITY, ...tables }) },
      onFrame: (frame) => void (frame.attempt === 1 && air.push(frame)),
      onDeliver: (node, origin, payload) => arrivals.push({ node, origin, payload: [...payload] }),
      stack: (node, profile, board, nowMs) => {
        const application: Host['application'] = {
          deliver: (...message) => board.application.deliver(...message),
          notify: (event, subject, value) => {
            events.push({ node, event, subject, value });
            board.application.notify(event, subject, value);
          },
        };
        const host = { ...board, application, ...replace?.(node, { ...board, application }) };
        stacks[node] = new LeveeStack(new NodeState(node, profile, host, nowMs), host);
        onBoot?.(stacks[node]);
        return new MeshNode(stacks[node]);
      },
    });
    this.air = air;
    this.stacks = stacks;
    this.arrivals = arrivals;
    this.events = events;
  }

  until(seconds: number) {
    this.advanceTo(seconds);
    return this;
  }

  /** Sends a message that no other equals, and returns whether it arrives within `seconds`. */
  reaches(from: number, to: number, seconds = 2, options?: SendOption) {
    const payload = Buffer.from(`${from} to ${to} at ${this.nowSeconds}`);
    const before = this.arrivals.length;
    this.send(from, to, payload, options);
    this.advanceBy(seconds);
    return this.arrivals.slice(before).some((got) => got.node === to && payload.equals(Buffer.from(got.payload)));
  }

  hop(node: number, destination: number) {
    return this.endpoint(node).nextHop(destination, this.clockMs(node));
  }

  knows(node: number, neighbour: number) {
    return this.stacks[node].neighbours.has(neighbour);
  }

  dropped(node: number, reason: Drop) {
    return this.endpoint(node).drops[reason];
  }

  /** What has been on the air, without the radio's retries. */
  frames(type: MessageType, transmitter?: number, sinceSeconds = 0) {
    return this.air.filter(
      (frame) =>
        frame.bytes[TYPE_AT] === type &&
        frame.transmitter === (transmitter ?? frame.transmitter) &&
        frame.atMicros >= sinceSeconds * 1e6,
    );
  }

  notified(node: number, event: NodeEvent) {
    return this.events.filter((entry) => entry.node === node && entry.event === event);
  }

  /** The levels that `node` has given `neighbour`, in order. */
  levels(node: number, neighbour: number) {
    const changes = this.notified(node, NodeEvent.TrustChanged);
    return changes.filter(({ subject }) => subject === neighbour).map(({ value }) => value);
  }

  /** Makes `node` send any untagged frame under its own name, with a valid link tag. */
  speak(node: number, to: number, message: Uint8Array) {
    const frame = new Uint8Array(this.profile.frameBytes);
    frame.set(message);
    this.stacks[node].node.nowMs = this.clockMs(node);
    this.stacks[node].transmitter.send(frame, message.length, to, node);
  }

  /** Until it reboots, `node` shows `edit` each untagged frame that it sends, to alter, or to drop by returning false. */
  intercept(node: number, edit: (message: Uint8Array, to: number) => boolean) {
    const { transmitter } = this.stacks[node];
    const send = transmitter.send.bind(transmitter);
    transmitter.send = (frame, end, to, owner) =>
      !edit((frame as Uint8Array).subarray(0, end), to) || send(frame, end, to, owner);
  }

  /** Until it reboots, `node` shows `hear` each untagged frame that its link accepts, before it serves it. */
  listen(node: number, hear: (message: Uint8Array, sender: number) => void) {
    const { guard, node: state } = this.stacks[node];
    const admit = guard.admit.bind(guard);
    guard.admit = () => {
      hear((state.frame as Uint8Array).slice(0, state.end), state.sender);
      return admit();
    };
  }
}

/** Runs `body` with one method of the product replaced, private or not. */
export function patched<T>(
  prototype: object,
  method: string,
  replacement: (...all: never[]) => unknown,
  body: () => T,
) {
  const spy = vi.spyOn(prototype as Record<string, typeof replacement>, method).mockImplementation(replacement);
  try {
    return body();
  } finally {
    spy.mockRestore();
  }
}
