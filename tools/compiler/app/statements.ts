/** Reduces the functions and statements of ES5. Every loop, label, `switch` and `finally` becomes blocks and `break`. */
import type * as js from 'acorn';
import { Expressions, functionValue } from './expressions.js';
import { binary, callLibrary, constant, HIDDEN, member, not, read, THROWN } from './program.js';
import type { Expression, Label, Routine, Statement, Variable } from './program.js';
import { Scope } from './scope.js';
import type { Source } from './scope.js';
import { walk } from './syntax.js';

/** Something that `break` or `continue` can name. */
interface Target {
  readonly names: readonly string[];
  readonly end: Label;
  /** Only a loop has this. */
  readonly next?: Label;
  /** A `break` with no name passes over a block that has only a label. */
  readonly takesPlainBreak: boolean;
}

/** The body of a `try`. A jump out of it notes its number in `state`, leaves the body, and is made afterwards. */
interface Guard {
  readonly end: Label;
  readonly state: Expression;
  readonly carried: Expression;
  readonly jumps: (() => void)[];
}

type Loop = js.WhileStatement | js.DoWhileStatement | js.ForStatement | js.ForInStatement;

/** esbuild puts `_` before the name that a class has inside itself. */
function giveName(scope: Scope, target: Expression, { name }: js.Identifier): void {
  if (scope.source.keepsNames)
    scope.assign(member(target, constant(`${HIDDEN}name`)), constant(name.replace(/^_/, '')));
}

class Statements {
  private readonly expressions: Expressions;
  private readonly open: (Target | Guard)[] = [];
  private readonly usedLabels = new Set<Label>();

  constructor(private readonly scope: Scope) {
    this.expressions = new Expressions(scope, (node: js.Function): Routine =>
      reduceFunction(node, scope.source, scope),
    );
  }

  reduce(node: js.AnyNode, names: readonly string[] = []): void {
    this.scope.borrowing((): void => this.reduceOne(node, names));
  }

