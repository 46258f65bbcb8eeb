import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll } from 'vitest';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const BIN = `${ROOT}dist/tools/cli/levee.js`;

export const SMALL_MESH = {
  seconds: 20,
  layout: { kind: 'line', nodes: 4, spacingMetres: 200 },
  flows: [{ from: 0, to: 3, startSeconds: 5, stopSeconds: 15, perSecond: 2, bytes: 33 }],
};

export function build(): void {
  spawnSync(process.execPath, [`${ROOT}tools/dev/ready.js`], { stdio: 'inherit' });
}

/** These tests run the built command, so `npx vitest` alone must not find a stale one. */
export function buildFirst(): void {
  beforeAll(build);
}

export function levee(cwd: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: 'utf8' });
  return { status, stdout, stderr };
}
