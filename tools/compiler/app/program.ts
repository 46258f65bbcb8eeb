/**
 * The small language that an application is reduced to, and that each interpreter's printer reads.
 *
 * Nothing in it converts a value or depends on where an interpreter departs from JavaScript. All that has become calls
 * into the library of firmware/app.
 */

/**
 * Hidden properties start with this, and firmware/app/language/properties.ts keeps them out of `Object.keys`. It can follow
 * a dot, since in brackets Espruino refuses to read what a string lacks.
 */
export const HIDDEN = '$_';

/** A property that can follow a dot. */
export const NAME = /^[A-Za-z_$][\w$]*$/;

/** A variable is known by its identity, and gets its name when it is printed. */
export interface Variable {
  /** Whether an expression may change it, which makes a value that was read from it earlier stale. */
  readonly isReassigned: boolean;
}

/** A block or a loop, as the target of a `break`. */
export type Label = symbol;

export type Constant = undefined | null | boolean | number | string;
/** What is certain of a value. An `int32` is a number too. */
export type Type = 'boolean' | 'int32' | 'number' | 'string' | 'unknown';

/** The operands of each have the type that it needs. Those of `&&` and `||` are booleans, and of bit operators `int32`. */
export type Operator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '&'
  | '|'
  | '^'
  | '<<'
  | '>>'
  | '>>>'
  | '<'
  | '<='
  | '>'
  | '>='
  | '==='
  | '!=='
  | '&&'
  | '||';

export type Expression = { readonly type: Type } & (
  | { readonly kind: 'constant'; readonly value: Constant }
  | { readonly kind: 'variable'; readonly variable: Variable }
  | { readonly kind: 'library'; readonly name: string; readonly isReassigned?: boolean }
  /** One of the interpreter's own globals. */
  | { readonly kind: 'foreign'; readonly name: string }
  | { readonly kind: 'this' }
  | { readonly kind: 'function'; readonly routine: Routine }
  | { readonly kind: 'array'; readonly items: readonly Expression[] }
  | { readonly kind: 'object'; readonly entries: readonly (readonly [string | number, Expression])[] }
  /** A stored property, and never a method of the library's. */
  | { readonly kind: 'member'; readonly object: Expression; readonly key: Expression }
  | {
      readonly kind: 'call';
      readonly callee: Expression;
      readonly self?: Expression;
      readonly given: readonly Expression[];
    }
  | { readonly kind: 'binary'; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'not' | 'truthy' | 'typeof'; readonly value: Expression }
  /** These three are for Espruino's own objects. */
  | { readonly kind: 'new'; readonly callee: Expression; readonly given: readonly Expression[] }
  | { readonly kind: 'instanceof' | 'delete'; readonly left: Expression; readonly right: Expression }
  | { readonly kind: 'regexp'; readonly source: string }
);

export type Statement =
  | { readonly kind: 'assign'; readonly target: Expression; readonly value: Expression }
  | { readonly kind: 'evaluate' | 'return' | 'throw'; readonly value: Expression }
  | { readonly kind: 'if'; readonly test: Expression; readonly then: Statement[]; readonly otherwise: Statement[] }
  /** A loop repeats until a `break`. */
  | { readonly kind: 'block' | 'loop'; readonly label: Label; readonly body: Statement[] }
  | { readonly kind: 'break'; readonly label: Label }
  /** No `break` or `return` leaves the body. If it throws, `state` becomes `THROWN` and `error` what was thrown. */
  | { readonly kind: 'try'; readonly body: Statement[]; readonly state: Expression; readonly error: Expression };

export const THROWN = 1;

export interface Routine {
  readonly parameters: readonly Variable[];
  /** If this is given, there are no parameters, and it starts as an array of the arguments. */
  readonly allGiven: Variable | undefined;
  /** Each starts as `undefined`. */
  readonly variables: readonly Variable[];
  readonly body: readonly Statement[];
}

function typeOfConstant(value: Constant): Type {
  if (typeof value === 'number') return Object.is(value, value | 0) ? 'int32' : 'number';
  return typeof value === 'string' ? 'string' : typeof value === 'boolean' ? 'boolean' : 'unknown';
}

export function constant(value: Constant): Expression {
  return { kind: 'constant', value, type: typeOfConstant(value) };
}

export function read(variable: Variable, type: Type = 'unknown'): Expression {
  return { kind: 'variable', variable, type };
}

export function library(name: string): Expression {
  return { kind: 'library', name, type: 'unknown' };
}

export function callLibrary(name: string, type: Type, ...given: Expression[]): Expression {
  return { kind: 'call', callee: library(name), given, type };
}

export function member(object: Expression, key: Expression): Expression {
  return { kind: 'member', object, key, type: 'unknown' };
}

export function binary(operator: Operator, left: Expression, right: Expression, type: Type = 'boolean'): Expression {
  return { kind: 'binary', operator, left, right, type };
}

export function not(value: Expression): Expression {
  return value.kind === 'not' && value.value.type === 'boolean' ? value.value : { kind: 'not', value, type: 'boolean' };
}

export function isNumber({ type }: Expression): boolean {
  return type === 'number' || type === 'int32';
}

/** Whether evaluating it may run other code. */
export function mayCall(expression: Expression): boolean {
  switch (expression.kind) {
    case 'binary':
      return mayCall(expression.left) || mayCall(expression.right);
    case 'not':
    case 'truthy':
    case 'typeof':
      return mayCall(expression.value);
    case 'array':
      return expression.items.some(mayCall);
    case 'object':
      return expression.entries.some(([, value]: readonly [unknown, Expression]): boolean => mayCall(value));
    default:
      return ['call', 'member', 'new', 'delete'].includes(expression.kind);
  }
}

/** A property's name as the library has it: a number if it is an array's index. */
export function keyOf(name: string | number): string | number {
  // Espruino would call a method of this name even for `===`.
  if (name === 'valueOf') return `${HIDDEN}valueOf`;
  return /^(0|[1-9]\d{0,8})$/.test(String(name)) ? Number(name) : String(name);
}

/** The positive, finite `value` as a whole number from 2^52 up to 2^53, times a power of two. */
export function binaryParts(value: number): { whole: bigint; exponent: number } {
  const bits = new BigUint64Array(Float64Array.of(value).buffer)[0];
  const biased = Number(bits >> 52n);
  let whole = BigInt.asUintN(52, bits) | (biased === 0 ? 0n : 1n << 52n);
  let exponent = Math.max(biased, 1) - 1075;
  for (; whole < 1n << 52n; exponent--) whole <<= 1n;
  return { whole, exponent };
}
