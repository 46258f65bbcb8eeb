import { expect, test } from 'vitest';
import { EXAMPLES, PAGE_SAMPLES, samplesIn } from './samples.js';

test('the search for applications finds those that the manual is known to have', () => {
  const found = [...PAGE_SAMPLES, ...EXAMPLES].map(({ place, file }) => `${place.split(':')[0]} ${file}`);
  const known = [
    'README.md sensor.ts',
    'docs/api.md echo.ts',
    'docs/getting-started.md sensor.ts',
    'examples/switch.ts switch.ts',
  ];
  expect(found).toEqual(expect.arrayContaining(known));
  expect(found.join()).not.toMatch(/test\.ts|gateway\.ts/);
});

test('it takes an unnamed block, an indented one and a fragment, and no program for the host', () => {
  const block = (code: string, indent = '') => `\`\`\`ts\n${code}\n\`\`\`\n`.replace(/^(?=.)/gm, indent);
  const page = [
    block('export default () => {};'),
    block('export default () => {};', '  '),
    block("mesh.send(0, 'hi');"),
    block("const mesh = simulate('yard'); mesh.advance(1);"),
  ];
  expect(samplesIn('page', page.join('')).map(({ place }) => place)).toEqual(['page:1', 'page:4', 'page:7']);
});
