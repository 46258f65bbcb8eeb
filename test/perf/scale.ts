/** How the simulator's time and memory grow with the mesh, at one density and one load for each node. */
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { PACKAGE_ROOT } from '../../tools/package-root.js';
import { composeScenario } from '../../tools/simulate/scenario/load.js';
import type { Row } from '../../tools/cli/terminal/table.js';
import { timed } from './outside.js';

const SMALL = { columns: 10, rows: 10 };
const LARGE = { columns: 40, rows: 25 };
/** Each node hears the four beside it. */
const SPACING_METRES = 200;
const NODES_PER_FLOW = 10;
const FLOW_HOPS = 4;
const SECONDS = 120;
/** Its multiples spread any number of starts evenly. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** In a process of its own. Loading the simulator is not counted, and the memory is what the finished run holds. */
const RUN = `
  const { Simulation } = await import(process.argv[1]);
  const held = () => (gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
  const [startBytes, startMs] = [held(), performance.now()];
  const sim = new Simulation(JSON.parse(process.argv[2]));
  sim.advanceTo(${SECONDS});
  const [ms, bytes] = [performance.now() - startMs, held() - startBytes];
  console.log(JSON.stringify({ delivery: sim.result().deliveryRatio, ms, bytes }));`;

interface Run {
  readonly delivery: number;
  readonly ms: number;
  readonly bytes: number;
}

function run(stack: string, { columns, rows }: typeof SMALL): Run {
  // Odd rows use their other five nodes, and flows start apart, as those of real boards would.
  const flows = Array.from({ length: (columns * rows) / NODES_PER_FLOW }, (_: unknown, index: number): object => {
    const first = index * NODES_PER_FLOW;
    const from = first + (Math.floor(first / columns) % 2) * (FLOW_HOPS + 1);
    return {
      from,
      to: from + FLOW_HOPS,
      startSeconds: 5 + ((index * GOLDEN_RATIO) % 1) * 10,
      perSecond: 2,
      bytes: 160,
    };
  });
  const layout = { kind: 'grid', columns, rows, spacingMetres: SPACING_METRES };
  const scenario = composeScenario({ seconds: SECONDS, stack, layout, flows }, {});
  // JSON has no Infinity.
  const text = JSON.stringify(scenario, (_: string, value: unknown): unknown => (value === Infinity ? SECONDS : value));
  const simulator = pathToFileURL(join(PACKAGE_ROOT, 'dist/src/sim/simulation.js')).href;
  return JSON.parse(
    timed(process.execPath, ['--expose-gc', '--input-type=module', '--eval', RUN, simulator, text]).output,
  ) as Run;
}

export function scaleTable(): Row[] {
  const row = (stack: string): Row => {
    const [small, large] = [run(stack, SMALL), run(stack, LARGE)];
    const ratios = [large.ms / small.ms, large.bytes / small.bytes];
    return [
      stack,
      small.delivery.toFixed(3),
      large.delivery.toFixed(3),
      ...ratios.map((n: number): string => n.toFixed(1)),
    ];
  };
  return [
    ['', '100 nodes deliver', '1,000 deliver', 'Times the time', 'Times the memory'],
    ...['aodv', 'levee'].map(row),
  ];
}
