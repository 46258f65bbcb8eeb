import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { runScenario } from '../../../src/sim/run.js';
import { scenariosOf } from '../../../tools/simulate/compare/cases.js';
import { compare } from '../../../tools/simulate/compare/compare.js';
import { runsCsv, summaryCsv } from '../../../tools/simulate/compare/csv.js';
import { findingsOf } from '../../../tools/simulate/compare/findings.js';
import { SweepFolder } from '../../../tools/simulate/compare/folder.js';
import { USUAL_MEASURES } from '../../../tools/simulate/compare/measures.js';
import { planOf } from '../../../tools/simulate/compare/plan.js';
import { runProbed } from '../../../tools/simulate/compare/probes.js';
import { formatSection, sectionsOf } from '../../../tools/simulate/compare/sections.js';
import { estimate } from '../../../tools/simulate/compare/statistics.js';
import { readAxis } from '../../../tools/simulate/compare/vary.js';
import { STUDIES } from '../../../tools/simulate/compare/studies.js';
import { InputError } from '../../../tools/input-error.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { renderReport } from '../../../tools/simulate/report/page.js';
import { composeScenario } from '../../../tools/simulate/scenario/load.js';
import { scratchFolder } from '../../support/scratch.js';

function varied(name: string, text: string, seeds = 1) {
  const { key, values } = readAxis(text);
  return values.flatMap((value) => scenariosOf(name, { [key]: value }, 'aodv', seeds));
}

function plan(vary: string, seeds: number, name = 'desk') {
  const sweep = { name, about: '', scenario: 'bench-flood', stacks: ['aodv'], measures: USUAL_MEASURES };
  return planOf([{ ...sweep, axes: [readAxis(vary)] }], seeds);
}

describe('--vary', () => {
  test.each<[string, string, object]>([
    ['yard', 'seconds=9', { seconds: 9 }],
    ['yard', 'Radio.Preset=wifi-2m', { radio: { preset: 'wifi-2m', rangeMetres: 250 } }],
    ['yard', 'loss=.5', { radio: { loss: 0.5 } }],
    ['yard', 'attackers.insider=false', { attackers: [{ insider: false }, { insider: false }] }],
    ['yard', 'attackers[1].attack=replay', { attackers: [{ attack: 'rreq-flood' }, { attack: 'replay' }] }],
    ['yard', 'attack=none', { attackers: [] }],
    ['yard', 'events=[{"atSeconds":1,"node":2,"action":"off"}]', { events: [{ node: 2 }] }],
    ['rwp-p0-1', 'flows.perSecond=1', { flows: Array(20).fill({ perSecond: 1, bytes: 160 }) }],
  ])('%s with %s', (name, text, expected) => expect(varied(name, text)).toMatchObject([expected]));

  test('more attackers keep the ones before, and spare the ends of flows', () => {
    const [none, one, three, five] = varied('yard', 'attackers=0,1,3,5');
    const nodes = ({ attackers }: typeof none) => attackers.map(({ node }) => node);
    expect([none, one].map(nodes)).toEqual([[], [10]]);
    expect(one.attackers[0].partner).toBeUndefined();
    expect(nodes(five).slice(0, 3)).toEqual(nodes(three));
    expect(new Set(nodes(five)).size).toBe(5);
    expect(five.attackers[4]).toMatchObject({ attack: 'rreq-flood', startSeconds: 5 });
    expect(five.flows.filter(({ from, to }) => nodes(five).some((node) => node === from || node === to))).toEqual([]);
  });

  test('a scenario without attackers gets black holes, placed by the seed', () => {
    const [first, second] = varied('rwp-p0-1', 'attackers=3', 2);
    expect(first.attackers).toMatchObject(Array(3).fill({ attack: 'black-hole' }));
    expect(second.attackers).not.toEqual(first.attackers);
  });
});

