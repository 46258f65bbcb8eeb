/**
 * All that a command prints passes through here. A file's name may hold characters that a terminal would act on, and
 * it may turn up in any message, a library's or the system's too. So they are spelt out on the way to the stream.
 */
import { randomUUID } from 'node:crypto';
import { fstatSync, writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { spellOut } from '../../input-error.js';

type Stream = typeof process.stdout | typeof process.stderr;

const ESCAPE = '\x1b';
/** Stands for the escape character in a style of Levee's own. No name can hold it, since nobody can know it. */
const OWN_ESCAPE = randomUUID();
/** A write with no text in it is no message. It moves the cursor, erases a line or changes screens. */
const ONLY_CONTROLS = new RegExp(`^(?:${ESCAPE}\\[\\??\\d*[GKhl])+$`);
/** Going home and erasing, with which `levee monitor` redraws the terminal's second screen. */
const REDRAWING = new RegExp(`${ESCAPE}(?=\\[(?:H|2K|J))`, 'g');
const SECOND_SCREEN = `${ESCAPE}[?1049`;

let isGuarded = false;

/** Lets the escape sequences in `sequence` through. It must hold nothing of a user's. */
export function ownControl(sequence: string): string {
  return isGuarded ? sequence.replaceAll(ESCAPE, OWN_ESCAPE) : sequence;
}

/** Messages have line ends and tabs of their own, so those in a name are known only by the name round them. */
function namesWithSpacing(): string[] {
  const given = [...process.argv, process.env.PWD, process.env.LEVEE_STORE, process.env.LEVEE_BUILD_CACHE];
  return given
    .flatMap((word: string | undefined): string[] => word?.replace(/^--[\w-]+=/, '').split('/') ?? [])
    .flatMap((name: string): string[] => [name, parse(name).name])
    .filter((name: string): boolean => /[\t\n]/.test(name) && name.trim() !== '');
}

/** A name whose only line feeds end it looks like the end of a line, so it must start a word, and more must follow. */
function spellOutName(text: string, name: string): string {
  if (/\t|\n.*\S/.test(name)) return text.replaceAll(name, spellOut);
  // JSON has escaped its names already.
  if (/^[{[]\s*["{[]/.test(text)) return text;
  return text.replaceAll(name, (_: string, at: number): string =>
    at + name.length < text.length && !/\w/.test(text.charAt(at - 1)) ? spellOut(name) : name,
  );
}

function spellOutControls(stream: Stream): void {
  const names = namesWithSpacing();
  let isOnSecondScreen = false;
  const clean = (text: string): string => {
    if (ONLY_CONTROLS.test(text)) {
      if (text.includes(SECOND_SCREEN)) isOnSecondScreen = text.includes(`${SECOND_SCREEN}h`);
      return text;
    }
    for (const name of names) text = spellOutName(text, name);
    if (isOnSecondScreen) text = text.replace(REDRAWING, OWN_ESCAPE);
    return text.replace(/[^\n\t]+/g, spellOut).replaceAll(OWN_ESCAPE, ESCAPE);
  };
  const write = stream.write.bind(stream) as (...given: unknown[]) => boolean;
  stream.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean =>
    write(typeof chunk === 'string' ? clean(chunk) : chunk, ...rest);
}

/** Node writes to a redirected stream once, and takes a short write for a whole one. */
function finishShortWrites(stream: Stream): void {
  if (!fstatSync(stream.fd).isFile()) return;
  stream._write = (chunk: Uint8Array, _encoding: string, done: (error?: Error) => void): void => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (error) {
      return done(error as Error);
    }
    done();
  };
}

export function guardOutput(): void {
  isGuarded = true;
  spellOutControls(process.stdout);
  spellOutControls(process.stderr);
  finishShortWrites(process.stdout);
}
