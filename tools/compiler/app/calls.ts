/** Reduces calls and `new`. */
import type * as js from 'acorn';
import { asText } from './operators.js';
import type { Places } from './places.js';
import { binary, callLibrary } from './program.js';
import type { Expression } from './program.js';
import { lazily } from './scope.js';
import type { Reduce, Scope } from './scope.js';
import { dottedName, nameOfMember } from './syntax.js';

/** The library has no objects that wrap a primitive value, so `new String(1)` gives the string itself. */
const BOXES = /^Js(String|Number|Boolean)$/;
/** The classes that can be made over a buffer, which may be one of the interpreter's. */
const VIEWS = /^Js(DataView|\w+\d(Clamped)?Array)$/;

function isText(node: js.AnyNode): boolean {
  if (node.type === 'Literal') return typeof node.value === 'string';
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  return nameOfMember(node.callee) === 'concat' && isText(node.callee.object);
}

export class Calls {
  constructor(
    private readonly scope: Scope,
    private readonly places: Places,
    private readonly value: Reduce,
  ) {}

  call(node: js.CallExpression): Expression {
    const { callee } = node;
    const name = callee.type === 'MemberExpression' ? nameOfMember(callee) : dottedName(callee);
    const call = this.plainCall(node);
    if (call.kind !== 'call' || !this.scope.source.foreignCalls.has(name ?? '')) return call;
    const { takesObjects } = this.scope.source;
    const isSure = takesObjects.has(name ?? '') || takesObjects.has(dottedName(callee) ?? '');
    const convert = isSure ? 'toForeignWhole' : 'toForeign';
    const given = call.given.map((one: Expression): Expression =>
      one.type === 'unknown' ? callLibrary(convert, 'unknown', one) : one,
    );
    return callLibrary('fromForeign', 'unknown', { ...call, given });
  }

  private plainCall({ callee, arguments: given }: js.CallExpression): Expression {
    const { scope } = this;
    const finish = (target: Expression, self: Expression | undefined, nodes: readonly js.AnyNode[]): Expression => {
      const [fixed, ...values] = scope.inOrder([(): Expression => target, ...lazily(this.value, nodes)]);
      const key = values[1];
      if (target.kind === 'library' && target.name === 'get' && key.kind === 'constant')
        scope.source.mentions.add(String(key.value));
      const type = target.kind === 'library' ? scope.source.catalogue.resultOf(target.name) : 'unknown';
      return { kind: 'call', callee: fixed, self, given: values, type };
    };
    if (callee.type !== 'MemberExpression') return finish(this.value(callee), undefined, given);
    const direct = this.places.builtIn(callee);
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
    if (name === 'call' && scope.source.isTrusted) {
      const [target, self] = scope.inOrder([
        (): Expression => this.value(callee.object),
        (): Expression => scope.fix(this.value(given[0])),
      ]);
      return finish(target, self, given.slice(1));
    }
    const object = scope.fix(this.value(callee.object));
    return finish(this.places.load({ object, key: this.places.key(callee) }, true), object, given);
  }

  construct(node: js.NewExpression): Expression {
    const [callee, ...given] = this.scope.inOrder(lazily(this.value, [node.callee, ...node.arguments]));
    if (callee.kind === 'foreign') return { kind: 'new', callee, given, type: 'unknown' };
    const type = callee.kind === 'library' && !this.scope.source.isTrusted ? callee.name : '';
    if (BOXES.test(type)) return { kind: 'call', callee, given, type: 'unknown' };
    const mayBeNative = this.scope.source.foreignCalls.size > 0 && given[0]?.type === 'unknown';
    if (mayBeNative && VIEWS.test(type)) given[0] = callLibrary('adoptBuffer', 'unknown', given[0]);
    return callLibrary('construct', 'unknown', callee, { kind: 'array', items: given, type: 'unknown' });
  }
}
