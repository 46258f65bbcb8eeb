import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { CHECKS } from './checks.js';
import { applyEdit } from './locate.js';

test('each edit that `npm run mutate` makes fits one place in the core', () => {
  const misfits = Object.entries(CHECKS).flatMap(([file, checks]) => {
    const source = readFileSync(join(PACKAGE_ROOT, 'src/core', file), 'utf8');
    return checks
      .filter(([, text, broken]) => applyEdit(source, text, broken) === undefined)
      .map(([name]) => `${file}: ${name}`);
  });
  expect(misfits).toEqual([]);
});
