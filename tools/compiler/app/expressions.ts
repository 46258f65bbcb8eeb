/** Reduces the expressions of ES5. Whatever an interpreter cannot do inside an expression is emitted as statements before it. */
import type * as js from 'acorn';
import { Assignments } from './assignments.js';
import { Calls } from './calls.js';
import { asBoolean, asNumber, negative, operate } from './operators.js';
import { Places } from './places.js';
import { binary, callLibrary, constant, keyOf, mayCall, member, not, read } from './program.js';
import type { Expression, Routine } from './program.js';
import { lazily } from './scope.js';
import type { Reduce, Scope } from './scope.js';

const CONSTANTS: Readonly<Record<string, number | undefined>> = { undefined, NaN, Infinity };

export function functionValue(scope: Scope, node: js.Function, routine: Routine): Expression {
  const value: Expression = { kind: 'function', routine, type: 'unknown' };
  if (!scope.source.keepsLengths) return value;
  return callLibrary('withLength', 'unknown', value, constant(node.params.length));
}

export class Expressions {
  readonly assignments: Assignments;
  private readonly calls: Calls;
  private readonly places: Places;
  private readonly isTrusted: boolean;
  private readonly reduce: Reduce = (node: js.AnyNode): Expression => this.value(node);

  constructor(
    private readonly scope: Scope,
    private readonly reduceFunction: (node: js.Function) => Routine,
  ) {
    this.isTrusted = scope.source.isTrusted;
    this.places = new Places(scope, this.reduce);
    this.calls = new Calls(scope, this.places, this.reduce);
    this.assignments = new Assignments(scope, this.places, this.reduce);
  }

  value(node: js.AnyNode): Expression {
    switch (node.type) {
      case 'Literal':
        return this.literal(node);
      case 'Identifier':
        return this.name(node.name);
      case 'ThisExpression':
        return { kind: 'this', type: 'unknown' };
      case 'FunctionExpression':
        return this.function(node);
      case 'ArrayExpression':
        return this.array(node);
      case 'ObjectExpression':
        return this.object(node);
      case 'MemberExpression':
        return this.places.builtIn(node) ?? this.places.load(this.places.place(node));
      case 'CallExpression':
        return this.calls.call(node);
      case 'NewExpression':
        return this.calls.construct(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression': {
        const [left, right] = this.scope.inOrder(lazily(this.reduce, [node.left, node.right]), true);
        return operate(node.operator, left, right, this.isTrusted);
      }
      case 'LogicalExpression':
        return this.logical(node, this.reduce);
      case 'ConditionalExpression':
        return this.conditional(node);
      case 'SequenceExpression':
        for (const one of node.expressions.slice(0, -1)) this.effect(one);
        return this.value(node.expressions[node.expressions.length - 1]);
      case 'AssignmentExpression':
      case 'UpdateExpression':
        return this.assignments.change(node, true);
      default:
        throw new Error(`${node.type} is not ES5.`);
    }
  }

  /** As a boolean. */
  test(node: js.AnyNode): Expression {
    if (node.type === 'LogicalExpression') return this.logical(node, (one: js.AnyNode): Expression => this.test(one));
    return asBoolean(this.value(node), this.isTrusted);
  }

  /** Where the value is not wanted. */
  effect(node: js.AnyNode): void {
    if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression')
      return void this.assignments.change(node, false);
    if (node.type === 'SequenceExpression')
      return node.expressions.forEach((one: js.AnyNode): void => this.effect(one));
    const value = this.value(node);
    if (mayCall(value)) this.scope.emit({ kind: 'evaluate', value });
  }

  private literal({ value, regex }: js.Literal): Expression {
    if (regex === undefined) return constant(typeof value === 'string' ? this.scope.text(value) : (value as number));
    if (this.isTrusted) return { kind: 'regexp', source: `/${regex.pattern}/${regex.flags}`, type: 'unknown' };
    return callLibrary(
      'literalPattern',
      'unknown',
      constant(this.scope.text(regex.pattern)),
      constant([...regex.flags].sort().join('')),
    );
  }

  private name(name: string): Expression {
    const variable = this.scope.find(name);
    if (variable !== undefined) return read(variable);
    return Object.hasOwn(CONSTANTS, name) ? constant(CONSTANTS[name]) : this.scope.source.resolve(name);
  }

  private function(node: js.FunctionExpression): Expression {
    const make = (): Expression => functionValue(this.scope, node, this.reduceFunction(node));
    if (!node.id) return make();
    return this.scope.shadow(node.id.name, (itself: { isReassigned: boolean }): Expression => {
      this.scope.assign(read(itself), make());
      return read(itself);
    });
  }

