import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFirst, levee } from '../cli/levee.js';
import { scratchFolder } from '../support/scratch.js';

buildFirst();

test('a build that will not fit its board is refused', () => {
  const folder = scratchFolder();
  const options = ['--board', 'esp32-espruino', '--radio', 'udp', '--capacity', '1024'];
  const { status, stderr } = levee(folder, 'build', ...options, '--out', 'out');
  expect(stderr).toContain('blocks of memory, and esp32-espruino has 4,000');
  expect(status).toBe(2);
  expect(existsSync(join(folder, 'out'))).toBe(false);
});
