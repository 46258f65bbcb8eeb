/** The commands and the code that the README shows. */
import { readFileSync } from 'node:fs';

const README = readFileSync(new URL('../../README.md', import.meta.url), 'utf8');

function blocks(language: string): string[] {
  const found = [...README.matchAll(/^```(\w*)\n([^]*?)^```$/gm)];
  return found.filter((block) => block[1] === language).map((block) => block[2]);
}

function commandsOf(block: string): string[] {
  return block
    .trim()
    .split('\n')
    .map((line) => line.replace(/ +#.*/, ''));
}

const [inClone, installing, ...inProject] = blocks('sh').map(commandsOf);

export const COMMANDS = { inClone, installing, inProject: inProject.flat() };

/** By the name that each gives in its first line. */
export const FILES: Record<string, string> = Object.fromEntries(
  blocks('ts').map((code) => [code.slice('// '.length, code.indexOf('\n')), code]),
);
