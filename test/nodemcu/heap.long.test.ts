import { expect, test } from 'vitest';
import { NODEMCU_QUEUE_SLOTS, NODEMCU_QUEUED_FRAME_BYTES } from '../../boards/nodemcu.js';
import { MESSAGE_BYTES } from '../../src/core/limits.js';
import { buildImage } from '../../tools/build/image.js';
import { storedHeapBytes } from '../../tools/build/nodemcu-heap.js';
import { requireProgram } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';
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
async function exercise(program: string, heapBytes: number, isStored: boolean) {
  const vm = new RealVm(program, scratchFolder({ ...programFiles(), ...identityFiles(1) }), heapBytes, isStored);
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
  await relay(vm, 20);
  const [loads, delivered] = [vm.loads, vm.delivered.length];
  await relay(vm, 10);
  return { vm, steadyLoads: vm.loads - loads, steadyDeliveries: vm.delivered.length - delivered };
}

test.for(['its file', 'the flash code store'])(
  "on NodeMCU's own VM, the firmware relays from %s in the heap that levee build estimates",
  { timeout: 180_000 },
  async (source, context) => {
    const program = requireProgram('nodemcu_lua', context);
    const { memory, plan, files } = buildImage({ board: BOARD });
    const isStored = source !== 'its file';
    const heapBytes = isStored ? storedHeapBytes(plan.capacity, files[0].bytes.length) : memory.used;
    const { vm, steadyLoads, steadyDeliveries } = await exercise(program, heapBytes, isStored);
    await context.annotate(
      `peak ${vm.peakBytes} of ${heapBytes} bytes, ${vm.loads} loads, ${steadyLoads} of them in the last 10 s`,
    );
    expect(vm.printed.filter((line) => line.includes('app-error'))).toEqual([]);
    expect(vm.printed).toContainEqual(expect.stringMatching(/^! message from=3 data=(%EE)+$/));
    expect(vm.printed).toContain(`! message from=0 data=${'%EE'.repeat(MESSAGE_BYTES)}`);
    expect(vm.printed).toContain('! outcome ticket=1 to=3 status=delivered');
    expect(steadyDeliveries).toBeGreaterThanOrEqual(78);
    // One first call can push out six functions that are in use. A heap that is too small shows as hundreds of loads.
    expect(steadyLoads).toBeLessThan(40);
    // A flood can fill the task queue while any one task runs.
    expect(vm.peakBytes + NODEMCU_QUEUE_SLOTS * NODEMCU_QUEUED_FRAME_BYTES).toBeLessThanOrEqual(heapBytes);
  },
);
