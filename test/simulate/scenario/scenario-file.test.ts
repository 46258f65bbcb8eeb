import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { nodeCount } from '../../../src/sim/scenario.js';
import { builtInNames } from '../../../tools/simulate/scenario/built-in.js';
import { LIMITS } from '../../../tools/simulate/scenario/limits.js';
import { loadScenario } from '../../../tools/simulate/scenario/load.js';
import { longestMessage } from '../../../tools/simulate/scenario/payload.js';
import { jsonSchema } from '../../../tools/simulate/scenario/schema.js';
import { scratchFolder } from '../../support/scratch.js';
import { LINE, SAVINGS, complaint, load, scenarioText } from './files.js';

const FLOW = { from: 0, to: 2 };
const ATTACKER = { node: 1, attack: 'black-hole' };

test('fills in every default', () => {
  expect(load(scenarioText({ flows: [FLOW], attackers: [ATTACKER], $schema: 'x' }))).toEqual({
    seconds: 300,
    stack: 'levee',
    seed: 1,
    radio: { preset: 'espnow', rangeMetres: 250, senseMetres: 550, loss: 0 },
    cpu: 'ideal',
    layout: LINE,
    flows: [{ ...FLOW, startSeconds: 0, stopSeconds: Infinity, perSecond: 2, bytes: 64, reliable: false }],
    attackers: [{ ...ATTACKER, insider: true, perSecond: 80, startSeconds: 0, stopSeconds: Infinity }],
    events: [],
    clockStartMs: 0,
  });
});

test('the default carrier sense follows a range that passes it', () => {
  expect(load(scenarioText({ radio: { rangeMetres: 400 } })).radio.senseMetres).toBe(550);
  expect(load(scenarioText({ radio: { rangeMetres: 900 } })).radio.senseMetres).toBe(900);
});

test('a time past the end of the run is valid', () => {
  const events = [{ atSeconds: 1e9, node: 0, action: 'off' }];
  expect(load(scenarioText({ flows: [{ ...FLOW, startSeconds: 1e9 }], events })).events).toEqual(events);
});

test('a payload is checked against the stack that will run, and the radio', () => {
  const radio = { preset: 'wifi-2m' };
  const most = longestMessage(load(scenarioText({ radio })));
  const withBytes = (bytes: number, more = {}) => scenarioText({ flows: [{ ...FLOW, bytes }], radio, ...more });
  expect(load(withBytes(most)).flows[0].bytes).toBe(most);
  expect(complaint(() => load(withBytes(most + 1)))).toContain(`the levee stack carries at most ${most} bytes`);
  expect(load(withBytes(most + 1), {}, { stack: 'aodv' }).stack).toBe('aodv');
  expect(load(withBytes(1024, { radio: {} })).flows[0].bytes).toBe(1024);
  expect(complaint(() => load(withBytes(1025, { radio: {} })))).toContain('at most 1024 bytes');
});

test('too many flows are refused before any is looked at', () => {
  expect(complaint(() => load(scenarioText({ flows: Array(10_001).fill({}) })))).toContain('flows has 10,001 flows');
});

describe('as people save it', () => {
  const text = scenarioText({ stack: 'aodv', radio: { loss: 0.1 }, flows: [FLOW], attackers: [ATTACKER] });
  test.each<(typeof SAVINGS)[number]>([
    ...SAVINGS,
    ['comments', (plain) => `// "one\n/* two */${plain.replace(',\n', ', // three\n')}`],
    ['a comment in a legacy code page', (plain) => Buffer.from(`// Gelände\n${plain}`, 'latin1')],
    ['trailing commas', (plain) => plain.replace(/([^[{\s])(\s*[}\]])/g, '$1,$2')],
    ['no-break spaces', (plain) => plain.replaceAll(' ', '\u00a0')],
  ])('%s', (_name, save) => {
    expect(load(save(text))).toEqual(load(text));
  });
});

