/** Counts Lua's VM instructions with its debug hook. */
import { DROP_REASONS } from '../../src/core/outcomes.js';
import { runOnFengari } from '../compiler/runtimes/fengari.js';
import { keysOf } from '../compiler/runtimes/node-bundle.js';
import type { Bundle } from '../../tools/compiler/core/bundle.js';
import { costsOf, textOf } from './hub.js';
import type { Costs } from '../../boards/costs.js';
import { HUB } from './star.js';
import type { Call } from './star.js';

const DRIVERS = `
  aired = { length = 0 }
  function transmit(_, _, frame, length) aired.frame = frame aired.length = length return 0 end
  function draw(bound) return bound >> 1 end
  function driver() return 0 end`;

/** A count goes out as a negative number, to tell it from the bytes and the counters. */
const HARNESS = `
  local _ENV = ...
  local function give(bytes, to) table.move(bytes, 1, #bytes, 0, to) end
  local function measure(work)
    local count = 0
    aired.length = 0
    debug.sethook(function() count = count + 1 end, "", 1)
    work()
    debug.sethook()
    put(-count)
    for i = 0, aired.length - 1 do put(aired.frame[i]) end
    for i = 0, ${DROP_REASONS - 1} do put(drops[i]) end
  end`;

export function countOnLua(hub: Bundle, calls: readonly Call[], capacity: number): Costs {
  const lines = calls.map((call: Call): string => {
    const run = call.work === undefined ? textOf(call) : `measure(function() ${textOf(call)} end)`;
    return `give({${call.frame.join()}}, frame) give({${call.source.join()}}, source) ${run}`;
  });
  const pieces = [DRIVERS, ...hub.pieces, [HARNESS, ...lines].join('\n')];
  const output = runOnFengari({ ...hub, pieces }, { numbers: [HUB], ...keysOf(HUB, capacity) });
  const counts = output.filter((value: number): boolean => value < 0).map(Math.abs);
  return costsOf(
    calls,
    counts,
    output.filter((value: number): boolean => value >= 0),
  );
}
