/** What a storm tells its reader. */
import type { Attacker, Flow } from '../../../src/sim/scenario.js';
import { FORMS } from './limits.js';
import { drawPlan } from './plan.js';
import type { Job, Report } from './storm.js';
import type { Breach } from './watch.js';
import { drawWeather } from './weather.js';
import type { Blow } from './weather.js';

function at(seconds: number, text: string): string {
  return `${seconds.toFixed(3).padStart(9)} s  ${text}`;
}

/** Each breach, and the command that brings them back. Nothing if there is none. */
export function failureLines({ seed, form, stack }: Job, { breaches }: Report): string[] {
  if (breaches.length === 0) return [];
  return [
    `Seed ${seed} failed. Replay it: npm run storm -- --seeds ${seed} --form ${form} --stack ${stack}`,
    ...breaches.map(({ atSeconds, check, detail }: Breach): string => at(atSeconds, `${check}: ${detail}`)),
  ];
}

/** All that a seed stands for. */
export function storyLines({ seed, form, stack }: Job): string[] {
  const plan = drawPlan(seed, FORMS[form], stack);
  const { cpu, layout, attackers, clockStartMs } = plan.scenario;
  return [
    `${plan.honest.length} honest nodes on ${cpu}, laid out by ${layout.kind}, with clocks from ${clockStartMs} ms`,
    `Links: ${plan.links.map((link: readonly number[]): string => link.join('-')).join(' ')}`,
    ...plan.lasting.map(({ startSeconds, from, to, bytes, perSecond, reliable }: Flow): string =>
      at(startSeconds, `${from} sends ${to} ${bytes} bytes ${perSecond} times a second${reliable ? ', reliably' : ''}`),
    ),
    ...attackers.map(({ startSeconds, insider, node, attack, perSecond }: Attacker): string =>
      at(startSeconds, `${insider ? 'insider' : 'outsider'} ${node} starts ${attack}, at ${perSecond} frames a second`),
    ),
    ...drawWeather(plan).map(({ atSeconds, text }: Blow): string => at(atSeconds, text)),
    at(plan.attacksEndSeconds, 'the attacks stop'),
  ];
}
