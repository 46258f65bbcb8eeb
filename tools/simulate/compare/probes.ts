/** Runs a scenario in short steps, and times what a result only counts. It looks, and changes nothing. */
import type { Endpoint } from '../../../src/core/endpoint.js';
import type { Host } from '../../../src/platform/contract.js';
import type { FlowResult } from '../../../src/sim/result.js';
import type { Attacker, Flow, Scenario } from '../../../src/sim/scenario.js';
import { Simulation } from '../../../src/sim/simulation.js';
import { PROBE_SECONDS, QUIET_SECONDS } from './limits.js';
import type { Outcome } from './measures.js';

/** The bytes of every typed array that a node can reach, but its host's. The core gets all of them from memory.ts. */
function tableBytesOf(endpoint: Endpoint, host: Host): number {
  const seen = new Set<unknown>([host, ...(Object.values(host) as unknown[])]);
  const pending: unknown[] = [endpoint];
  let bytes = 0;
  for (const value of pending) {
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    seen.add(value);
    if (ArrayBuffer.isView(value)) bytes += value.byteLength;
    else pending.push(...(Object.values(value) as unknown[]));
  }
  return bytes;
}

function millisecondsBetween(fromSeconds: number, toSeconds: number): number {
  return Math.round(Math.max(0, toSeconds - fromSeconds) * 1000);
}

function floodStopMs({ attackers, seconds }: Scenario, lastRelaySeconds: number): number | null {
  const startSeconds = Math.min(...attackers.map((attacker: Attacker): number => attacker.startSeconds));
  const endSeconds = Math.min(seconds, ...attackers.map((attacker: Attacker): number => attacker.stopSeconds));
  const hasStopped = Math.max(startSeconds, lastRelaySeconds) <= endSeconds - QUIET_SECONDS;
  return hasStopped ? millisecondsBetween(startSeconds, lastRelaySeconds) : null;
}

export function runProbed(scenario: Scenario, onProgress: (fraction: number) => void): Outcome {
  let tableBytes: number | null = null;
  const simulation = new Simulation(scenario, {
    wrap(_id: number, host: Host, boot: (host: Host) => Endpoint): Endpoint {
      const endpoint = boot(host);
      tableBytes ??= tableBytesOf(endpoint, host);
      return endpoint;
    },
  });
  const mended = scenario.flows.findIndex(({ from, startSeconds }: Flow): boolean =>
    scenario.attackers.some(({ node, stopSeconds }: Attacker): boolean => node === from && stopSeconds <= startSeconds),
  );
  let relayed = 0;
  let lastRelaySeconds = 0;
  let recoveryMs: number | null = null;
  const steps = Math.ceil(scenario.seconds / PROBE_SECONDS);
  for (let step = 1; step <= steps; step++) {
    simulation.advanceTo(scenario.seconds * (step / steps));
    const { attackFramesRelayed, flows } = simulation.result();
    if (attackFramesRelayed > relayed) [relayed, lastRelaySeconds] = [attackFramesRelayed, simulation.nowSeconds];
    if ((flows[mended] as FlowResult | undefined)?.delivered)
      recoveryMs ??= millisecondsBetween(scenario.flows[mended].startSeconds, simulation.nowSeconds);
    onProgress(step / steps);
  }
  const probes = { floodStopMs: floodStopMs(scenario, lastRelaySeconds), recoveryMs, tableBytes };
  return { result: simulation.result(), probes };
}