test.each<[object, RegExp]>([
  [{ stacks: 'aodv,leve' }, /Did you mean "levee"/],
  [{ seeds: '0' }, /--seeds is "0"/],
  [{ seeds: '999999999' }, /limit is 100,000/],
  [{ shard: '0/3' }, /I from 1 to N/],
  [{ shard: '4/3' }, /I from 1 to N/],
  [{ vary: ['radio.loss'] }, /a key and its values/],
  [{ vary: ['radio.los=1'] }, /Did you mean "radio.loss"/],
  [{ vary: ['__proto__.x=1'] }, /has no key/],
  [{ vary: ['perSecond=1'] }, /flows.perSecond or attackers.perSecond/],
  [{ vary: ['stack=aodv'] }, /Use --stacks/],
  [{ vary: ['loss=0', 'radio.loss=1'] }, /twice/],
  [{ vary: ['loss=0,2'] }, /radio.loss=2: radio.loss is 2, but the limit is 1/],
  [{ vary: ['flows.99.bytes=1'] }, /no such entry/],
  [{ vary: ['events.node=1'] }, /has no events/],
  [{ vary: ['attackers=1.5'] }, /whole number/],
  [{ vary: ['attackers=30'] }, /room for 14 attackers/],
])('%j is refused before anything is written', async (options, message) => {
  const out = join(scratchFolder(), 'out');
  const refusal = compare('yard', { stacks: 'aodv', seeds: '1', out, ...options });
  await expect(refusal).rejects.toThrow(InputError);
  await expect(refusal).rejects.toThrow(message);
  expect(existsSync(out)).toBe(false);
});

test("a folder takes more seeds, and refuses other code, a newer format and a user's own files", () => {
  const path = scratchFolder();
  const first = plan('loss=0', 1);
  const open = (given = first, where = path) => new SweepFolder(where, given, 'levee compare');
  open();
  expect(plan('loss=0', 2).runs).toContainEqual(first.runs[0]);
  expect(() => open(plan('loss=0', 2))).not.toThrow();
  expect(() => open(plan('loss=0.1', 1))).toThrow('a different sweep');
  expect(() => open({ ...first, simulatorId: 'other' })).toThrow('a different version');
  writeFileSync(join(path, 'runs', `${first.runs[0].id}.json`), '{"version":2}');
  expect(() => open().load(first.runs[0])).toThrow('has version 2');
  const mine = scratchFolder({ 'runs.csv': 'mine' });
  expect(() => open(first, mine)).toThrow('belongs to no sweep');
  expect(readFileSync(join(mine, 'runs.csv'), 'utf8')).toBe('mine');
});

test("an interval is Student's, over the runs that have the figure", () => {
  // The tables give t = 2.776 for four degrees of freedom, and the standard error here is the root of a half.
  const { runs, mean, low, high } = estimate([1, 2, null, 3, 4, 5]);
  expect([runs, mean]).toEqual([5, 3]);
  expect(low).toBeCloseTo(3 - 2.776 * Math.SQRT1_2, 2);
  expect(high).toBeCloseTo(3 + 2.776 * Math.SQRT1_2, 2);
  expect(estimate([7])).toEqual({ runs: 1, mean: 7, low: null, high: null });
  expect(estimate([null])).toEqual({ runs: 0, mean: null, low: null, high: null });
});

test('a formula stays text, a negative number stays a number, and a case without meaning has no figure', () => {
  const planned = plan('attack=none,wormhole', 2, '=HYPERLINK("a,b")');
  expect(planned.runs).toHaveLength(2);
  const result = runScenario(planned.runs[0].scenario);
  const outcomes = new Map(planned.runs.map(({ id }, loops) => [id, { result: { ...result, loops } }]));
  const findings = findingsOf(planned, outcomes);
  const [runs, summary] = [runsCsv, summaryCsv].map((csv) =>
    parse<Record<string, string>>(csv(findings), { columns: true }),
  );
  expect(new Set([...runs, ...summary].map((row) => row.sweep))).toEqual(new Set([`'=HYPERLINK("a,b")`]));
  expect(summary.find((row) => row.measure === 'loops')?.low).toMatch(/^-5\.85/);
  const note = 'a wormhole needs two attackers';
  expect(runs.at(-1)).toMatchObject({ attack: 'wormhole', deliveryRatio: '', note });
  expect(summary.at(-1)).toMatchObject({ runs: '0', mean: '', note });
  expect(formatSection(sectionsOf(findings)[0])).toMatch(/wormhole +aodv +- +- +- +-\nNo figure for aodv at wormhole/);
});

