/** Random meshes in a storm. `LEVEE_SEEDS=100` runs more of them. */
import { expect, test } from 'vitest';
import { ATTACKS } from '../../../src/attacks/index.js';
import { Random } from '../../../src/sim/random.js';
import { Mesh, NO_HARM, attacker, flow, paths, range } from '../../support/mesh.js';

const SEEDS = Number(process.env.LEVEE_SEEDS ?? 6);
const STORM_SECONDS = 20;
/** Long enough for a blocked node's probation, and for a search that has slowed down to try again. */
const SETTLED_SECONDS = 45;
const END_SECONDS = 55;

test.each(range(SEEDS, 1))('the four counters stay at 0, and every flow recovers (seed %i)', (seed) => {
  const random = new Random(seed, 'storm');
  const pick = <T>(all: readonly T[]) => all[random.below(all.length)];
  const honest = 5 + random.below(6);
  const pair = () => {
    const from = random.below(honest);
    return [from, (from + 1 + random.below(honest - 1)) % honest] as [number, number];
  };
  const rogues = range(random.below(3), honest);
  const tree = range(honest - 1, 1).map((node) => [node, node - 1 - random.below(Math.min(node, 3))]);
  const reach = rogues.map((rogue) => pair().flatMap((node, i) => (i === 0 ? [node, rogue] : [node])));
  const links = [...tree, ...range(random.below(5)).map(pair), ...reach];
  const attack = pick(Object.keys(ATTACKS));
  const insider = random.below(4) > 0;
  const loss = pick([0, 0.05, 0.2]);
  const mesh = new Mesh(paths(...links), {
    seed,
    radio: { loss },
    clockStartMs: pick([0, 2 ** 31 - 9000, 2 ** 32 - 9000]),
    flows: range(3).map(() => flow(...pair(), { perSecond: 2, stopSeconds: END_SECONDS })),
    attackers: rogues.map((node) =>
      attacker(node, { attack, insider, perSecond: 40, startSeconds: 2, stopSeconds: STORM_SECONDS }),
    ),
  });

  while (mesh.nowSeconds < STORM_SECONDS - 3) {
    mesh.advanceBy(3 * random.fraction());
    const node = random.below(honest);
    if (random.below(2) === 0) mesh.cutPowerInNextWrite(node, pick(['short', 'garbled', 'missing']));
    mesh.reboot(node);
  }

  const before = mesh.until(SETTLED_SECONDS).result().flows;
  const after = mesh.until(END_SECONDS + 2).result();
  const story = `seed ${seed}, ${rogues.length} of ${attack}`;
  expect(after, story).toMatchObject(NO_HARM);

  after.flows.forEach(({ sent, delivered }, i) => {
    expect(delivered - before[i].delivered, story).toBeGreaterThanOrEqual(0.9 * (sent - before[i].sent));
  });
});
