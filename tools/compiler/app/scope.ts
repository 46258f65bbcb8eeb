/** One function while it is being reduced: its variables, and the statements so far. */
import type { AnyNode } from 'acorn';
import type { Catalogue } from './catalogue.js';
import { HIDDEN, mayCall, read } from './program.js';
import type { Expression, Statement, Type, Variable } from './program.js';

/** What all the functions of one piece of source share. */
export interface Source {
  readonly catalogue: Catalogue;
  /** The library's own code, which keeps the rules of firmware/app/machine.d.ts and so needs no conversions. */
  readonly isTrusted: boolean;
  /** Every name that is the target of an assignment anywhere. */
  readonly reassigned: ReadonlySet<string>;
  /** The properties that it names, by which the library's methods are chosen. */
  readonly mentions: Set<string>;
  /** The properties that the interpreter alone would read wrongly. */
  readonly specialNames: ReadonlySet<string>;
  /** Those of `specialNames` that it would still call rightly. */
  readonly plainMethods: ReadonlySet<string>;
  /** The names of the interpreter's own functions and methods that it calls. */
  readonly foreignCalls: ReadonlySet<string>;
  /** The interpreter's functions that are given objects: by a name that no other function has, or else in full. */
  readonly takesObjects: ReadonlySet<string>;
  /** Whether functions are given their `name`, which takes memory. */
  readonly keepsNames: boolean;
  /** Whether functions are given their `length`, which does too. */
  readonly keepsLengths: boolean;
  /** What a name that no function declares stands for. */
  resolve(name: string): Expression;
}

/** Gives the value of an expression, after emitting the statements that it needs. */
export type Reduce = (node: AnyNode) => Expression;

/** The operands for `Scope.inOrder`. */
export function lazily(reduce: Reduce, nodes: readonly AnyNode[]): (() => Expression)[] {
  return nodes.map(
    (node: AnyNode): (() => Expression) =>
      (): Expression =>
        reduce(node),
  );
}

export class Scope {
  readonly variables: Variable[] = [];
  private readonly names = new Map<string, Variable>();
  private readonly temporaries: Variable[] = [];
  private temporariesInUse = 0;
  private statements: Statement[] = [];

  constructor(
    readonly source: Source,
    private readonly outer: Scope | undefined,
  ) {}

  /** A parameter is not among the `variables`. */
  declare(name: string, isParameter: boolean = false): Variable {
    let variable = this.names.get(name);
    if (variable !== undefined) return variable;
    variable = { isReassigned: this.source.reassigned.has(name) };
    this.names.set(name, variable);
    if (!isParameter) this.variables.push(variable);
    return variable;
  }

  /** Gives `name` a new variable for the length of `work`, as a `catch` clause does. */
  shadow<Result>(name: string, work: (variable: Variable) => Result): Result {
    const former = this.names.get(name);
    this.names.delete(name);
    const result = work(this.declare(name));
    if (former === undefined) this.names.delete(name);
    else this.names.set(name, former);
    return result;
  }

  find(name: string): Variable | undefined {
    return this.names.get(name) ?? this.outer?.find(name);
  }

  /** Whether `node` is a name that no function declares. */
  isFree(node: AnyNode): boolean {
    return node.type === 'Identifier' && this.find(node.name) === undefined;
  }

  /** The library's strings are bytes already, and its hidden names start with `$`. An application's text becomes UTF-8. */
  text(written: string): string {
    return this.source.isTrusted ? written.replace(/^\$(?=[a-z]{2})/, HIDDEN) : Buffer.from(written).toString('latin1');
  }

  emit(...statements: Statement[]): void {
    this.statements.push(...statements);
  }

  assign(target: Expression, value: Expression): void {
    this.emit({ kind: 'assign', target, value });
  }

  /** Keeps what `work` emits apart from the statements so far. */
  capture<Result>(work: () => Result): [Statement[], Result] {
    const former = this.statements;
    const captured = (this.statements = []);
    const result = work();
    this.statements = former;
    return [captured, result];
  }

  /** The temporaries that `work` takes are free again after it. */
  borrowing(work: () => void): void {
    const inUse = this.temporariesInUse;
    work();
    this.temporariesInUse = inUse;
  }

  temporary(type: Type = 'unknown'): Expression {
    if (this.temporariesInUse === this.temporaries.length) {
      this.temporaries.push({ isReassigned: false });
      this.variables.push(this.temporaries[this.temporariesInUse]);
    }
    return read(this.temporaries[this.temporariesInUse++], type);
  }

  /** Evaluates `value` now, unless it is the same whenever it is evaluated. */
  fix(value: Expression): Expression {
    if (isFixed(value)) return value;
    const kept = this.temporary(value.type);
    this.assign(kept, value);
    return kept;
  }

  /**
   * Reduces several operands, so that they are evaluated from left to right. An operator of Espruino's or Lua's reads a
   * variable only after its other operand has run, so `areReadLate` counts a call as a change too.
   */
  inOrder(operands: readonly (() => Expression)[], areReadLate: boolean = false): Expression[] {
    const parts = operands.map((operand: () => Expression): [Statement[], Expression] => this.capture(operand));
    const disturbs = ([statements, value]: [Statement[], Expression], earlier: Expression): boolean =>
      statements.length > 0 || (areReadLate && ['variable', 'member'].includes(earlier.kind) && this.mayChange(value));
    const values: Expression[] = [];
    let isLaterFixed = false;
    const mustFix = parts.map((): boolean => false);
    for (let at = parts.length - 2; at >= 0; at--) {
      const later = parts.slice(at + 1);
      isLaterFixed ||= later.some((part: [Statement[], Expression]): boolean => disturbs(part, parts[at][1]));
      mustFix[at] = isLaterFixed;
    }
    parts.forEach(([statements, value]: [Statement[], Expression], at: number): void => {
      this.emit(...statements);
      values.push(mustFix[at] ? this.fix(value) : value);
    });
    return values;
  }

  /** The library's own operands change nothing that their neighbours read. */
  private mayChange(value: Expression): boolean {
    return !this.source.isTrusted && mayCall(value);
  }
}

function isFixed(value: Expression): boolean {
  if (value.kind === 'variable') return !value.variable.isReassigned;
  return ['constant', 'this', 'foreign'].includes(value.kind) || (value.kind === 'library' && !value.isReassigned);
}