  private array({ elements }: js.ArrayExpression): Expression {
    const items = this.scope.inOrder(
      elements.map(
        (one: js.AnyNode | null): (() => Expression) =>
          (): Expression =>
            one === null ? constant(undefined) : this.value(one),
      ),
    );
    const list: Expression = { kind: 'array', items, type: 'unknown' };
    if (!elements.includes(null)) return list;
    const kept = this.scope.fix(list);
    elements.forEach((one: unknown, at: number): void => {
      if (one === null)
        this.scope.emit({ kind: 'evaluate', value: callLibrary('removeOwn', 'unknown', kept, constant(at)) });
    });
    return kept;
  }

  private object(node: js.ObjectExpression): Expression {
    const properties = node.properties as js.Property[];
    const keys = properties.map(({ key }: js.Property): string | number =>
      keyOf(this.scope.text(key.type === 'Identifier' ? key.name : String((key as js.Literal).value))),
    );
    const values = this.scope.inOrder(
      lazily(
        this.reduce,
        properties.map(({ value }: js.Property): js.AnyNode => value),
      ),
    );
    const isPlain = properties.every(({ kind }: js.Property): boolean => kind === 'init');
    if (isPlain && new Set(keys).size === keys.length) {
      const entries = keys.map((key: string | number, at: number): [string | number, Expression] => [key, values[at]]);
      return { kind: 'object', entries, type: 'unknown' };
    }
    const object = this.scope.fix({ kind: 'object', entries: [], type: 'unknown' });
    const accessor = (key: string | number, kind: string): Expression =>
      values[properties.findIndex((one: js.Property, at: number): boolean => keys[at] === key && one.kind === kind)] ??
      constant(undefined);
    keys.forEach((key: string | number, at: number): void => {
      if (properties[at].kind === 'init') return this.scope.assign(member(object, constant(key)), values[at]);
      if (keys.indexOf(key) < at) return;
      const value = callLibrary(
        'defineAccessor',
        'unknown',
        object,
        constant(key),
        accessor(key, 'get'),
        accessor(key, 'set'),
      );
      this.scope.emit({ kind: 'evaluate', value });
    });
    return object;
  }

  private unary({ operator, argument }: js.UnaryExpression): Expression {
    if (operator === '!') return not(this.test(argument));
    if (operator === 'void') return (this.effect(argument), constant(undefined));
    if (operator === 'delete') {
      if (argument.type !== 'MemberExpression') return constant(true);
      const { object, key } = this.places.place(argument);
      return this.isTrusted
        ? { kind: 'delete', left: object, right: key, type: 'boolean' }
        : callLibrary('remove', 'boolean', object, key);
    }
    if (operator === 'typeof' && this.scope.isFree(argument) && !this.isTrusted) {
      const resolved = this.value(argument);
      return resolved.kind === 'call' ? constant('undefined') : { kind: 'typeof', value: resolved, type: 'string' };
    }
    const value = this.value(argument);
    if (operator === 'typeof') return { kind: 'typeof', value, type: 'string' };
    if (operator === '~') return operate('^', value, constant(-1), this.isTrusted);
    return operator === '-' ? negative(value, this.isTrusted) : asNumber(value, this.isTrusted);
  }

  private logical(node: js.LogicalExpression, reduce: Reduce): Expression {
    const { scope } = this;
    const left = reduce(node.left);
    const [statements, right] = scope.capture((): Expression => reduce(node.right));
    const areBooleans = this.isTrusted || (left.type === 'boolean' && right.type === 'boolean');
    if (areBooleans && statements.length === 0) return binary(node.operator as '&&' | '||', left, right);
    const result = scope.temporary(areBooleans ? 'boolean' : 'unknown');
    scope.assign(result, left);
    const test = asBoolean({ ...result, type: left.type }, this.isTrusted);
    statements.push({ kind: 'assign', target: result, value: right });
    scope.emit({ kind: 'if', test: node.operator === '&&' ? test : not(test), then: statements, otherwise: [] });
    return result;
  }

  private conditional(node: js.ConditionalExpression): Expression {
    const test = this.test(node.test);
    const [then, first] = this.scope.capture((): Expression => this.value(node.consequent));
    const [otherwise, second] = this.scope.capture((): Expression => this.value(node.alternate));
    const result = this.scope.temporary(first.type === second.type ? first.type : 'unknown');
    then.push({ kind: 'assign', target: result, value: first });
    otherwise.push({ kind: 'assign', target: result, value: second });
    this.scope.emit({ kind: 'if', test, then, otherwise });
    return result;
  }
}
