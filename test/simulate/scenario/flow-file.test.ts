import { describe, expect, test } from 'vitest';
import { SAVINGS, complaint, load, scenarioText } from './files.js';
import type { Content } from './files.js';

const HEADER = 'source,destination,start_s,rate_pps';
const TABLE = `${HEADER}\n0,2,5.103,4\n2,1,21.76,0.5\n`;
const COMMON = { stopSeconds: Infinity, bytes: 160, reliable: false };
const FLOWS = [
  { from: 0, to: 2, startSeconds: 5.103, perSecond: 4, ...COMMON },
  { from: 2, to: 1, startSeconds: 21.76, perSecond: 0.5, ...COMMON },
];

function flowsOf(table: Content, bytes = 160) {
  return load(scenarioText({ flows: { file: 'f.csv', bytes } }), { 'f.csv': table }).flows;
}

function eachLine(change: (line: string, index: number) => string) {
  return (text: string) => text.trimEnd().split('\n').map(change).join('\n');
}

describe('as people save it', () => {
  test.each<(typeof SAVINGS)[number]>([
    ['plain', (text) => text],
    ...SAVINGS,
    ['semicolons', (text) => text.replaceAll(',', ';')],
    ['semicolons with decimal commas', (text) => text.replaceAll(',', ';').replaceAll('.', ',')],
    ['tabs with decimal commas', (text) => text.replaceAll(',', '\t').replaceAll('.', ',')],
    ['quoted decimal commas', (text) => text.replace(/(\d+)\.(\d+)/g, '"$1,$2"')],
    ['aligned with spaces', (text) => text.replaceAll(',', '   ')],
    ['spaces after commas', (text) => text.replaceAll(',', ', ')],
    ['every cell quoted', (text) => text.replace(/[^,\n]+/g, '"$&"')],
    ['a title', (text) => `The 5" mast, by source,,\nsep=,\n,,,\n${text}`],
    ['comments', (text) => `# ${HEADER}\n${text}# 1,2,3,4\n`],
    ['the header as a comment', (text) => `# ${text}`],
    ['empty rows and columns', eachLine((line) => `${line},,\n,,,,,`)],
    ['another column order', eachLine((line) => line.split(',').reverse().join(','))],
    ['numbered rows', eachLine((line, index) => `${index || ''},${line}`)],
    ['a column of notes', eachLine((line, index) => `${line},${index ? '"a, b\nc"' : 'Notes'}`)],
    ['the header again', (text) => text + HEADER],
  ])('%s', (_name, save) => expect(flowsOf(save(TABLE))).toEqual(FLOWS));

  test('a Windows path', () => {
    const scenario = scenarioText({ flows: { file: 'data\\f.csv', bytes: 160 } });
    expect(load(scenario, { 'data/f.csv': TABLE }).flows).toEqual(FLOWS);
  });
});

test.each([
  [`Title\n\n${HEADER}\n\n0,3,1,1`, "f.csv, line 5: destination is 3, but the layout's node ids run from 0 to 2."],
  [`${HEADER}\n0,1,soon,1`, 'f.csv, line 2: start_s is "soon", but it must be a plain number'],
  [`${HEADER}\n0,1,1,0`, 'f.csv, line 2: rate_pps is 0, but it must be more than 0.'],
  [`${HEADER}\n0.5,1,1,1`, 'f.csv, line 2: source is 0.5, but it must be a whole number.'],
  [`${HEADER}\n0,1,,1`, 'f.csv, line 2: start_s is missing'],
  [`${HEADER}\n0,1,5,103,4`, 'f.csv, line 2: cell 5 is "4", but the header has no column for it.'],
  [`${HEADER}\n0,1,"1,234",4`, 'f.csv, line 2: start_s is "1,234", but that could mean 1.234 or 1234.'],
  [`${HEADER.replaceAll(',', ';')}\n0;1;1.234;0,5`, 'f.csv, line 2: start_s is "1.234", but other numbers'],
  [`${HEADER}\n0,1,1,1\n0,1,"1,1\n0,1,1,1`, 'f.csv, line 3: a double quote'],
  [
    'source,destinaton,start_s,rate_pps',
    'f.csv, line 1: the column "destinaton" is not known. Did you mean "destination"?',
  ],
  [`${HEADER},stop_s`, 'f.csv, line 1: the column "stop_s" is not known.'],
  [`${HEADER},Source`, 'f.csv, line 1: the column "source" appears twice.'],
  ['source,destination,start_s', 'f.csv, line 1: the column "rate_pps" is missing.'],
  [`0,1,1,1\n${HEADER}`, 'f.csv, line 1: the row is "0,1,1,1", but a flow must come below the header.'],
  ['0,1,1,1', 'f.csv has no header.'],
])('refuses %j', (table, expected) => expect(complaint(() => flowsOf(table))).toContain(expected));

test('refuses too many flows', () => {
  expect(complaint(() => flowsOf(HEADER + '\n0,1,1,1'.repeat(10_001)))).toContain(
    'line 10002: the file passes the limit of 10,000 flows',
  );
});

test('blames the scenario for a payload that is too long', () => {
  expect(complaint(() => flowsOf(TABLE, 9_999))).toContain('s.json, line 3: flows.bytes is 9999, but');
});

test.each(['0,1,"1,200.25",1.5', '0;1;1,200.25;1.5', '0;1;1.200,25;1,5', '0;1;1\u00a0200,25;1,5'])(
  'thousands that are plainly grouped are read: %s',
  (row) => {
    const header = row.includes(';') ? HEADER.replaceAll(',', ';') : HEADER;
    expect(flowsOf(`${header}\n${row}`)).toMatchObject([{ startSeconds: 1200.25, perSecond: 1.5 }]);
  },
);
