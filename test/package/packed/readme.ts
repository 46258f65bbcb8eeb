/** The commands and the code that the README and Getting started show, and the test that the page on virtual boards adds. */
import { readFileSync } from 'node:fs';

const read = (page: string) => readFileSync(new URL(`../../../${page}`, import.meta.url), 'utf8');

function blocks(language: string, page = 'docs/getting-started.md'): string[] {
  const found = [...read(page).matchAll(/^```(\w*)\n([^]*?)^```$/gm)];
  return found.filter((block) => block[1] === language).map((block) => block[2]);
}

function commandsOf(block: string): string[] {
  return block
    .trim()
    .split('\n')
    .map((line) => line.replace(/ +#.*/, ''));
}

const [simulating, packing, installing, ...inProject] = blocks('sh').map(commandsOf);
const inClone = [...new Set([...blocks('sh', 'README.md').flatMap(commandsOf), ...simulating, ...packing])];

export const COMMANDS = { inClone, installing, inProject: inProject.flat() };

/** By the name that each gives in its first line. */
export const FILES: Record<string, string> = Object.fromEntries(
  blocks('ts').map((code) => [code.slice('// '.length, code.indexOf('\n')), code]),
);

export const [VIRTUAL_TEST] = blocks('ts', 'docs/virtual.md');
