/** How names, types and literals are written in C. */
import { writtenName } from '../program.js';
import type { Shape } from './boundary.js';
import { refuse } from './refusal.js';
import { COLUMNS, RUNTIME_NAMES } from './runtime.js';

/** C's keywords that TypeScript allows as names, and the functions that compilers know without a header. */
const RESERVED = (
  'asm auto bool char double extern float goto inline int long main register restrict short signed sizeof struct ' +
  'typedef union unsigned volatile linux unix abs exit free index log pow puts remainder round time'
).split(' ');

/** Gives each of the program's names its spelling in the source, with a number after it where that is taken. */
export class Names {
  private readonly chosen: Map<string, string>;
  private readonly taken: Set<string>;

  constructor(outer?: Names) {
    this.chosen = new Map(outer?.chosen);
    this.taken = new Set(outer?.taken ?? [...RESERVED, ...RUNTIME_NAMES]);
  }

  fix(name: string, spelling: string): void {
    this.chosen.set(name, spelling);
    this.taken.add(spelling);
  }

  of(name: string): string {
    let spelling = this.chosen.get(name);
    if (spelling === undefined) this.fix(name, (spelling = this.fresh(writtenName(name))));
    return spelling;
  }

  fresh(wanted: string): string {
    const stem = wanted.replaceAll(/\W/g, '_');
    let spelling = stem;
    for (let i = 2; this.taken.has(spelling); i++) spelling = `${stem}_${i}`;
    this.taken.add(spelling);
    return spelling;
  }
}

const SCALARS = { void: 'void', int: 'int32_t', bool: 'bool', text: 'LeveeText' };

export function typeOf(shape: Shape): string {
  return shape === 'bytes' || shape === 'shorts' || shape === 'ints' ? COLUMNS[shape].type : SCALARS[shape];
}

/** What stands for `undefined`. Only a number or a part may be compared with it. */
export function nothingOf(shape: Shape): string {
  if (shape === 'void' || shape === 'int') return 'UNDEFINED';
  return shape === 'bool' ? 'false' : `(${typeOf(shape)}){0, 0}`;
}

export function numberLiteral(value: number): string {
  if (value !== (value | 0)) refuse(`${value} is not a signed 32-bit integer`);
  return value === -(2 ** 31) ? 'INT32_MIN' : String(value);
}

/** In octal where it must be escaped, since that form has a fixed length. Two question marks could begin a trigraph. */
export function textLiteral(text: string): string {
  const escaped = text.replaceAll(/[^ -~]|["\\?]/g, (character: string): string => {
    const code = character.charCodeAt(0);
    return code > 0xff ? refuse('a string holds only bytes here') : `\\${code.toString(8).padStart(3, '0')}`;
  });
  return `TEXT("${escaped}")`;
}

export function comment(text: string): string {
  const lines = text.replaceAll(/\*\/|\/\*/g, '*').match(/\S.{0,112}(?= |$)|\S+/g) ?? [];
  return lines.length === 0 ? '' : `/* ${lines.join('\n   ')} */\n`;
}
