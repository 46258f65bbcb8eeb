/** Reports, opened from a file in a Chromium that has no network. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import type { Browser, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import type { TestContext } from 'vitest';
import { buildFirst, levee } from '../cli/levee.js';
import { requireProgram } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';

buildFirst();

const NAME = '=1+1<img src=x onerror=alert(1)><!--<script>';
/** A file's name cannot hold a slash, but its path can. */
const PATH = `</script><b>/${NAME}.json`;
const MESH = JSON.stringify({
  seconds: 20,
  layout: { kind: 'line', nodes: 5, spacingMetres: 200 },
  flows: [{ from: 0, to: 2, startSeconds: 3 }],
  attackers: [{ node: 3, attack: 'rreq-flood', startSeconds: 10 }],
  events: [{ atSeconds: 17, node: 1, action: 'off' }],
});

let browser: Browser | undefined;
afterAll(() => browser?.close());

/** When the test ends, the page must have asked for nothing but itself, and complained of nothing. */
async function open(context: TestContext, path: string): Promise<Page> {
  browser ??= await chromium.launch({
    executablePath: requireProgram('chromium', context),
    args: ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND'],
  });
  const page = await browser.newPage({ offline: true });
  const seen: string[] = [];
  page.on('request', (request) => seen.push(request.url()));
  page.on('pageerror', (error) => seen.push(error.message));
  page.on('console', (message) => seen.push(message.text()));
  await page.goto(pathToFileURL(path).href);
  onTestFinished(() => expect(seen).toEqual([page.url()]));
  expect(await page.locator('h1').textContent()).toContain(NAME);
  expect(await page.locator('pre').textContent()).toContain(`'${PATH}'`);
  expect(await page.locator('img, pre b').count()).toBe(0);
  return page;
}

const card = (page: Page, title: string) =>
  page.locator('figure', { has: page.locator('figcaption', { hasText: new RegExp(`^${title}`) }) });

test("a sweep's report draws curves with intervals, the attack matrix and the drops", async (context) => {
  const folder = scratchFolder({ [PATH]: MESH });
  const sweep = (vary: string, out: string) =>
    levee(folder, 'compare', PATH, '--stacks', 'aodv,ptv', '--vary', vary, '--seeds', '2', '--out', out);
  expect(sweep('attack=none,black-hole,wormhole', 'matrix').status).toBe(0);
  expect(readFileSync(join(folder, 'matrix/runs.csv'), 'utf8')).toContain(`\n'${NAME},`);
  const matrix = await open(context, join(folder, 'matrix/report.html'));
  const cells = await card(matrix, 'Attack matrix').locator('[aria-label=text] text').allTextContents();
  const rows = await matrix.locator('table td:nth-child(3)').allTextContents();
  expect(cells).toHaveLength(6);
  for (const [index, cell] of cells.entries())
    expect(cell).toContain(index < 4 ? rows[index].slice(0, 5) : 'no figure');
  expect(await matrix.locator('.notes').textContent()).toContain('a wormhole needs two attackers');
  expect(await card(matrix, 'Drops by reason').locator('[aria-label=bar] rect').count()).toBeGreaterThan(3);

  expect(sweep('loss=0,0.2,0.4', 'curves').status).toBe(0);
  const curves = await open(context, join(folder, 'curves/report.html'));
  for (const title of ['Delivery', 'Mean delay', 'Routing bytes']) {
    expect(await card(curves, title).locator('[aria-label=line] > path').count()).toBe(2);
    expect(await card(curves, title).locator('[aria-label=rule] > line').count()).toBe(6);
  }
});

test("a run's report replays it, and recording changes no result", async (context) => {
  const folder = scratchFolder({ [PATH]: MESH });
  const recorded = levee(folder, 'sim', PATH, '--json', '--report', 'run.html');
  expect(recorded).toEqual(levee(folder, 'sim', PATH, '--json'));
  const page = await open(context, join(folder, 'run.html'));
  const at = async (seconds: number) => {
    await page.getByLabel('Time').fill(String(seconds * 10));
    return {
      clock: await page.locator('output').textContent(),
      nodes: await page.locator('.map .nodes title').allTextContents(),
      hops: await page.locator('.map .routes path').count(),
      blocked: await page.locator('.map .blocked title').allTextContents(),
    };
  };
  expect(await at(1)).toMatchObject({ clock: '1.0 s: 0 of 0 delivered', hops: 0, blocked: [] });
  expect(await at(9)).toMatchObject({ nodes: [0, 1, 2, 3, 4].map((node) => `Node ${node}`), hops: 2, blocked: [] });
  const attacked = await at(16);
  expect(attacked.nodes).toContain('Node 3: rreq-flood');
  expect(attacked.blocked).toEqual(['Node 2 has blocked node 3', 'Node 4 has blocked node 3']);
  expect((await at(18)).nodes).toContain('Node 1: off');
  await page.getByText('Play', { exact: true }).click();
  await expect.poll(() => page.locator('output').textContent(), { timeout: 60_000 }).toMatch(/^20\.0 s/);
});

test('--report refuses a path before the run, and spares a file that is no report', () => {
  const folder = scratchFolder({ 's.json': MESH });
  for (const path of ['s.json', 'no/such.html']) {
    const { status, stdout, stderr } = levee(folder, 'sim', 's.json', '--report', path);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('--report: cannot write');
  }
  expect(readFileSync(join(folder, 's.json'), 'utf8')).toBe(MESH);
});
