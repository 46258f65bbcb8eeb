import type { RoutingLoop } from './judges/loops.js';
import type { Result } from './result.js';
import type { Scenario } from './scenario.js';
import { Simulation } from './simulation.js';
import type { AirFrame } from './simulation.js';

export type { AirFrame };

export interface RunHooks {
  /** Called with the share of the run that is done, the last time with 1. */
  readonly onProgress?: (fraction: number) => void;
  readonly onFrame?: (frame: AirFrame) => void;
  /** Called as often as `onProgress`, to look at the run so far. */
  readonly onStep?: (simulation: Pick<Simulation, 'nowSeconds' | 'view' | 'result'>) => void;
  /** Called at the end with each routing loop that was found. */
  readonly onLoop?: (loop: RoutingLoop) => void;
}

const PROGRESS_STEPS = 200;

/** Runs a scenario to its end. */
export function runScenario(scenario: Scenario, hooks: RunHooks = {}): Result {
  const simulation = new Simulation(scenario, { onFrame: hooks.onFrame });
  for (let step = 1; step <= PROGRESS_STEPS; step++) {
    simulation.advanceTo(scenario.seconds * (step / PROGRESS_STEPS));
    hooks.onStep?.(simulation);
    hooks.onProgress?.(step / PROGRESS_STEPS);
  }
  for (const loop of simulation.routingLoops()) hooks.onLoop?.(loop);
  return simulation.result();
}
