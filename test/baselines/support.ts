import { Simulation } from '../../src/sim/simulation.js';
import type { AirFrame, SimulationOptions } from '../../src/sim/simulation.js';
import type { Layout } from '../../src/sim/scenario.js';
import { TYPE_AT } from '../../src/core/wire/frame.js';
import { scenario } from '../sim/puppet.js';
import type { Settings } from '../sim/puppet.js';

/** A mesh that has run for `seconds`, and what has been on its air. */
export function run(layout: Layout, settings: Settings, seconds: number, options: SimulationOptions = {}) {
  const air: AirFrame[] = [];
  const onFrame = (frame: AirFrame) => void (frame.attempt === 1 && air.push(frame));
  const sim = new Simulation(scenario(layout, settings), { onFrame, ...options });
  sim.advanceTo(seconds);
  const frames = (type: number, sinceSeconds = 0) =>
    air.filter((frame) => frame.bytes[TYPE_AT] === type && frame.atMicros >= sinceSeconds * 1e6);
  return { sim, air, frames };
}
