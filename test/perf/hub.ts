/** The `levee` stack as a bundle that exports all of `Endpoint`, and the hub's recorded calls as text to run beside it. */
import { WORKS } from '../../boards/costs.js';
import type { Costs, Work } from '../../boards/costs.js';
import type { Profile } from '../../src/core/profile.js';
import { bundleProgram, importOf } from '../compiler/runtimes/node-bundle.js';
import type { Platform } from '../compiler/runtimes/node-bundle.js';
import type { Bundle } from '../../tools/compiler/core/bundle.js';
import type { Call } from './star.js';

export function bundleHub(platform: Platform, profile: Profile, readable: boolean = false): Bundle {
  const source = `
    ${importOf('Drivers', 'test/perf/drivers.js')}
    ${importOf('createLevee', 'src/core/stacks/levee.js')}
    const drivers = new Drivers();
    const host = { radio: drivers, storage: drivers, entropy: drivers, application: drivers, keys: keyring };
    const node = createLevee(id, ${JSON.stringify(profile).replaceAll('"', '')}, host, driver());
    export const frame = node.frame, source = node.source, drops = node.drops;
    export function receive(length: number, nowMs: number) { node.receive(length, nowMs); }
    export function sendResult(acknowledged: boolean, nowMs: number) { node.sendResult(acknowledged, nowMs); }
    export function tick(nowMs: number) { node.tick(nowMs); }
    export function deadlineMs() { return node.deadlineMs(); }
    export function revoke(id: number, nowMs: number) { return node.revoke(id, node.frame, nowMs); }
    export function send(to: number, payload: Record<number, number>, length: number, nowMs: number, options: number) {
      return node.send(to, payload, length, nowMs, options);
    }
    export function view(id: number, nowMs: number) {
      driver(node.nextHop(id, nowMs), node.hopCount(id), node.sequence(id), node.trust(id));
    }`;
  return bundleProgram(source, platform, profile, { readable });
}

/** The same in both languages. */
export function textOf({ name, values }: Call): string {
  return `${name}(${values.join(',')});`;
}

/** Adds up a count for each measured call, once the interpreter is seen to have done in them what Node did. */
export function costsOf(calls: readonly Call[], counts: readonly number[], outcomes: readonly number[]): Costs {
  const measured = calls.filter(({ work }: Call): boolean => work !== undefined);
  const expected = measured.flatMap(({ sent, drops }: Call): number[] => [...sent, ...drops]);
  if (String(outcomes) !== String(expected) || counts.length !== measured.length)
    throw new Error('The bundle did not send and drop what its source does on Node, so its cost means nothing.');
  const costs = Object.fromEntries(WORKS.map((work: Work): [Work, number] => [work, 0])) as Costs;
  for (const [i, { work }] of measured.entries()) costs[work as Work] += counts[i];
  return costs;
}
