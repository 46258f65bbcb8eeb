import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../../tools/simulate/scenario/limits.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { SAVINGS, complaint, load, scenarioText } from './files.js';
import type { Content } from './files.js';

const START = '$node_(0) set X_ 1.5\n$node_(0) set Y_ 2.0\n';
const NS2 = `${START}$node_(0) set Z_ 0.0
$ns_ at 4.0 "$node_(0) setdest 31.5 42.0 5.0"
# $ns_ at 14.0 "$node_(0) setdest 31.5 42.0 0.0"
$node_(1) set X_ 1.0E2
$node_(1) set Y_ 0.0
$ns_ at 0.0 "$node_(1) setdest 100.0 10.0 0.5"
`;
const BONNMOTION = '0.0 1.5 2.0 4.0 1.5 2.0 14.0 31.5 42.0\n0.0 1.0E2 0.0 20.0 100.0 10.0\n';
const LAYOUT = {
  kind: 'movements',
  points: [
    [1.5, 2],
    [100, 0],
  ],
  moves: [
    { atSeconds: 0, node: 1, to: [100, 10], metresPerSecond: 0.5 },
    { atSeconds: 4, node: 0, to: [31.5, 42], metresPerSecond: 5 },
  ],
};

function layoutOf(content: Content) {
  return load(scenarioText({ layout: { kind: 'ns2', file: 'm.txt' } }), { 'm.txt': content }).layout;
}

describe.each([
  ["ns-2's commands", NS2],
  ["BonnMotion's own format", BONNMOTION],
])('%s', (_format, text) => {
  test.each<(typeof SAVINGS)[number]>([
    ['plain', (plain) => plain],
    ...SAVINGS,
    ['gzip', (plain) => gzipSync(plain)],
    ['a title', (plain) => `Run 2 of the yard\n\n${plain}`],
    ['tabs and indents', (plain) => plain.replaceAll(' ', '\t ').replaceAll('\n', ' \n  ')],
    ['decimal commas', (plain) => plain.replaceAll('.', ',')],
  ])('%s', (_name, save) => expect(layoutOf(save(text))).toEqual(LAYOUT));
});

test("setdest's raw output equals its stripped twin", () => {
  const raw = layoutOf(readFileSync(new URL('../../sim/reference/rwp-p300-1.raw-setdest.txt', import.meta.url)));
  expect(raw).toEqual(loadScenario('rwp-p300-1').layout);
  expect(raw).toMatchObject({ points: { length: 50 }, moves: { length: 93 } });
});

test("BonnMotion's heights are left out", () => {
  expect(layoutOf(`#3D\n${BONNMOTION.replace(/\S+ \S+ \S+/g, '$& 7.0')}`)).toEqual(LAYOUT);
});

test.each([`${START}$ns_ at 3 "$node_(0) set X_ 8"\n$ns_ at 3 "$node_(0) set Y_ 9"`, '0 1.5 2 3 1.5 2 3 8 9'])(
  'a change of place that takes no time is a jump: %j',
  (text) => {
    expect(layoutOf(text)).toMatchObject({ moves: [{ atSeconds: 3, node: 0, to: [8, 9], metresPerSecond: Infinity }] });
  },
);

test.each([
  [`${START}$ns_ at 1 "$node_(0) setdest 1 2 3`, 'm.txt, line 3: the line is "$ns_ at 1'],
  [`${START}\n$ns_ at 1 "$node_(0) setdest 1 2 -3"`, 'm.txt, line 4: the speed is "-3", but it must be 0 or more.'],
  [`${START}$ns_ at 1 "$node_(0) setdest NaN 2 3"`, 'm.txt, line 3: x is "NaN", but it must be a plain number'],
  [`${START}$ns_ at 1,500 "$node_(0) setdest 1 2 3"`, 'm.txt, line 3: the time is "1,500", but that could mean'],
  [`${START}$ns_ at 1 "$node_(1) setdest 1 2 3"`, 'm.txt, line 3: this names node 1, but node 1 has no starting place'],
  [START.replaceAll('(0)', '(1)'), 'm.txt, line 1: this names node 1, but node 0 has no starting place'],
  [`${START}$node_(0) set X_ 7`, 'm.txt, line 3: X_ of node 0 is 7, but an earlier line set it to 1.5.'],
  ['$node_(0) set X_ 7', 'm.txt, line 1: node 0 gets one coordinate here, but no line sets its Y_.'],
  ['$node_(1000000000) set X_ 7', 'm.txt, line 1: the node id is "1000000000", but it must be from 0 to 1,999.'],
  ['0 1 2\n0 1 2 5 1', 'm.txt, line 2: the line is "0 1 2 5 1", but it must be whole groups of "time x y".'],
  ['5 1 2 4 1 2', 'm.txt, line 1: the time is "4", but it must be 5 or more.'],
  ['# nothing', 'm.txt places no node.'],
])('refuses %j', (text, expected) => expect(complaint(() => layoutOf(text))).toContain(expected));

test('refuses too many nodes and too many moves', () => {
  expect(complaint(() => layoutOf('0 1 2\n'.repeat(LIMITS.nodes + 1)))).toContain('the limit of 2,000 nodes');
  expect(complaint(() => layoutOf('0 1 2 '.repeat(LIMITS.moves + 2)))).toContain('the limit of 250,000 moves');
});

test('a file is refused at the first line past a limit, and the rest is not read', () => {
  const unreadable = `${'#\n'.repeat(50_000)}\0`;
  expect(complaint(() => layoutOf(START + unreadable))).toContain('it is not text');
  expect(complaint(() => layoutOf('0 1 2\n'.repeat(LIMITS.nodes + 1) + unreadable))).toContain('line 2001: the file');
  expect(complaint(() => layoutOf('title\n'.repeat(200) + unreadable))).toContain('places no node');
  expect(complaint(() => layoutOf(`\n${'1 '.repeat(LIMITS.lineCharacters)}\0`))).toContain('line 2 passes the limit');
});

test.each(SAVINGS)('a long file with %s has the right line in its message', (_name, save) => {
  // Lines of an odd length put the edge of a piece at each place in a line.
  const text = `${START}${'#é\n'.repeat(40_000)}$node_(1) set Q_ 1\n`;
  const saved = save(text);
  const line = typeof saved === 'string' ? saved.trimEnd().split(/\r\n?|\n/).length : 40_003;
  expect(complaint(() => layoutOf(saved))).toContain(`line ${line}: the line is`);
});
