import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { runScenario } from '../../src/sim/run.js';
import { loadScenario } from '../../tools/simulate/scenario/load.js';

const rows = parse<Record<string, string>>(readFileSync(new URL('./reference/results.csv', import.meta.url)), {
  columns: true,
}).filter((row) => row.profile === 'espnow-like');

test.each(rows)('aodv on rwp-p$pause-$k delivers about as ns-2 does, and no more than the paths allow', (row) => {
  const result = runScenario(loadScenario(`rwp-p${row.pause}-${row.k}`, { stack: 'aodv' }));
  expect(result).toMatchObject({ sent: Number(row.sent), loops: 0, forgedAccepted: 0 });
  expect(result.deliveryRatio).toBeGreaterThanOrEqual(Number(row.pdr) - 0.06);
  expect(result.deliveryRatio).toBeLessThanOrEqual(Number(row.connected_fraction) + 0.01);
});
