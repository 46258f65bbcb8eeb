import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NODEMCU_QUEUE_SLOTS, NODEMCU_QUEUED_FRAME_BYTES } from '../../../boards/nodemcu.js';
import { MESSAGE_BYTES } from '../../../src/core/limits.js';
import { buildImage } from '../../../tools/image/image.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { BOARD, identityFiles, programFiles } from './files.js';
import { RealVm } from './real-vm.js';

async function relay(vm: RealVm, seconds: number) {
  for (let i = 0; i < 4 * seconds; i++) {
    vm.send(0, 3);
    vm.send(3, 0);
    await vm.run(250);
  }
}

/** Every part of the firmware gets a turn, and the queue and the parking fill with the longest frames. */
async function exercise(program: string, heapBytes: number, isStored: boolean, app?: string) {
  const vm = new RealVm(program, scratchFolder({ ...programFiles({ app }), ...identityFiles(1) }), heapBytes, isStored);
  const longest = '%ee'.repeat(180);
  await vm.settle();
  await vm.type('events on');
  await vm.run(3000);
  await relay(vm, 5);
  vm.send(3, 1);
  for (let i = 0; i < 6; i++) await vm.type(`send ${i < 2 ? 3 : 9} ${longest}`);
  await vm.run(1000);
  vm.send(0, 1, MESSAGE_BYTES);
  await vm.type(`post 3 ${'%ee'.repeat(MESSAGE_BYTES)}`);
  await vm.type(`broadcast ${longest}`);
  await vm.run(2000);
  vm.isJammed = true;
  for (let i = 0; i < 12; i++) await vm.type(`send 0 ${longest}`);
  await relay(vm, 2);
  await vm.burst();
  vm.isJammed = false;
  vm.away.add(3);
  await relay(vm, 8);
  vm.away.clear();
  for (const command of ['status', 'neighbours', 'routes', 'counters', 'help', 'x'.repeat(4000)])
    await vm.type(command);
  for (const command of ['set target 19.25', 'get', 'water 2', 'median', 'health']) {
    vm.say(0, 1, command);
    await vm.run(200);
  }
  await relay(vm, 20);
  const [loads, delivered] = [vm.loads, vm.delivered.length];
  await relay(vm, 10);
  return { vm, steadyLoads: vm.loads - loads, steadyDeliveries: vm.delivered.length - delivered };
}

const APP = join(import.meta.dirname, '../../compiler/app/field/greenhouse.ts');

test.for([
  { chip: 'esp32', spareKb: 25 },
  { chip: 'esp32s3', spareKb: 25 },
  { chip: 'esp32c3', spareKb: 10 },
])('an $chip has room for an application of 200 lines, and $spareKb KB more', ({ chip, spareKb }) => {
  const { relief, memory } = buildImage({ board: `${chip}-nodemcu`, app: APP });
  expect(relief!.memory + spareKb * 1024).toBeLessThanOrEqual(memory.budget);
});

test.for([
  { source: 'its file', running: 'alone' },
  { source: 'its file', running: 'with an application', app: APP },
  { source: 'the flash code store', running: 'alone' },
  { source: 'the flash code store', running: 'with an application', app: APP },
])(
  "on NodeMCU's own VM, the firmware relays from $source in the heap that levee build estimates, $running",
  { timeout: 180_000 },
  async ({ source, app }, context) => {
    const program = requireProgram('nodemcu_lua', context);
    const { memory, relief } = buildImage({ board: BOARD, app });
    const isStored = source !== 'its file';
    const heapBytes = isStored ? relief!.memory : memory.used;
    const { vm, steadyLoads, steadyDeliveries } = await exercise(program, heapBytes, isStored, app);
    await context.annotate(
      `peak ${vm.peakBytes} of ${heapBytes} bytes, ${vm.loads} loads, ${steadyLoads} of them in the last 10 s`,
    );
    expect(vm.printed.filter((line) => line.includes('app-error'))).toEqual([]);
    expect(vm.printed).toContainEqual(expect.stringMatching(/^! message from=3 data=(%EE)+$/));
    expect(vm.printed).toContain(`! message from=0 data=${'%EE'.repeat(MESSAGE_BYTES)}`);
    expect(vm.printed).toContainEqual(expect.stringMatching(/^! outcome ticket=\d+ to=3 status=delivered/));
    if (app !== undefined) expect(vm.printed).toContainEqual(expect.stringMatching(/^! log text=fan%20on/));
    expect(steadyDeliveries).toBeGreaterThanOrEqual(78);
    // One first call can push out six functions that are in use. A heap that is too small shows as hundreds of loads.
    expect(steadyLoads).toBeLessThan(app === undefined ? 40 : 60);
    // A flood can fill the task queue while any one task runs.
    expect(vm.peakBytes + NODEMCU_QUEUE_SLOTS * NODEMCU_QUEUED_FRAME_BYTES).toBeLessThanOrEqual(heapBytes);
  },
);
