import { simulate } from 'levee-mesh/sim';
import { expect, test } from 'vitest';
import echo from './echo.js';

test('the echo comes back past a black hole', () => {
  const layout = { kind: 'grid', columns: 3, rows: 3, spacingMetres: 200 } as const;
  const sim = simulate({ layout, attackers: [{ node: 4, attack: 'black-hole' }] });
  sim.run(8, echo);
  sim.run(0, (mesh) => mesh.send(8, 'hello', { reliable: true }));
  sim.advance(60);
  expect(sim.received(0)).toMatchObject([{ from: 8, text: 'HELLO' }]);
});
