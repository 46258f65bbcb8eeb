import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { BIN, SMALL_MESH, buildFirst } from './levee.js';

buildFirst();

const ESCAPE = '\x1b';
/** Gives standard output the face of a colour terminal. */
const TERMINAL = `
  import { WriteStream } from 'node:tty';
  const { hasColors, getColorDepth } = WriteStream.prototype;
  Object.assign(process.stdout, { isTTY: true, columns: 80, hasColors, getColorDepth });`;
/** Prints each package that is imported. */
const SPY = `
  import { writeSync } from 'node:fs';
  export function resolve(name, context, next) {
    if (/^[@\\w][^:]*$/.test(name)) writeSync(1, 'imports ' + name + '\\n');
    return next(name, context);
  }`;

const asUrl = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;

function leveeAfter(preamble: string, words: string[], env: object = {}): string {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--import', asUrl(preamble), BIN, ...words], {
    encoding: 'utf8',
    env: { TERM: 'xterm-256color', ...env },
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

test('every command has help with an example of itself, and no colour under NO_COLOR', () => {
  const commands: string[][] = [[]];
  for (const words of commands) {
    const help = leveeAfter(TERMINAL, [...words, '--help'], { NO_COLOR: '1' });
    expect(help.split(/^Examples?:$/m)[1] ?? '', words.join(' ')).toContain(['levee', ...words].join(' '));
    expect(help).not.toContain(ESCAPE);
    const listed = /^Commands:\n((?: .*\n)+)/m.exec(help)?.[1] ?? '';
    for (const [, name] of listed.matchAll(/^ {2}(?!help)(\w+)/gm)) commands.push([...words, name]);
  }
  expect(commands).toEqual(expect.arrayContaining([['sim'], ['console'], ['keys', 'revoke']]));
});

test('a table is bold on a terminal, and plain under NO_COLOR', () => {
  const words = ['sim', `${scratchFolder({ 's.json': JSON.stringify(SMALL_MESH) })}/s.json`];
  expect(leveeAfter(TERMINAL, words)).toContain(ESCAPE);
  expect(leveeAfter(TERMINAL, words, { NO_COLOR: '1' })).not.toContain(ESCAPE);
});

test('until a command runs, only small packages are loaded', () => {
  const register = `import { register } from 'node:module'; register(${JSON.stringify(asUrl(SPY))});`;
  const packages = leveeAfter(register, ['--version']).match(/(?<=^imports ).*/gm);
  expect(new Set(packages)).toEqual(new Set(['commander', 'leven']));
});
