/** The input is a file of a scenario, read from the disk, so that its encoding and its packing are fuzzed too. */
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { PACKAGE_ROOT } from '../../../../tools/package-root.js';
import { check } from '../../../../tools/simulate/scenario/check.js';
import { readFlowRows } from '../../../../tools/simulate/scenario/flow-file.js';
import { jsonPlace, parseJson } from '../../../../tools/simulate/scenario/json.js';
import { LIMITS } from '../../../../tools/simulate/scenario/limits.js';
import { readMovements } from '../../../../tools/simulate/scenario/movement-file.js';
import { flowSchema, jsonSchema, scenarioSchema } from '../../../../tools/simulate/scenario/schema.js';
import { spellingOf } from '../../../../tools/simulate/scenario/spelling.js';
import { openLines, readText } from '../../../../tools/simulate/scenario/text.js';
import { parsedOrRefused } from '../oracles.js';
import type { Target } from '../target.js';

const SPELLING = spellingOf(jsonSchema());
const NUMBERS = ['1e999', '1e-320', '-0', '1,234', '1.234,5', '1\xc2\xa0000', '1999', '10000000'];
const MARKS = ['\xef\xbb\xbf', '\xff\xfe', '\xfe\xff', '\r\n', '\x1a', '\xe2\x80\xa8', '\xe2\x80\xae', '\xc2\x9b'];

function fileTarget(words: string[], texts: () => string[], read: (path: string) => void): Target {
  return {
    covers: /^tools\/(scenario\/|suggest|input-error)/,
    longestBytes: 2048,
    words: [...words, ...NUMBERS, ...MARKS],
    seeds: () => texts().flatMap((text) => [text, gzipSync(text), Buffer.from(`\ufeff${text}`, 'utf16le')]),
    run: (input) => {
      const folder = mkdtempSync(join(tmpdir(), 'levee-'));
      try {
        writeFileSync(join(folder, 'file'), input);
        parsedOrRefused(() => read(join(folder, 'file')));
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

export const movementFile = fileTarget(
  ['$node_(', '$ns_ at ', ' setdest ', ' set X_ ', ' set Y_ ', ' set Z_ ', '$god_', '#3D\n'],
  () => [
    '$node_(0) set X_ 1.5\n$node_(0) set Y_ 2\n$node_(0) set Z_ 0\n$ns_ at 2.0 "$node_(0) setdest 30 40 1.5"\n',
    'title\n$ns_ at 0 {$node_(0) set X_ 1};\n$ns_ at 0 {$node_(0) set Y_ 1} # here\n',
    '0 1 1 5 2 2 5 9 9\n0.0 3 4\n',
    '#3D\n0 1 1 1 5 2 2 2\n',
  ],
  (path) => {
    const layout = readMovements(openLines(path, LIMITS.movementFile));
    assert(layout.kind === 'movements');
    const { points, moves } = layout;
    for (const point of [...points, ...moves.map(({ to }) => to)])
      assert(Math.abs(point[0]) <= LIMITS.metres && Math.abs(point[1]) <= LIMITS.metres, 'A place is out of range');
    for (const [at, { node, atSeconds, metresPerSecond }] of moves.entries()) {
      assert(node in points && metresPerSecond >= 0, `Node ${node} moves at ${metresPerSecond}`);
      assert(Number.isFinite(atSeconds) && atSeconds >= (moves[at - 1]?.atSeconds ?? 0), 'Moves are out of order');
    }
  },
);

export const flowFile = fileTarget(
  ['source', 'destination', 'start_s', 'rate_pps', 'note', '""'],
  () => [
    'source,destination,start_s,rate_pps\n0,1,2.5,4\n',
    'title\n"source";"destination";"start_s";"rate_pps";note\n0;1;2,5;4;"a;b"\n',
    '# source destination start_s rate_pps\n0  1 2 4\n',
    '\tsource\tdestination\tstart_s\trate_pps\n1\t0\t1\t2\t4\n',
  ],
  (path) => {
    const rows = readFlowRows(readText(path, LIMITS.flowFile));
    for (const { values, place } of rows) {
      assert(!Object.values(values).some(Number.isNaN), 'A cell is read as no number');
      check(flowSchema, { ...values, bytes: 8 }, place);
    }
  },
);

// It stops short of the files that a scenario names, so that a fuzzer chooses no path to be opened.
export const scenarioFile = fileTarget(
  ['"__proto__":', 'null', '/*', '//', '\\u001b', '[]', '{}'],
  () =>
    ['yard', 'bench-framing', 'rwp-p0-1'].map((name) =>
      readFileSync(join(PACKAGE_ROOT, 'scenarios', `${name}.json`), 'utf8').replace(/ +/g, ' '),
    ),
  (path) => {
    const file = readText(path, LIMITS.scenarioFile);
    check(scenarioSchema, parseJson(file, SPELLING), jsonPlace(file, SPELLING));
  },
);
