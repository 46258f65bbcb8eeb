/** NodeMCU's `node`, `time` and `tmr`. */
import type { Chip } from '../../../../boards/index.js';
import { nodemcuFreeBytes } from '../../../../boards/nodemcu.js';
import { Float, Handle, integerArgument, LuaError } from './lua.js';
import type { Table, Value } from './lua.js';
import type { Machine } from './machine.js';
import { HIGH_PRIORITY, LOW_PRIORITY, MEDIUM_PRIORITY } from './tasks.js';

/** FreeRTOS counts time in these, and stops the chip when it is asked for a timer of none. */
const TICK_MS = 10;
const LONGEST_TIMER_MS = 6870947;
const ALARM_SINGLE = 0;
const ALARM_AUTO = 1;

function createTimer(machine: Machine): Table {
  let running: NodeJS.Timeout | undefined;
  let listener: Value;
  // An alarm that is already in the queue calls whatever the timer holds by then. One that finds it full is lost.
  const ring = (): void =>
    void machine.tasks.post(HIGH_PRIORITY, (): void => {
      if (listener !== undefined) machine.callBack(listener);
    });
  return {
    alarm: (_: Value, interval: Value, mode: Value, callback: Value): boolean => {
      const intervalMs = integerArgument(interval);
      if (intervalMs < 1 || intervalMs > LONGEST_TIMER_MS)
        throw new LuaError(`bad argument #1 to 'alarm' (Range: 1-${LONGEST_TIMER_MS})`);
      if (!(callback instanceof Handle)) throw new LuaError("bad argument #3 to 'alarm' (function expected)");
      if (intervalMs < TICK_MS) {
        machine.write('assert failed: prvInitialiseNewTimer\n');
        machine.restart();
      }
      clearTimeout(running);
      listener = callback;
      const start = integerArgument(mode) === ALARM_AUTO ? setInterval : setTimeout;
      running = start(ring, intervalMs - (intervalMs % TICK_MS));
      return true;
    },
    unregister: (): void => {
      clearTimeout(running);
      listener = undefined;
    },
  };
}

function taskModule({ tasks, callBack }: Machine): Table {
  return {
    LOW_PRIORITY,
    MEDIUM_PRIORITY,
    HIGH_PRIORITY,
    post: (first: Value, second: Value): void => {
      const [priority, task] = typeof first === 'number' ? [first, second] : [MEDIUM_PRIORITY, first];
      if (priority < LOW_PRIORITY || priority > HIGH_PRIORITY) throw new LuaError('bad argument #1 (invalid priority)');
      if (!(task instanceof Handle)) throw new LuaError("bad argument to 'post' (invalid function)");
      if (!tasks.post(priority, (): void => callBack(task, priority)))
        throw new LuaError('Task queue overflow. Task not posted');
    },
  };
}

/** `tmr.wdclr`, which sleeps until the next tick. */
function sleepOneTick({ tasks }: Machine): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, TICK_MS - (performance.now() % TICK_MS));
  tasks.rest();
}

export function systemModules(machine: Machine, chip: Chip, codeStore: Table): Table {
  const nowUs = (): number => Math.floor(performance.now() * 1000);
  return {
    node: {
      chipmodel: (): string => chip,
      // Fengari's heap is JavaScript's, so what Lua holds is not counted.
      heap: (): number => nodemcuFreeBytes(chip) - machine.tasks.heapBytes,
      restart: machine.restart,
      stripdebug: (level: Value): number => integerArgument(level),
      uptime: (): Value[] => [new Float(nowUs()), 0],
      LFS: codeStore,
      task: taskModule(machine),
    },
    time: {
      get: (): Value[] => {
        const us = nowUs();
        return [Math.floor(us / 1e6), us % 1e6];
      },
    },
    tmr: {
      ALARM_SINGLE,
      ALARM_AUTO,
      create: (): Table => createTimer(machine),
      wdclr: (): void => sleepOneTick(machine),
    },
  };
}
