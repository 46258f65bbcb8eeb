/** Reduces the reading and writing of properties. */
import type * as js from 'acorn';
import { asKey } from './operators.js';
import { callLibrary, constant, HIDDEN, keyOf, library, member, NAME } from './program.js';
import type { Expression } from './program.js';
import type { Reduce, Scope } from './scope.js';
import { dottedName, nameOfMember } from './syntax.js';

/** A property that can be read and written. Its parts have been evaluated if it is used twice. */
interface Place {
  readonly object: Expression;
  readonly key: Expression;
}

export class Places {
  private readonly isTrusted: boolean;

  constructor(
    private readonly scope: Scope,
    private readonly value: Reduce,
  ) {
    this.isTrusted = scope.source.isTrusted;
  }

  /** A member of one of the library's classes that is named in full, as `Math.floor` is. */
  builtIn(node: js.MemberExpression): Expression | undefined {
    const [first, ...rest] = dottedName(node)?.split('.') ?? [];
    if (first === undefined || this.scope.find(first) !== undefined) return undefined;
    const { catalogue } = this.scope.source;
    const found = catalogue.memberAt(this.isTrusted ? first : catalogue.globals.get(first), rest);
    if (found === undefined) return undefined;
    if (found.name === 'iterator') this.scope.source.mentions.add(`${HIDDEN}iterator`);
    return found.isGetter ? callLibrary(found.definition, 'unknown') : library(found.definition);
  }

  key(node: js.MemberExpression): Expression {
    const name = nameOfMember(node);
    if (name === undefined) return asKey(this.value(node.property), this.isTrusted);
    if (!this.isTrusted) this.scope.source.mentions.add(String(keyOf(name)));
    return constant(keyOf(this.scope.text(name)));
  }

  place(node: js.MemberExpression): Place {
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

  load(place: Place, isCalled: boolean = false): Expression {
    const { object, key } = place;
    const isPlainCall = isCalled && key.kind === 'constant' && this.scope.source.plainMethods.has(String(key.value));
    if (!isPlainCall && !this.isPlain(place)) return callLibrary('get', 'unknown', object, key);
    // Espruino throws on reading `undefined` from an object that no variable holds.
    return member(['call', 'object', 'array', 'new'].includes(object.kind) ? this.scope.fix(object) : object, key);
  }

  store(place: Place, value: Expression): void {
    const { object, key } = place;
    const isNamed = key.kind === 'constant' && typeof key.value === 'string' && key.value !== 'length';
    if (isNamed || this.isTrusted) this.scope.assign(member(object, key), value);
    else this.scope.emit({ kind: 'evaluate', value: callLibrary('put', 'unknown', object, key, value) });
  }
}
