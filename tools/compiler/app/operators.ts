/** JavaScript's operators, as conversions of their operands and then operators that need none. */
import { binary, callLibrary, constant, isNumber, keyOf, not } from './program.js';
import type { Expression, Operator } from './program.js';

const BIT_OPERATORS = ['&', '|', '^', '<<', '>>', '>>>'];
const ORDERINGS = ['<', '<=', '>', '>='];

export function asNumber(value: Expression, isTrusted: boolean): Expression {
  if (isNumber(value)) return value;
  return isTrusted ? { ...value, type: 'number' } : callLibrary('toNumber', 'number', value);
}

export function asText(value: Expression): Expression {
  return value.type === 'string' ? value : callLibrary('toText', 'string', value);
}

export function asBoolean(value: Expression, isTrusted: boolean): Expression {
  return value.type === 'boolean' || isTrusted ? value : { kind: 'truthy', value, type: 'boolean' };
}

export function asKey(value: Expression, isTrusted: boolean): Expression {
  if (value.kind === 'constant') return constant(keyOf(String(value.value)));
  return isTrusted ? value : callLibrary('toKey', 'unknown', value);
}

/** The library's own bit operations get numbers that the interpreters' operators take as they are. */
function asInt32(value: Expression, isTrusted: boolean): Expression {
  if (value.kind === 'constant' && isNumber(value)) return constant(Number(value.value) | 0);
  return value.type === 'int32' || isTrusted ? value : callLibrary('int32', 'int32', asNumber(value, false));
}

function isAbsent(value: Expression): boolean {
  return value.kind === 'constant' && (value.value === undefined || value.value === null);
}

function sum(left: Expression, right: Expression, isTrusted: boolean): Expression {
  const isText = left.type === 'string' || right.type === 'string';
  const type = isText ? 'string' : isNumber(left) && isNumber(right) ? 'number' : 'unknown';
  if (isTrusted || type === 'number') return binary('+', left, right, type);
  if (isText && left.type !== 'unknown' && right.type !== 'unknown')
    return binary('+', asText(left), asText(right), type);
  return callLibrary('add', type, left, right);
}

function looselyEqual(left: Expression, right: Expression): Expression {
  if (isAbsent(right)) return callLibrary('isAbsent', 'boolean', left);
  if (left.type === right.type && left.type !== 'unknown') return binary('===', left, right);
  return callLibrary('looselyEqual', 'boolean', left, right);
}

export function negative(value: Expression, isTrusted: boolean): Expression {
  if (value.kind === 'constant' && isNumber(value)) return constant(-Number(value.value));
  return callLibrary('negate', 'number', asNumber(value, isTrusted));
}

export function operate(operator: string, left: Expression, right: Expression, isTrusted: boolean): Expression {
  const plain = operator as Operator;
  if (operator === '+') return sum(left, right, isTrusted);
  if (operator === '===' || operator === '!==') return binary(plain, left, right);
  if (operator === '==') return looselyEqual(left, right);
  if (operator === '!=') return not(looselyEqual(left, right));
  if (operator === 'in') return callLibrary('has', 'boolean', left, right);
  if (operator === 'instanceof')
    return isTrusted || right.kind === 'foreign'
      ? { kind: 'instanceof', left, right, type: 'boolean' }
      : callLibrary('isInstance', 'boolean', left, right);
  if (ORDERINGS.includes(operator))
    return isTrusted || (isNumber(left) && isNumber(right))
      ? binary(plain, left, right)
      : binary(plain, callLibrary('compare', 'number', left, right), constant(0));
  if (BIT_OPERATORS.includes(operator)) {
    const count = asInt32(right, isTrusted);
    const isShift = operator.length > 1 && !isTrusted;
    const masked =
      count.kind === 'constant' ? constant(Number(count.value) & 31) : binary('&', count, constant(31), 'int32');
    return binary(plain, asInt32(left, isTrusted), isShift ? masked : count, operator === '>>>' ? 'number' : 'int32');
  }
  const [a, b] = [asNumber(left, isTrusted), asNumber(right, isTrusted)];
  if (!isTrusted && (operator === '*' || operator === '%'))
    return callLibrary(operator === '*' ? 'times' : 'modulo', 'number', a, b);
  return binary(plain, a, b, 'number');
}