  private reduceOne(node: js.AnyNode, names: readonly string[]): void {
    const { scope, expressions } = this;
    switch (node.type) {
      case 'EmptyStatement':
      case 'DebuggerStatement':
      case 'FunctionDeclaration':
        return;
      case 'ExpressionStatement':
        return expressions.effect(node.expression);
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          if (init) expressions.assignments.assignTo(id, expressions.value(init));
          if (init?.type === 'FunctionExpression')
            giveName(scope, expressions.value(id), (init.id ?? id) as js.Identifier);
        }
        return;
      case 'BlockStatement':
        return node.body.forEach((one: js.AnyNode): void => this.reduce(one));
      case 'IfStatement': {
        const test = expressions.test(node.test);
        return scope.emit({
          kind: 'if',
          test,
          then: this.apart(node.consequent),
          otherwise: this.apart(node.alternate),
        });
      }
      case 'ReturnStatement':
        return this.return(node.argument ? expressions.value(node.argument) : constant(undefined));
      case 'ThrowStatement':
        return scope.emit({ kind: 'throw', value: expressions.value(node.argument) });
      case 'BreakStatement':
      case 'ContinueStatement':
        return this.jumpOut(node);
      case 'LabeledStatement':
        return this.labelled(node, [...names, node.label.name]);
      case 'SwitchStatement':
        return this.switch(node);
      case 'TryStatement':
        return this.try(node);
      default:
        return this.loop(node as Loop, names);
    }
  }

  private apart(node: js.AnyNode | null | undefined): Statement[] {
    return node ? this.scope.capture((): void => this.reduce(node))[0] : [];
  }

  private block(label: Label, work: () => void): void {
    const [body] = this.scope.capture(work);
    if (this.usedLabels.has(label)) this.scope.emit({ kind: 'block', label, body });
    else this.scope.emit(...body);
  }

  private inside(entry: Target | Guard, work: () => void): void {
    this.open.push(entry);
    work();
    this.open.pop();
  }

  private break(label: Label): void {
    this.usedLabels.add(label);
    this.scope.emit({ kind: 'break', label });
  }

  /** The innermost `try` among those that are open from `depth` on. */
  private guardFrom(depth: number): Guard | undefined {
    return this.open.slice(depth).findLast((entry: Target | Guard): entry is Guard => 'jumps' in entry);
  }

  private leave(guard: Guard, resume: () => void): void {
    this.scope.assign(guard.state, constant(THROWN + guard.jumps.push(resume)));
    this.break(guard.end);
  }

  private return(value: Expression): void {
    const guard = this.guardFrom(0);
    if (guard === undefined) return this.scope.emit({ kind: 'return', value });
    this.scope.assign(guard.carried, value);
    this.leave(guard, (): void => this.return(guard.carried));
  }

  private jumpOut(node: js.BreakStatement | js.ContinueStatement): void {
    const isBreak = node.type === 'BreakStatement';
    const depth = this.open.findLastIndex((entry: Target | Guard): boolean => {
      if ('jumps' in entry) return false;
      return node.label
        ? entry.names.includes(node.label.name)
        : isBreak
          ? entry.takesPlainBreak
          : entry.next !== undefined;
    });
    const target = this.open[depth] as Target;
    const guard = this.guardFrom(depth);
    if (guard === undefined) this.break(isBreak ? target.end : target.next!);
    else this.leave(guard, (): void => this.jumpOut(node));
  }

  private labelled({ body }: js.LabeledStatement, names: readonly string[]): void {
    if (/^(While|DoWhile|For|ForIn|Labeled)Statement$/.test(body.type)) return this.reduce(body, names);
    const end = Symbol();
    this.block(end, (): void => this.inside({ names, end, takesPlainBreak: false }, (): void => this.reduce(body)));
  }

  private loop(node: Loop, names: readonly string[]): void {
    const { scope, expressions } = this;
    const target = { names, end: Symbol(), next: Symbol(), takesPlainBreak: true };
    const goOnIf = (test: Expression): void =>
      scope.emit({ kind: 'if', test: not(test), then: [{ kind: 'break', label: target.end }], otherwise: [] });
    const check = (test: js.AnyNode | null | undefined): void => {
      if (test) goOnIf(expressions.test(test));
    };
    let [before, after] = [(): void => undefined, (): void => undefined];
    if (node.type === 'ForInStatement') before = this.startKeys(node, goOnIf);
    else if (node.type === 'DoWhileStatement') after = (): void => check(node.test);
    else before = (): void => check(node.test);
    if (node.type === 'ForStatement') {
      const { init, update } = node;
      if (init?.type === 'VariableDeclaration') this.reduce(init);
      else if (init) expressions.effect(init);
      if (update) after = (): void => expressions.effect(update);
    }
    const [body] = scope.capture((): void => {
      before();
      this.block(target.next, (): void => this.inside(target, (): void => this.reduce(node.body)));
      after();
    });
    scope.emit({ kind: 'loop', label: target.end, body });
  }

  /** Returns what each turn of a `for...in` starts with. A key that has been deleted meanwhile is passed over. */
  private startKeys({ left, right }: js.ForInStatement, goOnIf: (test: Expression) => void): () => void {
    const { scope } = this;
    const cursor = scope.fix(callLibrary('iterateKeys', 'unknown', this.expressions.value(right)));
    return (): void => {
      goOnIf(callLibrary('stepKeys', 'boolean', cursor));
      const key = scope.fix(member(cursor, constant('value')));
      this.expressions.assignments.assignTo(left.type === 'VariableDeclaration' ? left.declarations[0].id : left, key);
    };
  }

  /** First finds the number of the case to start at. Each case then runs if it is that one or a later one. */
  private switch({ discriminant, cases }: js.SwitchStatement): void {
    const { scope, expressions } = this;
    const value = scope.temporary();
    const chosen = scope.temporary('int32');
    const fallback = cases.findIndex(({ test }: js.SwitchCase): boolean => !test);
    const [found, end] = [Symbol(), Symbol()];
    scope.assign(value, expressions.value(discriminant));
    this.block(found, (): void => {
      cases.forEach(({ test }: js.SwitchCase, at: number): void => {
        if (!test) return;
        const isEqual = binary('===', value, expressions.value(test));
        const [then] = scope.capture((): void => (scope.assign(chosen, constant(at)), this.break(found)));
        scope.emit({ kind: 'if', test: isEqual, then, otherwise: [] });
      });
      scope.assign(chosen, constant(fallback < 0 ? cases.length : fallback));
    });
    const runCase = ({ consequent }: js.SwitchCase, at: number): void => {
      const then = consequent.flatMap((one: js.AnyNode): Statement[] => this.apart(one));
      if (then.length > 0) scope.emit({ kind: 'if', test: binary('<=', chosen, constant(at)), then, otherwise: [] });
    };
    this.block(end, (): void =>
      this.inside({ names: [], end, takesPlainBreak: true }, (): void => cases.forEach(runCase)),
    );
  }

  /** Runs `work` under a guard, then `afterwards`, then `onThrown` or whichever jump left the guard. */
  private guarded(work: () => void, afterwards: () => void, onThrown: (error: Expression) => void): void {
    const { scope } = this;
    const guard: Guard = { end: Symbol(), state: scope.temporary('int32'), carried: scope.temporary(), jumps: [] };
    scope.assign(guard.state, constant(0));
    const [body] = scope.capture((): void => this.block(guard.end, (): void => this.inside(guard, work)));
    scope.emit({ kind: 'try', body, state: guard.state, error: guard.carried });
    afterwards();
    [(): void => onThrown(callLibrary('caught', 'unknown', guard.carried)), ...guard.jumps].forEach(
      (resume: () => void, at: number): void => {
        const test = binary('===', guard.state, constant(THROWN + at));
        scope.emit({ kind: 'if', test, then: scope.capture(resume)[0], otherwise: [] });
      },
    );
  }

  private try({ block, handler, finalizer }: js.TryStatement): void {
    const { scope } = this;
    const handle = (error: Expression): void =>
      scope.shadow((handler!.param as js.Identifier).name, (variable: Variable): void => {
        scope.assign(read(variable), error);
        this.reduce(handler!.body);
      });
    const attempt = (): void =>
      handler
        ? this.guarded(
            (): void => this.reduce(block),
            (): void => undefined,
            handle,
          )
        : this.reduce(block);
    if (!finalizer) return attempt();
    this.guarded(
      attempt,
      (): void => this.reduce(finalizer),
      (value: Expression): void => scope.emit({ kind: 'throw', value }),
    );
  }
}

