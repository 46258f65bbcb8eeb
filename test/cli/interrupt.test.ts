import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { BIN, buildFirst } from './levee.js';

const PATIENCE = { timeout: 20_000 };
const LONG_RUN = {
  seconds: 3600,
  layout: { kind: 'line', nodes: 20, spacingMetres: 200 },
  flows: [{ from: 0, to: 19, startSeconds: 5, stopSeconds: 3590, perSecond: 10, bytes: 33 }],
};

buildFirst();

test.for(['SIGINT', 'SIGTERM'] as const)('%s during a capture leaves no file', async (signal) => {
  const cwd = scratchFolder({ 's.json': JSON.stringify(LONG_RUN) });
  const child = spawn(process.execPath, [BIN, 'sim', 's.json', '--pcap', 'c.pcap'], { cwd, stdio: 'ignore' });
  onTestFinished(() => void child.kill());
  const ended = once(child, 'exit');
  await expect.poll(() => readdirSync(cwd).join(), PATIENCE).toContain('.tmp');
  await sleep(200);
  child.kill(signal);
  expect(await ended).toEqual([null, signal]);
  await expect.poll(() => readdirSync(cwd), PATIENCE).toEqual(['s.json']);
});
