/** A simulated mesh on which every node runs a recorder through the public API. */
import type { Data, Mesh as Api, MeshEvent, Message, Outcome } from '../../../src/api/contract.js';
import type { Simulation } from '../../../src/sim/simulation.js';

export const numbered = (serial: number, bytes: number) => `${serial}:`.padEnd(bytes, String(serial % 10));

export class Recorder {
  /** Each node's API, as of its latest boot. */
  readonly apis: Api[] = [];
  readonly inboxes: Message[][] = [];
  readonly events: MeshEvent[][] = [];

  constructor(readonly simulation: Simulation) {
    for (let node = 0; node < simulation.nodes; node++) {
      this.inboxes.push([]);
      this.events.push([]);
      simulation.install(node, (api) => {
        this.apis[node] = api;
        api.onMessage((message) => this.inboxes[node].push(message));
        api.onEvent((event) => this.events[node].push(event));
      });
    }
  }

  /** The outcomes fill in as time passes. */
  post(from: number, to: number, data: Data) {
    const outcomes: Outcome[] = [];
    const status = this.apis[from].send(to, data, { onOutcome: (outcome) => outcomes.push(outcome) });
    return { data, status, outcomes };
  }

  texts(node: number) {
    return this.inboxes[node].map(({ text }) => text);
  }

  copies(node: number, text: Data) {
    return this.texts(node).filter((one) => one === text).length;
  }
}
