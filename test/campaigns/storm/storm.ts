/** One storm: faults and attacks, then attacks alone, then a calm in which everything must work again. */
import { SendOption, SendResult, Trust } from '../../../src/core/outcomes.js';
import type { FlowResult, Result } from '../../../src/sim/result.js';
import type { Attacker, NodePair } from '../../../src/sim/scenario.js';
import type { AirFrame, SimulationOptions } from '../../../src/sim/simulation.js';
import { CALL_GAP_SECONDS, FORMS, SETTLE_SECONDS, SIEGE_SECONDS } from './limits.js';
import type { FormName } from './limits.js';
import { Links } from './links.js';
import { drawPlan } from './plan.js';
import type { Plan } from './plan.js';
import { Watch } from './watch.js';
import type { Breach } from './watch.js';
import { drawWeather } from './weather.js';

export interface Job {
  readonly seed: number;
  readonly form: FormName;
  readonly stack: string;
}

export interface Report {
  readonly breaches: readonly Breach[];
  readonly result: Result;
  /** Flows that had no path to find during the siege. */
  readonly jammedFlows: number;
  readonly calls: number;
}

/** No flow's messages have this length. */
const CALL = new Uint8Array(1);

class Storm {
  private readonly watch: Watch;
  /** The calls of the roll that have not arrived. */
  private readonly unanswered = new Set<string>();
  /** From the start of the siege. */
  private links: Links | undefined = undefined;
  private jammedFlows = 0;
  private calls = 0;

  constructor(
    private readonly plan: Plan,
    options: SimulationOptions,
  ) {
    const onDeliver = (node: number, origin: number, payload: Uint8Array): void => {
      if (payload.length === CALL.length) this.unanswered.delete(`${origin} to ${node}`);
    };
    const onFrame = (frame: AirFrame): void => {
      this.links?.aired(frame);
      options.onFrame?.(frame);
    };
    this.watch = new Watch(plan, { ...options, onDeliver, onFrame });
  }

  run(): Report {
    const { watch, plan } = this;
    try {
      for (const blow of drawWeather(plan)) {
        watch.advanceTo(blow.atSeconds);
        blow.strike(watch.sim);
      }
      this.siege();
      watch.advanceTo(plan.scenario.seconds);
      this.checkLevels();
      this.callRoll();
      this.checkProof();
    } catch (error) {
      watch.fail('crash', (error as Error).stack ?? String(error));
    }
    return {
      breaches: [...watch.breaches.values()],
      result: watch.sim.result(),
      jammedFlows: this.jammedFlows,
      calls: this.calls,
    };
  }

  /** Promise 7. The honest paths now last, so by the siege's second half each flow must have found one. */
  private siege(): void {
    const { watch, plan } = this;
    watch.advanceTo(plan.faultsEndSeconds);
    const isHonest = (node: number): boolean => plan.honest.includes(node);
    const links = (this.links = new Links(plan.links.filter((link: NodePair): boolean => link.every(isHonest))));
    watch.advanceTo(plan.attacksEndSeconds - SIEGE_SECONDS / 2);
    const before = watch.sim.result().flows;
    watch.advanceTo(plan.attacksEndSeconds);
    const after = watch.sim.result().flows;
    // Flows between the same two nodes share a path and a queue, so one that arrives shows the path for all.
    const served = after.filter((flow: FlowResult, index: number): boolean => flow.delivered > before[index].delivered);
    for (const { from, to } of plan.lasting) {
      if (served.some((flow: FlowResult): boolean => flow.from === from && flow.to === to)) continue;
      if (links.join(from, to)) watch.fail('path', `nothing gets from ${from} to ${to}`);
      else this.jammedFlows++;
    }
  }

  /** The operator's word is lost if the power fails at the one node that has it. */
  private isRevoked(id: number): boolean {
    return this.watch.revoked.some((known: Set<number>): boolean => known.has(id));
  }

  /** Promise 8. */
  private checkLevels(): void {
    const { watch, plan } = this;
    for (const node of plan.honest)
      for (const { node: id } of plan.scenario.attackers) {
        const level = watch.sim.endpoint(node).trust(id);
        if (level !== (this.isRevoked(id) ? Trust.Blocked : Trust.Normal))
          watch.fail(this.isRevoked(id) ? 'revoked' : 'mended', `${node} is left with level ${level} for ${id}`);
      }
  }

  /** Each member sends an acknowledged message to each other, the insiders that have mended their ways included. */
  private callRoll(): void {
    const { watch, plan } = this;
    const mended = plan.scenario.attackers.flatMap(({ node, insider }: Attacker): number[] =>
      insider && !this.isRevoked(node) ? [node] : [],
    );
    const members = [...plan.honest, ...mended];
    // In turns, so that no member's calls come together.
    const roll = members
      .slice(1)
      .flatMap((_: number, turn: number): NodePair[] =>
        members.map((from: number, index: number): NodePair => [from, members[(index + turn + 1) % members.length]]),
      );
    for (const [from, to] of roll) {
      this.unanswered.add(`${from} to ${to}`);
      if (watch.sim.send(from, to, CALL, SendOption.Reliable) === SendResult.Accepted) this.calls++;
      watch.advanceTo(watch.sim.nowSeconds + CALL_GAP_SECONDS);
    }
    const endSeconds = watch.sim.nowSeconds + SETTLE_SECONDS;
    while (this.unanswered.size > 0 && watch.sim.nowSeconds < endSeconds) watch.advanceTo(watch.sim.nowSeconds + 1);
    if (this.unanswered.size > 0) watch.fail('roll', `no message from ${[...this.unanswered].join(', ')}`);
  }

  private checkProof(): void {
    const flows = this.watch.sim.result().flows.slice(this.plan.lasting.length);
    const short = flows.find((flow: FlowResult): boolean => flow.delivered < flow.sent);
    if (short !== undefined)
      this.watch.fail('recovery', `${short.delivered} of ${short.sent} got from ${short.from} to ${short.to}`);
  }
}

/** `options` lets a test take a defence away. */
export function runStorm({ seed, form, stack }: Job, options: SimulationOptions = {}): Report {
  return new Storm(drawPlan(seed, FORMS[form], stack), options).run();
}