test("a report's page holds a user's text as data only", async () => {
  const report = { title: '</script><!--<img src=x>', method: '', command: '', sections: [] };
  const page = await renderReport(report);
  expect(page).not.toContain('<img');
  expect(JSON.parse(/id="report">(.*?)<\/script>/.exec(page)![1])).toEqual(report);
});

test.each(Object.keys(STUDIES))('every case of the study %s is a valid scenario that has a meaning', (name) => {
  const { stacks, sweeps } = STUDIES[name];
  const file = (scenario: string) => join(PACKAGE_ROOT, 'scenarios', `${scenario}.json`);
  const { cases } = planOf(
    sweeps.map((sweep) => ({ ...sweep, stacks, scenario: file(sweep.scenario) })),
    1,
  );
  expect(new Set(cases.map(({ runs }) => runs[0].scenario.stack))).toEqual(new Set(stacks));
  expect(cases.filter(({ noFigure }) => noFigure !== undefined)).toEqual([]);
});

describe('probes', () => {
  const flooded = (stack: string, changes: object = {}) =>
    composeScenario(
      {
        stack,
        seconds: 45,
        layout: { kind: 'line', nodes: 4, spacingMetres: 200 },
        flows: [{ from: 0, to: 3, startSeconds: 20 }],
        attackers: [{ node: 0, attack: 'rreq-flood', startSeconds: 5, stopSeconds: 20 }],
      },
      changes,
    );
  const probe = (stack: string, changes?: object) => runProbed(flooded(stack, changes), () => undefined);

  test('time a flood that stops and a node that is served again, and change no result', () => {
    const [aodv, ptv] = [probe('aodv'), probe('ptv')];
    expect(ptv.result).toEqual(runScenario(flooded('ptv')));
    expect(aodv.probes?.floodStopMs).toBeNull();
    expect(Math.abs(ptv.probes!.floodStopMs! - ptv.result.detectionMs!)).toBeLessThan(500);
    expect(ptv.probes!.recoveryMs! - ptv.result.firstPacketDelayMs!).toBeGreaterThanOrEqual(0);
    expect(ptv.probes!.recoveryMs! - ptv.result.firstPacketDelayMs!).toBeLessThanOrEqual(50);
  });

  test("count a node's tables: longer frames add just the slots that hold them", () => {
    const bytes = (stack: string, preset: string) =>
      probe(stack, { seconds: 0.1, radio: { preset } }).probes!.tableBytes!;
    const added = bytes('aodv', 'wifi-2m') - bytes('aodv', 'espnow');
    expect(added).toBeGreaterThanOrEqual((50 + 64) * (1470 - 250));
    expect(added).toBeLessThan(2 * (50 + 64) * (1470 - 250));
    expect(bytes('ptv', 'espnow')).toBeGreaterThan(bytes('aodv', 'espnow'));
  });
});

test("an earlier release's folder of all attacks gives its report, though there are more attacks now", async () => {
  const out = scratchFolder();
  const axes = [readAxis('attack=all', ['rreq-flood', 'rreq-flood-spoofed'])];
  const sweep = { name: 'old', about: '', scenario: 'bench-flood', stacks: ['aodv'], measures: USUAL_MEASURES, axes };
  const earlier = planOf([sweep], 1, 'an earlier simulator');
  const folder = new SweepFolder(out, earlier, 'levee compare');
  for (const run of earlier.runs) folder.save(run, { result: runScenario({ ...run.scenario, seconds: 8 }) });
  await compare('bench-flood', { stacks: 'aodv', vary: ['attack=all'], seeds: '1', out });
  const rows = parse<{ attack: string }>(readFileSync(join(out, 'runs.csv')), { columns: true });
  expect(rows.map(({ attack }) => attack)).toEqual(['none', 'rreq-flood', 'rreq-flood-spoofed']);
});
