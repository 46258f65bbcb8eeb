/** The built `levee console`, and its page in Chromium. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import type { TestContext } from 'vitest';
import type { KeyStore } from '../../tools/device/keys/store.js';
import type { Port } from '../../tools/device/serial/port.js';
import { BIN } from '../cli/levee.js';
import { requireProgram } from '../support/programs.js';

declare global {
  function serialReceive(bytes: number[]): void;
  function serialLose(): void;
}

const PATIENCE_MS = 100_000;

export function bundleFor(board: string, store: KeyStore): string[] {
  return ['--board', board, '--capacity', String(store.read().capacity)];
}

/** Gives the page's address. */
export async function startConsole(...args: string[]): Promise<string> {
  const child = spawn(process.execPath, [BIN, 'console', ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  for await (const line of createInterface({ input: child.stdout })) {
    const address = /http:\S+/.exec(line);
    if (address) return address[0];
  }
  throw new Error('levee console gave no address.');
}

/** When the test ends, the page must have asked only its own server for anything, and thrown nothing. */
export async function newPage(context: TestContext): Promise<Page> {
  const browser = await chromium.launch({
    executablePath: requireProgram('chromium', context),
    args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  const page = await browser.newPage({ viewport: { width: 1200, height: 860 } });
  page.setDefaultTimeout(PATIENCE_MS);
  const hosts = new Set<string>();
  const visited = new Set<string>();
  const faults: string[] = [];
  page.context().on('request', (request) => hosts.add(new URL(request.url()).host));
  page.on('framenavigated', (frame) => visited.add(new URL(frame.url()).host));
  page.on('pageerror', (error) => faults.push(error.message));
  // The policy would hide an attempt from the list of requests. It does refuse the styles of the library's dialog.
  page.on('console', (message) => {
    const text = message.text();
    if (text.includes('Content Security Policy') && !text.includes('inline style')) faults.push(text);
  });
  onTestFinished(async () => {
    await browser.close();
    expect(hosts).toEqual(visited);
    for (const host of visited) expect(host).toMatch(/^127\.0\.0\.1:/);
    expect(faults).toEqual([]);
  });
  return page;
}

/** The port that the page is given is whichever `open` then opens. */
export async function bridgeSerial(page: Page, open: () => Promise<Port>): Promise<void> {
  let port: Port | undefined;
  const release = async () => {
    await port?.close();
    port = undefined;
  };
  const ignore = () => undefined;
  onTestFinished(release);
  await page.exposeFunction('serialOpen', async (baudRate: number) => {
    await release();
    port = await open().catch(ignore);
    await port?.setBaudRate(baudRate);
    return port !== undefined;
  });
  await page.exposeFunction('serialWrite', (bytes: number[]) => port?.write(Uint8Array.from(bytes)));
  await page.exposeFunction('serialListen', () =>
    port?.listen(
      (bytes) => void page.evaluate((data) => serialReceive(data), [...bytes]).catch(ignore),
      () => void page.evaluate(() => serialLose()).catch(ignore),
    ),
  );
  await page.addInitScript({ path: fileURLToPath(new URL('web-serial.js', import.meta.url)) });
}

/** Waits for the text of what `selector` finds, joined by `|`. */
export function textOf(page: Page, selector: string) {
  const read = async () => (await page.locator(selector).allTextContents()).join('|');
  return expect.poll(read, { timeout: PATIENCE_MS, interval: 200 });
}

export async function sendFrom(page: Page, to: number, text: string): Promise<void> {
  await page.fill('#to', String(to));
  await page.fill('#text', text);
  await page.click('#send');
}
