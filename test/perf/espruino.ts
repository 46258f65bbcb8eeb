/** Counts Espruino's machine instructions with callgrind, and its variable blocks. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { quoted, runScript, storing } from '../compiler/runtimes/espruino.js';
import { inTemporaryFolder } from '../compiler/runtimes/folder.js';
import { keysOf } from '../compiler/runtimes/node-bundle.js';
import type { Bundle } from '../../tools/compiler/core/bundle.js';
import { costsOf, textOf } from './hub.js';
import type { Costs } from '../../boards/costs.js';
import { HUB } from './star.js';
import type { Call } from './star.js';

/** Callgrind writes its count so far whenever this built-in is called, which nothing else does. */
const MARK = { script: 'E.reverseByte(0);', symbol: 'jswrap_espruino_reverseByte' };

const DRIVERS = `
  function transmit(a, b, c, d) { return sent = c, size = d, 0; }
  function draw(bound) { return bound >>> 1; }
  function driver() { return 0; }
  function take() { return ${HUB}; }
  var sent, size;`;

/** The usual Linux build grows its memory only when it is full, and so has no room for a buffer in one piece. */
const MAKE_ROOM = 'new ArrayBuffer(400000);';

export function countOnEspruino(command: string[], hub: Bundle, calls: readonly Call[], capacity: number): Costs {
  const { keys, hashes } = keysOf(HUB, capacity);
  const lines = calls.map((call: Call): string => {
    const given = `frame.set(${quoted(call.frame)});source.set(${quoted(call.source)});size=0;`;
    const report = 'for(var nth=0;nth<size;nth++)put(sent[nth]);drops.forEach(put);';
    return given + (call.work === undefined ? textOf(call) : MARK.script + textOf(call) + MARK.script + report);
  });
  // The bundle's first line declares its names. As on a board, no others come before them.
  const script = hub.code.replace('\n', `${DRIVERS}${MAKE_ROOM}var keys=${quoted(keys)},hashes=${quoted(hashes)};`);
  return inTemporaryFolder((folder: string): Costs => {
    const counter = ['--tool=callgrind', `--dump-before=${MARK.symbol}`, `--callgrind-out-file=${join(folder, 'n')}`];
    const [valgrind, espruino] = command;
    const outcomes = runScript([valgrind, ...counter, espruino], script + MARK.script.repeat(3) + lines.join('\n'));
    const countIn = (part: number): number =>
      Number(/^totals: (\d+)/m.exec(readFileSync(join(folder, `n.${part}`), 'utf8'))?.[1]);
    // Part 3 holds a mark and nothing else. From then on every other part holds a measured call.
    const counts = calls
      .filter(({ work }: Call): boolean => work !== undefined)
      .map((_: Call, i: number): number => countIn(5 + 2 * i) - countIn(3));
    return costsOf(calls, counts, outcomes);
  });
}

/** What a bundle takes once it has started from `Storage`, as on a board, with its keys there too. */
export function blocksOf(espruino: string, hub: Bundle, capacity: number): number {
  return inTemporaryFolder((folder: string): number => {
    const files = { code: Buffer.from(hub.code), ...keysOf(HUB, capacity) };
    const stores = Object.entries(files).map(([name, bytes]: [string, Buffer]): string => {
      const path = join(folder, name);
      writeFileSync(path, bytes);
      return storing(name, path, bytes.length);
    });
    const script = `${DRIVERS}${stores.join('')}
      var keys = require('Storage').read('keys'), hashes = require('Storage').read('hashes');
      var before = process.memory().usage;
      eval(require('Storage').read('code'));
      put(process.memory().usage - before);`;
    return runScript([espruino], script)[0];
  });
}
