/** Reduces assignments, so that each part is evaluated once and in JavaScript's order. */
import type * as js from 'acorn';
import { asNumber, operate } from './operators.js';
import type { Places } from './places.js';
import { constant, mayCall } from './program.js';
import type { Expression } from './program.js';
import type { Reduce, Scope } from './scope.js';

export class Assignments {
  constructor(
    private readonly scope: Scope,
    private readonly places: Places,
    private readonly value: Reduce,
  ) {}

  /** Assigns to a name or a property. `value` must be fixed already. */
  assignTo(target: js.AnyNode, value: Expression): void {
    if (target.type === 'MemberExpression') this.places.store(this.places.place(target), value);
    else this.scope.assign(this.value(target), value);
  }

  /** `=`, `+=`, `++` and their like. */
  change(node: js.AssignmentExpression | js.UpdateExpression, isWanted: boolean): Expression {
    const { scope } = this;
    const { isTrusted } = scope.source;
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
        [(): Expression => this.value(target.object), (): Expression => this.places.key(target), assigned],
        true,
      );
      // Espruino makes the property before it evaluates what goes into it.
      const ready = mayCall(value) && !isTrusted ? undefined : value;
      const place = ready === undefined ? { object: scope.fix(object), key: scope.fix(key) } : { object, key };
      const stored = ready ?? scope.fix(value);
      this.places.store(place, stored);
      return stored;
    }
    const place =
      target.type === 'MemberExpression'
        ? { object: scope.fix(this.value(target.object)), key: scope.fix(this.places.key(target)) }
        : undefined;
    const current = (): Expression => (place === undefined ? this.value(target) : this.places.load(place));
    const write = (value: Expression): void =>
      place === undefined ? this.assignTo(target, value) : this.places.store(place, value);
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