describe('names the line, the key and the value', () => {
  const links = (more: object) => ({ layout: { kind: 'links', nodes: 3, ...more } });
  test.each<[object, string]>([
    [{ secnods: 5 }, 'line 4: secnods is not a known key. Did you mean "seconds"?'],
    [{ radio: { range: 5 } }, 'line 4: radio.range is not a known key. Did you mean "rangeMetres"?'],
    [{ flows: [{ form: 0, to: 1 }] }, 'line 3: flows[0].form is not a known key. Did you mean "from"?'],
    [{ flows: { fiel: 'f.csv' } }, 'line 3: flows.fiel is not a known key. Did you mean "file"?'],
    [{ ['__proto__']: 1 }, 'line 4: __proto__ is not a known key.'],
    [{ stack: 'adov' }, 'line 4: stack is "adov", which is not known. Did you mean "aodv"?'],
    [{ stack: 'constructor' }, 'line 4: stack is "constructor", which is not known.'],
    [{ stack: '\u001b[2J\u009b' }, 'line 4: stack is "\\u001b[2J\\u009b"'],
    [
      { attackers: [{ node: 1, attack: 'rreq-flod' }] },
      'line 4: attackers[0].attack is "rreq-flod", which is not known. Did you mean "rreq-flood"?',
    ],
    [{ layout: { kind: 'gird' } }, 'line 2: layout.kind is "gird", which is not known. Did you mean "grid"?'],
    [{ layout: { kind: 'line', nodes: 3 } }, 'line 2: layout.spacingMetres is missing: it must be a number.'],
    [{ flows: 'f.csv' }, 'line 3: flows is "f.csv", but it must be a list of flows'],
    [{ version: 2, novelty: 1 }, 'line 4: version is 2, but this Levee reads version 1.'],
    [{ seconds: '60' }, 'line 4: seconds is "60", but it must be a number, without quotes.'],
    [{ seconds: 0 }, 'line 4: seconds is 0, but it must be more than 0.'],
    [{ seed: 1.5 }, 'line 4: seed is 1.5, but it must be a whole number.'],
    [{ radio: { loss: 25 } }, 'line 4: radio.loss is 25, but the limit is 1.'],
    [{ radio: { senseMetres: 100 } }, 'line 4: radio.senseMetres is 100, but it must be at least rangeMetres, 250'],
    [{ flows: [FLOW, { from: 0, to: 3 }] }, "line 3: flows[1].to is 3, but the layout's node ids run from 0 to 2."],
    [{ flows: [{ from: 1, to: 1 }] }, 'line 3: flows[0].to is 1, but a flow cannot go from a node to itself.'],
    [{ flows: [{ ...FLOW, startSeconds: 9, stopSeconds: 4 }] }, 'line 3: flows[0].stopSeconds is 4, but it cannot'],
    [{ attackers: [ATTACKER, ATTACKER] }, 'line 4: attackers[1].node is 1, but that node is already an attacker'],
    [{ attackers: [{ ...ATTACKER, target: 3 }] }, 'line 4: attackers[0].target is 3, but'],
    [{ attackers: [{ ...ATTACKER, partner: 1 }] }, 'line 4: attackers[0].partner is 1, but'],
    [{ events: [{ atSeconds: 1, node: 3, action: 'off' }] }, 'line 4: events[0].node is 3, but'],
    [links({ links: [[0, 3]] }), 'line 2: layout.links[0][1] is 3, but'],
    [links({ links: [[1, 1]] }), 'line 2: layout.links[0] is [1,1], but a link needs two different nodes.'],
    [links({ links: [[0, 1]], oneWay: [[1, 0]] }), 'line 2: layout.oneWay[0] is [1,0], but'],
    [{ flows: { file: 'no.csv' } }, 'line 3: flows.file: cannot read no.csv: there is no such file or folder.'],
    [{ layout: { ...LINE, nodes: 1e9 } }, 'line 2: layout.nodes is 1000000000, but the limit is 2,000.'],
    [{ layout: { kind: 'grid', columns: 999, rows: 999, spacingMetres: 1 } }, 'line 2: layout has 998,001 nodes, but'],
    [{ seconds: 1e12 }, 'line 4: seconds is 1000000000000, but the limit is'],
    [{ flows: [{ ...FLOW, perSecond: 1e4 }], seconds: 1e6 }, 'line 3: flows[0].perSecond is 10000, but that takes'],
  ])('%j', (changes, expected) => {
    expect(complaint(() => load(scenarioText(changes)))).toContain(`s.json, ${expected}`);
  });

  test.each([
    ['a key twice', '{"seed": 1,\n"SEED": 2}', 'line 2: the key "SEED" appears twice'],
    ['a missing comma', '{"seed": 1\n"seconds": 2}', 'line 2: this is not valid JSON at "\\"seconds\\"": a comma'],
    ['a file cut short', '{"flows": [\n', 'line 2: this is not valid JSON at the end of the file'],
    ['no layout', '{"flows": []}', 'line 1: layout is missing'],
    ['a list', '[]', 'line 1: the scenario is [], but it must be an object'],
    ['nothing', '\n', 's.json is empty'],
    ['only a comment', '// soon\n', 'not valid JSON at the end of the file'],
    ['deep nesting', '['.repeat(1e6), 'line 1: brackets nest deeper than the limit of 16'],
    ['too many lines', '\r\n'.repeat(1e6), 'the limit of 300,000 lines'],
    ['too many values', `[${'0,'.repeat(1e6)}]`, 'the limit of 150,000 values'],
  ])('%s', (_name, text, expected) => {
    expect(complaint(() => load(text))).toContain(expected);
  });
});

describe('refuses what is no text file of a sane size', () => {
  test('a folder', () => expect(complaint(() => loadScenario(scratchFolder()))).toContain('it is a folder'));

  test.skipIf(process.platform === 'win32')('a device', () => {
    expect(complaint(() => loadScenario('/dev/zero'))).toContain('it is a device or a pipe');
  });

  test('a large file', () => {
    const path = join(scratchFolder({ 'big.json': '' }), 'big.json');
    truncateSync(path, LIMITS.scenarioFile.bytes * 2);
    expect(complaint(() => loadScenario(path))).toContain('it holds 8 MB, and the limit is 4 MB');
  });

  test.each([
    ['it unpacks to too much', gzipSync(Buffer.alloc(LIMITS.scenarioFile.bytes + 1, ' '))],
    ['it is a workbook', Buffer.from('PK\x03\x04\0\0')],
    ['it is not text', Buffer.alloc(100)],
  ])('%s', (expected, bytes) => expect(complaint(() => load(bytes))).toContain(expected));
});

describe('built-in scenarios', () => {
  test.each(builtInNames())('%s loads', (name) => {
    const { layout, flows } = loadScenario(name);
    expect(nodeCount(layout)).toBeGreaterThan(1);
    expect(flows).not.toEqual([]);
  });

  test('a misspelt name gets a suggestion', () => {
    expect(complaint(() => loadScenario('yrad'))).toContain('Did you mean "yard"?');
  });
});

test('the shipped JSON Schema is current (npm run schema writes it)', async () => {
  await expect(`${JSON.stringify(jsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    '../../../scenarios/scenario.schema.json',
  );
});
