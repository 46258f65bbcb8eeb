/** NodeMCU's `node`, `time` and `tmr`. */
import { Float, Handle, integerArgument, LuaError } from './lua.js';
import type { Table, Value } from './lua.js';
import type { Machine } from './machine.js';

/** FreeRTOS counts time in these, and stops the chip when it is asked for a timer of none. */
const TICK_MS = 10;
const LONGEST_TIMER_MS = 6870947;
const ALARM_SINGLE = 0;
const ALARM_AUTO = 1;
/** Fengari's heap is JavaScript's, and cannot be measured. */
const FREE_BYTES = 100_000;

function createTimer(machine: Machine): Table {
  let running: NodeJS.Timeout | undefined;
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
      const start = integerArgument(mode) === ALARM_AUTO ? setInterval : setTimeout;
      running = start((): void => machine.callBack(callback), intervalMs - (intervalMs % TICK_MS));
      return true;
    },
    unregister: (): void => clearTimeout(running),
  };
}

export function systemModules(machine: Machine, chip: string): Table {
  const nowUs = (): number => Math.floor(performance.now() * 1000);
  return {
    node: {
      chipmodel: (): string => chip,
      heap: (): number => FREE_BYTES,
      restart: machine.restart,
      stripdebug: (level: Value): number => integerArgument(level),
      uptime: (): Value[] => [new Float(nowUs()), 0],
      LFS: { get: (): Value[] => [undefined] },
    },
    time: {
      get: (): Value[] => {
        const us = nowUs();
        return [Math.floor(us / 1e6), us % 1e6];
      },
    },
    tmr: { ALARM_SINGLE, ALARM_AUTO, create: (): Table => createTimer(machine) },
  };
}
