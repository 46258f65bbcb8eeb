/** `levee-mesh/sim`: a simulated mesh to test an application on. */
import type { z } from 'zod';
import type { App } from '../../src/api/contract.js';
import { Delivery } from '../../src/core/outcomes.js';
import type { Result } from '../../src/sim/result.js';
import { Simulation } from '../../src/sim/simulation.js';
import { count, quote } from '../input-error.js';
import { LIMITS } from '../simulate/scenario/limits.js';
import { composeScenario } from '../simulate/scenario/load.js';
import type { scenarioSchema } from '../simulate/scenario/schema.js';
import { receivedMessage } from './received.js';
import type { ReceivedMessage } from './received.js';

export type { ReceivedMessage, Result };

type Written = z.input<typeof scenarioSchema>;

/** What a scenario file holds. Only `layout` is needed. */
export type Scenario = Pick<Written, 'layout'> & Partial<Written>;

export interface SimulatedMesh {
  /** Ids run from 0 to one less than this. */
  readonly nodes: number;
  readonly nowSeconds: number;
  /** Starts `app` on these nodes now, in place of any other, and again at each of their boots. */
  run(nodes: number | readonly number[], app: App): void;
  /** Lets simulated time pass. Afterwards it throws the first thing that an application threw meanwhile. */
  advance(seconds: number): void;
  /** The same for applications that use promises, which go on at the simulated time at which they are resolved. */
  advanceAsync(seconds: number): Promise<void>;
  switchOff(node: number): void;
  switchOn(node: number): void;
  /** One second of silence, then a new start on the same flash. */
  reboot(node: number): void;
  /** Releases the secret that revokes `node` at the lowest-numbered honest node that is on. */
  revoke(node: number): void;
  /** Every message that has reached the node, over all its boots, whether or not it runs an application. */
  received(node: number): ReceivedMessage[];
  /** Each line that the node's application has given to `console.log` and its like, over all its boots. */
  logs(node: number): string[];
  /** The level at which the node's application drives a pin. Undefined if it does not, as when the node is off. */
  output(node: number, pin: number): boolean | undefined;
  /** Holds a pin at a level from outside, through reboots too. Until then it is high. */
  setInput(node: number, pin: number, high: boolean): void;
  /** What `levee sim --json` prints, for the time so far. Its counts of messages are those of the scenario's flows. */
  result(): Result;
}

/**
 * Lays out a mesh from a scenario, its file, or a built-in name. Each key of `changes` replaces the scenario's own.
 * The same scenario and seed always give the same run.
 */
export function simulate(scenario: Scenario | string, changes: Partial<Scenario> = {}): SimulatedMesh {
  const onDeliver = (node: number, from: number, payload: Uint8Array, how: Delivery): void => {
    const [claimed, broadcast] = [(how & Delivery.Claimed) !== 0, (how & Delivery.Broadcast) !== 0];
    inboxes[node].push(receivedMessage(from, claimed, broadcast, payload));
  };
  const simulation = new Simulation(composeScenario(scenario, changes), { onDeliver });
  const { nodes } = simulation;
  const inboxes = Array.from({ length: nodes }, (): ReceivedMessage[] => []);
  const known = (node: number): number => {
    if (Number.isInteger(node) && node >= 0 && node < nodes) return node;
    throw new RangeError(`There is no node ${quote(node)}. Ids run from 0 to ${nodes - 1}.`);
  };
  let isAdvancing = false;
  const checkAdvance = (seconds: number): void => {
    if (typeof seconds !== 'number' || !(seconds >= 0 && seconds <= LIMITS.seconds))
      throw new RangeError(`Cannot advance by ${quote(seconds)}. Give seconds, from 0 to ${count(LIMITS.seconds)}.`);
    if (isAdvancing) throw new Error('The mesh is still advancing. Write: await sim.advanceAsync(seconds)');
  };

  return {
    nodes,
    get nowSeconds(): number {
      return simulation.nowSeconds;
    },
    run(chosen: number | readonly number[], app: App): void {
      if (typeof app !== 'function') throw new TypeError('An application is a function: run(0, (mesh) => { ... }).');
      for (const node of [chosen].flat().map(known)) simulation.install(node, app);
    },
    advance(seconds: number): void {
      checkAdvance(seconds);
      simulation.advanceBy(seconds);
    },
    async advanceAsync(seconds: number): Promise<void> {
      checkAdvance(seconds);
      isAdvancing = true;
      await simulation.advanceAsync(seconds).finally((): boolean => (isAdvancing = false));
    },
    switchOff: (node: number): void => simulation.switchOff(known(node)),
    switchOn: (node: number): void => simulation.switchOn(known(node)),
    reboot: (node: number): void => simulation.reboot(known(node)),
    revoke(node: number): void {
      if (!simulation.revoke(known(node)))
        throw new Error(
          `Node ${node} was not revoked. That takes the stack levee, and another honest node that is on.`,
        );
    },
    received: (node: number): ReceivedMessage[] => [...inboxes[known(node)]],
    logs: (node: number): string[] => [...simulation.logs(known(node))],
    output: (node: number, pin: number): boolean | undefined => simulation.pins(known(node)).output(pin),
    setInput: (node: number, pin: number, high: boolean): void => simulation.pins(known(node)).hold(pin, high),
    result: (): Result => simulation.result(),
  };
}
