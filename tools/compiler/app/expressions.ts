/** Reduces the expressions of ES5. Whatever an interpreter cannot do inside an expression is emitted as statements before it. */
import type * as js from 'acorn';
import { asBoolean, asKey, asNumber, asText, negative, operate } from './operators.js';
import { binary, callLibrary, constant, HIDDEN, keyOf, library, mayCall, member, NAME, not, read } from './program.js';
import type { Expression, Routine } from './program.js';
import type { Scope } from './scope.js';
import { dottedName, nameOfMember } from './syntax.js';

/** A property that can be read and written. Its parts have been evaluated if it is used twice. */
interface Place {
  readonly object: Expression;
  readonly key: Expression;
}

const CONSTANTS: Readonly<Record<string, number | undefined>> = { undefined, NaN, Infinity };

export class Expressions {
  private readonly isTrusted: boolean;

  constructor(
    private readonly scope: Scope,
    private readonly reduceFunction: (node: js.Function) => Routine,
  ) {
    this.isTrusted = scope.source.isTrusted;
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
        return this.builtIn(node) ?? this.load(this.place(node));
      case 'CallExpression':
        return this.call(node);
      case 'NewExpression':
        return this.construct(node);
      case 'UnaryExpression':
        return this.unary(node);
      case 'BinaryExpression': {
        const [left, right] = this.scope.inOrder(this.lazily([node.left, node.right]), true);
        return operate(node.operator, left, right, this.isTrusted);
      }
      case 'LogicalExpression':
        return this.logical(node, (one: js.AnyNode): Expression => this.value(one));
      case 'ConditionalExpression':
        return this.conditional(node);
      case 'SequenceExpression':
        for (const one of node.expressions.slice(0, -1)) this.effect(one);
        return this.value(node.expressions[node.expressions.length - 1]);
      case 'AssignmentExpression':
      case 'UpdateExpression':
        return this.change(node, true);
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
    if (node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') return void this.change(node, false);
    if (node.type === 'SequenceExpression')
      return node.expressions.forEach((one: js.AnyNode): void => this.effect(one));
    const value = this.value(node);
    if (mayCall(value)) this.scope.emit({ kind: 'evaluate', value });
  }

  /** Assigns to a name or a property. `value` must be fixed already. */
  assignTo(target: js.AnyNode, value: Expression): void {
    if (target.type === 'MemberExpression') this.store(this.place(target), value);
    else this.scope.assign(this.value(target), value);
  }

  private lazily(nodes: readonly js.AnyNode[]): (() => Expression)[] {
    return nodes.map(
      (node: js.AnyNode): (() => Expression) =>
        (): Expression =>
          this.value(node),
    );
  }

  /** The library's strings are bytes already, and its hidden names start with `$`. An application's text becomes UTF-8. */
  private text(written: string): string {
    return this.isTrusted ? written.replace(/^\$(?=[a-z]{2})/, HIDDEN) : Buffer.from(written).toString('latin1');
  }

  private literal({ value, regex }: js.Literal): Expression {
    if (regex === undefined) return constant(typeof value === 'string' ? this.text(value) : (value as number));
    if (this.isTrusted) return { kind: 'regexp', source: `/${regex.pattern}/${regex.flags}`, type: 'unknown' };
    return callLibrary(
      'literalPattern',
      'unknown',
      constant(this.text(regex.pattern)),
      constant([...regex.flags].sort().join('')),
    );
  }

  private name(name: string): Expression {
    const variable = this.scope.find(name);
    if (variable !== undefined) return read(variable);
    return Object.hasOwn(CONSTANTS, name) ? constant(CONSTANTS[name]) : this.scope.source.resolve(name);
  }

  private function(node: js.FunctionExpression): Expression {
    const make = (): Expression => ({ kind: 'function', routine: this.reduceFunction(node), type: 'unknown' });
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
      keyOf(this.text(key.type === 'Identifier' ? key.name : String((key as js.Literal).value))),
    );
    const values = this.scope.inOrder(this.lazily(properties.map(({ value }: js.Property): js.AnyNode => value)));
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

  /** A member of one of the library's classes that is named in full, as `Math.floor` is. */
  private builtIn(node: js.MemberExpression): Expression | undefined {
    const [first, ...rest] = dottedName(node)?.split('.') ?? [];
    if (first === undefined || this.scope.find(first) !== undefined) return undefined;
    const { catalogue } = this.scope.source;
    const found = catalogue.memberAt(this.isTrusted ? first : catalogue.globals.get(first), rest);
    if (found === undefined) return undefined;
    if (found.name === 'iterator') this.scope.source.mentions.add(`${HIDDEN}iterator`);
    return found.isGetter ? callLibrary(found.definition, 'unknown') : library(found.definition);
  }

  private key(node: js.MemberExpression): Expression {
    const name = nameOfMember(node);
    if (name === undefined) return asKey(this.value(node.property), this.isTrusted);
    if (!this.isTrusted) this.scope.source.mentions.add(String(keyOf(name)));
    return constant(keyOf(this.text(name)));
  }

  private place(node: js.MemberExpression): Place {
    const [object, key] = this.scope.inOrder([
      (): Expression => this.value(node.object),
      (): Expression => this.key(node),
    ]);
    return { object, key };
  }

  /** Whether the interpreter's own access does all that is needed. */
  private isPlain({ object, key }: Place): boolean {
    if (this.isTrusted || object.kind === 'foreign') return true;
    // In brackets, Espruino refuses to read what a string or a number lacks.
    const isName = key.kind === 'constant' && typeof key.value === 'string' && NAME.test(key.value);
    return isName && !this.scope.source.specialNames.has(key.value);
  }

  private load(place: Place): Expression {
    const { object, key } = place;
    if (!this.isPlain(place)) return callLibrary('get', 'unknown', object, key);
    // Espruino throws on reading `undefined` from an object that no variable holds.
    return member(['call', 'object', 'array', 'new'].includes(object.kind) ? this.scope.fix(object) : object, key);
  }

  private store(place: Place, value: Expression): void {
    const { object, key } = place;
    const isNamed = key.kind === 'constant' && typeof key.value === 'string' && key.value !== 'length';
    if (isNamed || this.isTrusted) this.scope.assign(member(object, key), value);
    else this.scope.emit({ kind: 'evaluate', value: callLibrary('put', 'unknown', object, key, value) });
  }

  private call(node: js.CallExpression): Expression {
    const { callee } = node;
    const name = callee.type === 'MemberExpression' ? nameOfMember(callee) : dottedName(callee);
    const call = this.plainCall(node);
    if (call.kind !== 'call' || !this.scope.source.foreignCalls.has(name ?? '')) return call;
    const given = call.given.map((one: Expression): Expression =>
      one.type === 'unknown' ? callLibrary('toForeign', 'unknown', one) : one,
    );
    return callLibrary('fromForeign', 'unknown', { ...call, given });
  }

  private plainCall({ callee, arguments: given }: js.CallExpression): Expression {
    const { scope } = this;
    const finish = (target: Expression, self: Expression | undefined, nodes: readonly js.AnyNode[]): Expression => {
      const [fixed, ...values] = scope.inOrder([(): Expression => target, ...this.lazily(nodes)]);
      const key = values[1];
      if (target.kind === 'library' && target.name === 'get' && key.kind === 'constant')
        scope.source.mentions.add(String(key.value));
      const type = target.kind === 'library' ? scope.source.catalogue.resultOf(target.name) : 'unknown';
      return { kind: 'call', callee: fixed, self, given: values, type };
    };
    if (callee.type !== 'MemberExpression') return finish(this.value(callee), undefined, given);
    const direct = this.builtIn(callee);
    if (direct !== undefined) return finish(direct, undefined, given);
    const name = nameOfMember(callee);
    // TypeScript writes a template as "text".concat(...).
    if (name === 'concat' && isText(callee.object)) {
      const texts = [callee.object, ...given].map(
        (one: js.AnyNode): (() => Expression) =>
          (): Expression =>
            asText(this.value(one)),
      );
      return scope
        .inOrder(texts)
        .reduce((left: Expression, right: Expression): Expression => binary('+', left, right, 'string'));
    }
    if (name === 'call' && this.isTrusted) {
      const [target, self] = scope.inOrder([
        (): Expression => this.value(callee.object),
        (): Expression => scope.fix(this.value(given[0])),
      ]);
      return finish(target, self, given.slice(1));
    }
    const object = scope.fix(this.value(callee.object));
    return finish(this.load({ object, key: this.key(callee) }), object, given);
  }

  private construct(node: js.NewExpression): Expression {
    const [callee, ...given] = this.scope.inOrder(this.lazily([node.callee, ...node.arguments]));
    if (callee.kind === 'foreign') return { kind: 'new', callee, given, type: 'unknown' };
    return callLibrary('construct', 'unknown', callee, { kind: 'array', items: given, type: 'unknown' });
  }

  private unary({ operator, argument }: js.UnaryExpression): Expression {
    if (operator === '!') return not(this.test(argument));
    if (operator === 'void') return (this.effect(argument), constant(undefined));
    if (operator === 'delete') {
      if (argument.type !== 'MemberExpression') return constant(true);
      const { object, key } = this.place(argument);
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

  private logical(node: js.LogicalExpression, reduce: (node: js.AnyNode) => Expression): Expression {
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

  /** `=`, `+=`, `++` and their like. */
  private change(node: js.AssignmentExpression | js.UpdateExpression, isWanted: boolean): Expression {
    const { scope, isTrusted } = this;
    const target = node.type === 'AssignmentExpression' ? node.left : node.argument;
    const keep = (value: Expression): Expression => (isWanted ? scope.fix(value) : value);
    if (node.type === 'AssignmentExpression' && node.operator === '=') {
      const assigned = (): Expression => keep(this.value(node.right));
      if (target.type !== 'MemberExpression') {
        const value = assigned();
        this.assignTo(target, value);
        return value;
      }
      const [object, key, value] = scope.inOrder(
        [(): Expression => this.value(target.object), (): Expression => this.key(target), assigned],
        true,
      );
      // Espruino makes the property before it evaluates what goes into it.
      const ready = mayCall(value) && !isTrusted ? undefined : value;
      const place = ready === undefined ? { object: scope.fix(object), key: scope.fix(key) } : { object, key };
      const stored = ready ?? scope.fix(value);
      this.store(place, stored);
      return stored;
    }
    const place =
      target.type === 'MemberExpression'
        ? { object: scope.fix(this.value(target.object)), key: scope.fix(this.key(target)) }
        : undefined;
    const current = (): Expression => (place === undefined ? this.value(target) : this.load(place));
    const write = (value: Expression): void =>
      place === undefined ? this.assignTo(target, value) : this.store(place, value);
    if (node.type === 'UpdateExpression' && !node.prefix && isWanted) {
      const former = scope.fix(asNumber(current(), isTrusted));
      write(operate(node.operator[0], former, constant(1), isTrusted));
      return former;
    }
    const [left, right] =
      node.type === 'UpdateExpression'
        ? [asNumber(current(), isTrusted), constant(1)]
        : scope.inOrder([current, (): Expression => this.value(node.right)], true);
    const value = keep(operate(node.operator.slice(0, -1), left, right, isTrusted));
    write(value);
    return value;
  }
}

function isText(node: js.AnyNode): boolean {
  if (node.type === 'Literal') return typeof node.value === 'string';
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  return nameOfMember(node.callee) === 'concat' && isText(node.callee.object);
}
