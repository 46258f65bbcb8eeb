import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../cli/levee.js';

const PAGES = ['.', 'docs', 'examples', 'scenarios', 'test'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: folder !== '.', encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

const withoutCode = (markdown: string) => markdown.replace(/^ *```[^]*?^ *```/gm, '');

/** The anchor that GitHub gives each heading. */
function anchors(markdown: string): string[] {
  return [...withoutCode(markdown).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

function brokenLinks(page: string, markdown: string): string[] {
  const links = [...withoutCode(markdown).matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    const [file, anchor] = link.split('#');
    const path = join(ROOT, dirname(page), file);
    if (!existsSync(path)) return true;
    return link.includes('#') && !anchors(file === '' ? markdown : readFileSync(path, 'utf8')).includes(anchor);
  });
}

test.for(PAGES)('every relative link in %s resolves', (page) => {
  expect(brokenLinks(page, readFileSync(join(ROOT, page), 'utf8'))).toEqual([]);
});

test('a missing file or anchor is found', () => {
  const good = '# A `board`, alone\n[a](#a-board-alone) [b](../README.md#levee) [c](https://example.com/none.md)';
  const bad = ['none.md', '#none', '../README.md#none'];
  expect(brokenLinks('docs/page.md', good + bad.map((link) => ` [d](${link})`).join(''))).toEqual(bad);
  expect(PAGES).toContain('README.md');
});