/** JavaScript declares these at the start of their function, wherever they are written. */
function hoisted(body: js.AnyNode): { names: string[]; functions: js.FunctionDeclaration[]; usesArguments: boolean } {
  const found = { names: [] as string[], functions: [] as js.FunctionDeclaration[], usesArguments: false };
  walk(body, (node: js.AnyNode): boolean => {
    if (node.type === 'VariableDeclarator') found.names.push((node.id as js.Identifier).name);
    if (node.type === 'Identifier' && node.name === 'arguments') found.usesArguments = true;
    if (node.type === 'FunctionDeclaration') {
      found.names.push(node.id!.name);
      found.functions.push(node as js.FunctionDeclaration);
    }
    return node.type !== 'FunctionDeclaration' && node.type !== 'FunctionExpression';
  });
  return found;
}

export function reduceFunction(node: Pick<js.Function, 'params' | 'body'>, source: Source, outer?: Scope): Routine {
  const scope = new Scope(source, outer);
  const { names, functions, usesArguments } = hoisted(node.body);
  const allGiven = usesArguments ? scope.declare('arguments') : undefined;
  const parameters = node.params.map((one: js.Pattern): Variable =>
    scope.declare((one as js.Identifier).name, !usesArguments),
  );
  for (const name of names) scope.declare(name);
  const [body] = scope.capture((): void => {
    if (allGiven)
      parameters.forEach((one: Variable, at: number): void =>
        scope.assign(read(one), member(read(allGiven), constant(at))),
      );
    for (const one of functions) {
      const target = read(scope.declare(one.id.name));
      scope.assign(target, functionValue(scope, one, reduceFunction(one, source, scope)));
      giveName(scope, target, one.id);
    }
    new Statements(scope).reduce(node.body);
  });
  return { parameters: usesArguments ? [] : parameters, allGiven, variables: scope.variables, body };
}
