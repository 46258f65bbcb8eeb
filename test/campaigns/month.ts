/** `npm run month`: thirty simulated days on a small mesh, which must not stall, grow, or wear its flash out. */
import { SendOption } from '../../src/core/outcomes.js';
import { Board } from '../../src/sim/board/board.js';
import { Driver } from '../../src/sim/radio/driver.js';
import { Flash } from '../../src/sim/board/flash.js';
import { Simulation } from '../../src/sim/simulation.js';
import { EXIT_FAILURE } from '../../tools/cli/terminal/exit.js';
import { breaches } from '../../tools/simulate/matrix/matrix.js';
import { scenario } from '../sim/puppet.js';

const DAYS = 30;
const HOUR_SECONDS = 3600;
/** A ring with a tail, so that there is another way round the node that reboots each night. */
const LINKS = [
  [0, 1],
  [1, 2],
  [2, 3],
  [3, 0],
  [2, 4],
] as const;
const REBOOTED = 1;
const [SENSOR, COLLECTOR] = [0, 4];
/** The erase cycles that an ESP32's flash is rated for. Each write is taken to erase the same sector. */
const RATED_WRITES = 100_000;
const TEN_YEARS_DAYS = 3653;
/** The judges remember each message. But the nodes send 13 million HELLOs, so a byte kept for each would pass this. */
const MOST_GROWTH_BYTES = 4_000_000;

let arrivals = 0;
const layout = { kind: 'links', nodes: 5, links: LINKS, oneWay: [] } as const;
const settings = { stack: 'levee', cpu: 'esp32-espruino', radio: { loss: 0.05 } };
const sim = new Simulation(scenario(layout, settings), { onDeliver: () => arrivals++ });

function heldBytes() {
  gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The values that a node can reach, short of the simulator's own parts. */
function valuesIn(part: unknown, seen = new Set<unknown>()): number {
  if (typeof part !== 'object' || part === null || seen.has(part)) return 1;
  if ([Board, Driver, Flash].some((kind) => part instanceof kind)) return 1;
  seen.add(part);
  if (ArrayBuffer.isView(part)) return part.byteLength;
  const values: unknown[] = part instanceof Map || part instanceof Set ? [...part] : Object.values(part);
  return values.reduce((sum: number, value) => sum + valuesIn(value, seen), 1);
}

/** An acknowledged message each way. Returns how many of the two did not arrive within the hour. */
function runHour(hour: number) {
  const before = arrivals;
  if (hour % 24 === 3) sim.reboot(REBOOTED);
  sim.send(SENSOR, COLLECTOR, Buffer.from(`Reading ${hour}`), SendOption.Reliable);
  sim.send(COLLECTOR, SENSOR, Buffer.from(`Order ${hour}`), SendOption.Reliable);
  sim.advanceBy(HOUR_SECONDS);
  return 2 - (arrivals - before);
}

const held: number[] = [];
const sizes = new Set<number>();
let lost = 0;
for (let day = 1; day <= DAYS; day++) {
  for (let hour = 0; hour < 24; hour++) lost += runHour(24 * day + hour);
  held.push(heldBytes());
  sizes.add(valuesIn(Array.from({ length: sim.nodes }, (_, node) => sim.endpoint(node))));
  console.log(
    `Day ${day}: ${arrivals} messages, ${lost} lost, ${held.at(-1)} bytes held, clock at ${sim.clockMs(SENSOR)}`,
  );
}
const growthBytes = Math.max(...held) - held[0];
const writes = Array.from({ length: sim.nodes }, (_, node) => sim.flashWrites(node));
const decadeWrites = Math.ceil((Math.max(...writes) * TEN_YEARS_DAYS) / DAYS);
console.log(
  `The nodes' size: ${[...sizes].join(', ')}. The process grew by ${growthBytes} bytes. Flash writes: ${writes.join(', ')}, so at most ${decadeWrites} in ten years.`,
);
const faults = [
  ...breaches(sim.result()),
  ...(lost === 0 ? [] : ['lost messages']),
  ...(sizes.size === 1 && growthBytes < MOST_GROWTH_BYTES ? [] : ['memory']),
  ...(decadeWrites < RATED_WRITES ? [] : ['flash']),
];
if (faults.length > 0) {
  console.error(`Failed: ${faults.join(', ')}.`);
  process.exitCode = EXIT_FAILURE;
}
