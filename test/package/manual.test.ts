import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ROOT } from '../cli/levee.js';

test.for(['echo.ts', 'echo.test.ts'])('docs/api.md shows the %s that runs in manual/', (name) => {
  const code = readFileSync(`${ROOT}test/package/manual/${name}`, 'utf8');
  expect(readFileSync(`${ROOT}docs/api.md`, 'utf8')).toContain(`// ${name}\n${code}\`\`\``);
});
