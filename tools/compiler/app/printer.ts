/** What the two printers share. */
import { MARK } from './catalogue.js';
import type { Routine, Variable } from './program.js';

/** Prints a function as an expression, in which each of the library's definitions is `marked`. */
export type Printer = (routine: Routine) => string;

export function marked(definition: string): string {
  return `${MARK}${definition}${MARK}`;
}

/** Printable ASCII stands for itself, and any other byte is escaped in the way that JavaScript and Lua share. */
export function quoteBytes(bytes: string): string {
  const escape = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${bytes.replace(/[^ !#-[\]-~]/g, escape)}"`;
}

/** Numbers the variables of a function after those of the functions around it, so that none hides another. */
export class Numbering {
  private readonly numbers = new Map<Variable, number>();
  private next = 0;

  within<Result>({ parameters, variables }: Routine, work: (first: number) => Result): Result {
    const first = this.next;
    for (const one of [...parameters, ...variables]) this.numbers.set(one, this.next++);
    const result = work(first);
    this.next = first;
    return result;
  }

  of(variable: Variable): number {
    return this.numbers.get(variable)!;
  }
}
