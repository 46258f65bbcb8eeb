/** Finds what a board cannot do at all, and what it does otherwise than Node. */
import type * as js from 'acorn';
import { BundleError } from '../core/error.js';
import type { Target } from '../core/sources.js';
import type { Gathered } from './gather.js';
import { dottedName, nameOfMember, walk } from './syntax.js';

const NON_ASCII = /\P{ASCII}/u;
const BYTES =
  'a string is UTF-8 bytes on a board, so a character outside ASCII counts as several, and has no capital. It is sent rightly.';
const REAL_TIME = 'follows real time in the simulator, and not simulated time.';

/** By the name of a global, or of one of its members. */
const BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/^set(Timeout|Interval)$/, `${REAL_TIME} Use mesh.after or mesh.every.`],
  [/^Date\.now$/, `starts in 1970 when a board does, and ${REAL_TIME} Use mesh.uptimeMs().`],
  [/^Symbol\.for$/, 'gives a string on a board. It serves as a key, but typeof and printing differ.'],
  [/^Weak(Map|Set)$/, 'keeps its entries on a board until they are deleted.'],
  [/^globalThis$/, "lacks the library's classes and functions on a board. Use them by their own names."],
  [/^eval$/, "runs its text as Espruino's own JavaScript, which sees none of the application's variables."],
];
const APPROXIMATE = /^Math\.(a?sin|a?cos|a?tan|atan2|exp|log|log2|log10|cbrt|hypot)$/;
const PRECISION: Readonly<Record<Target, string>> = {
  espruino: "may differ from Node's in its last digits.",
  nodemcu: 'is computed in 32-bit floats on NodeMCU, so only about 6 digits are right.',
};
/** Methods of the standard library that no board has. The type check finds them, but not in a package's JavaScript. */
const LACKING_METHODS = /^(toLocale\w+|normalize|copyWithin|trimLeft|trimRight|toDateString|toTimeString)$/;

function numberIn(node: js.AnyNode | undefined): number | undefined {
  if (node?.type === 'UnaryExpression' && node.operator === '-') return -(numberIn(node.argument) ?? NaN);
  return node?.type === 'Literal' && typeof node.value === 'number' ? node.value : undefined;
}

/** A square is one multiplication, and whole powers of 2 are exact. */
function isExactPower(base: js.AnyNode | undefined, power: js.AnyNode | undefined): boolean {
  const [a, b] = [numberIn(base), numberIn(power)];
  if (b === undefined || !Number.isInteger(b)) return false;
  return b === 2 || a === 2 || (b >= 0 && Number.isInteger(a) && Number.isSafeInteger(a! ** b));
}

function cautionOfCall(
  { type, callee, arguments: given }: js.CallExpression | js.NewExpression,
  target: Target,
): string | undefined {
  const name = dottedName(callee);
  if (name === 'Math.pow' && !isExactPower(given[0], given[1])) return powerCaution(target);
  if (name === 'Symbol')
    return 'Symbol() gives a string on a board. It serves as a key, but typeof and printing differ.';
  if (name === 'Date' && given.length === 0) return `new Date() starts in 1970 when a board does, and ${REAL_TIME}`;
  if (name === 'Date' && type === 'NewExpression' && given.length > 1)
    return "a board's local time is UTC. Use Date.UTC.";
  if (name === 'Function' && (given[0] as js.Literal | undefined)?.value !== 'return this')
    return target === 'espruino'
      ? "a function that is made from text runs as Espruino's own JavaScript, which differs from Node's."
      : 'NodeMCU cannot make a function from text, so this throws.';
  if (type === 'NewExpression' && /^(String|Number|Boolean)$/.test(name ?? ''))
    return `new ${name}() gives a plain value on a board, and not an object. Leave out new.`;
  const isFromCode = name === 'String.fromCharCode' || name === 'String.fromCodePoint';
  const mayBeWide = isFromCode && given.some((one: js.AnyNode): boolean => (numberIn(one) ?? Infinity) > 0x7f);
  return mayBeWide
    ? `${name} differs for codes above 127 on a board, where a string is bytes. To send bytes, send an array.`
    : undefined;
}

/** As in `const [a = list.pop(), b] = list`. */
function callsWhatItTakesApart(node: js.AnyNode): boolean {
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'ArrayPattern' || node.init?.type !== 'Identifier')
    return false;
  const start = `${node.init.name}.`;
  let isCalled = false;
  walk(node.id, (inner: js.AnyNode): void => {
    if (inner.type === 'CallExpression' && dottedName(inner.callee)?.startsWith(start)) isCalled = true;
  });
  return isCalled;
}

/** The base of a class, if it is one whose objects the library makes in its own way. */
function builtInBase(node: js.AnyNode): string | undefined {
  const base = 'superClass' in node && node.superClass ? dottedName(node.superClass) : undefined;
  return /^(Array|Promise|RegExp|\w+\d(Clamped)?Array)$/.test(base ?? '') ? base : undefined;
}

function isInstanceMethod(member: js.AnyNode): boolean {
  return member.type === 'MethodDefinition' && member.kind !== 'constructor' && !member.static;
}

function cautionOfShape(node: js.AnyNode): string | undefined {
  const base = builtInBase(node);
  if (base !== undefined) return `on a board, an object of this class may count only as a plain ${base}.`;
  if (callsWhatItTakesApart(node))
    return 'a board reads the whole array first, so it misses what a default value changes in it.';
  if (node.type !== 'ObjectExpression') return undefined;
  const isOpen = node.properties.some(
    (one: js.Property | js.SpreadElement): boolean => one.type === 'SpreadElement' || one.computed,
  );
  const hasAccessor = node.properties.some(
    (one: js.Property | js.SpreadElement): boolean => one.type === 'Property' && one.kind !== 'init',
  );
  return isOpen && hasAccessor
    ? 'on a board, a getter beside a spread or a computed key may be read only once, or not be listed.'
    : undefined;
}

function powerCaution(target: Target): string {
  return `a power is exact only if it is a whole one that fits 53 bits. Any other ${PRECISION[target]}`;
}

function cautionOfMember(node: js.MemberExpression): string | undefined {
  const name = nameOfMember(node) ?? '';
  if (name === 'localeCompare')
    return 'localeCompare sorts by ASCII on a board, with small letters and capitals together.';
  if (/^[gs]et(FullYear|Month|Date|Day|Hours|Minutes|TimezoneOffset)$/.test(name))
    return `${name} uses UTC on a board, unless the application sets Espruino's time zone.`;
  return LACKING_METHODS.test(name) ? `a board's built-in objects have no ${name}.` : undefined;
}

function cautionOf(node: js.AnyNode, parent: js.AnyNode | undefined, target: Target): string | undefined {
  if (node.type === 'Literal')
    return NON_ASCII.test(node.regex?.pattern ?? String(node.value)) ||
      /\\u(?!00[0-7])|\\x[89a-f]/i.test(node.regex?.pattern ?? '')
      ? BYTES
      : undefined;
  if (node.type === 'TemplateElement') return NON_ASCII.test(node.value.cooked ?? '') ? BYTES : undefined;
  if (node.type === 'CallExpression' || node.type === 'NewExpression') return cautionOfCall(node, target);
  if ('operator' in node && 'right' in node && node.operator.startsWith('**'))
    return isExactPower(node.left, node.right) ? undefined : powerCaution(target);
  const isProperty =
    parent !== undefined &&
    (('property' in parent && parent.property === node) || ('key' in parent && parent.key === node));
  const name = isProperty ? undefined : dottedName(node);
  if (name !== undefined && APPROXIMATE.test(name)) return `${name} ${PRECISION[target]}`;
  const known = BY_NAME.find(([pattern]: readonly [RegExp, string]): boolean => pattern.test(name ?? ''));
  if (known !== undefined) return `${name} ${known[1]}`;
  return node.type === 'MemberExpression' ? cautionOfMember(node) : cautionOfShape(node);
}

/** Also one that is made from text that is written out. */
function patternIn(node: js.AnyNode): { pattern: string; flags: string } | undefined {
  if (node.type === 'Literal') return node.regex;
  if ((node.type !== 'NewExpression' && node.type !== 'CallExpression') || dottedName(node.callee) !== 'RegExp')
    return undefined;
  const [pattern = '', flags = ''] = node.arguments.map((one: js.AnyNode): string =>
    one.type === 'Literal' ? String(one.value) : '',
  );
  return { pattern, flags };
}

function usesSuper(object: js.ObjectExpression): boolean {
  let isUsed = false;
  const visit = (node: js.AnyNode): boolean => {
    if (node.type === 'Super') isUsed = true;
    return node.type !== 'ClassBody';
  };
  for (const one of object.properties)
    if (one.type === 'Property' && (one.method || one.kind !== 'init')) walk(one.value, visit);
  return isUsed;
}

function faultOf(node: js.AnyNode): string | undefined {
  if (node.type === 'ObjectExpression' && usesSuper(node))
    return 'on a board, super works only in a class. Name the other object instead.';
  const written = node.type === 'Literal' ? node.raw : node.type === 'TemplateElement' ? node.value.raw : undefined;
  if (written?.includes('\ufffd')) return 'this text is not UTF-8. Save the file as UTF-8.';
  if (node.type === 'Literal' && node.bigint !== undefined)
    return 'a board has no BigInt. Use numbers, which are exact up to 2^53.';
  if (node.type === 'ImportExpression') return 'a board cannot load a file as it runs. Use an import statement.';
  const base = builtInBase(node);
  if (base !== undefined && (node as js.Class).body.body.some(isInstanceMethod))
    return `a class that extends ${base} can have no methods on a board. Keep one in a field instead.`;
  const regex = patternIn(node);
  if (regex === undefined) return undefined;
  const plain = regex.pattern.replace(/\\[^pPu]/g, '');
  const isTooNew =
    /\(\?<[=!]/.test(plain) || /[dv]/.test(regex.flags) || (regex.flags.includes('u') && /\\[pPu]\{/.test(plain));
  return isTooNew
    ? "a board's regular expressions have no look-behind, no Unicode properties, and no flags d and v."
    : undefined;
}

/** Each starts with its file and line. Throws a `BundleError` for what no board can do. */
export function findCautions({ program, placeOf }: Gathered, target: Target): string[] {
  const [cautions, faults] = [new Set<string>(), new Set<string>()];
  walk(program, (node: js.AnyNode, parent?: js.AnyNode): void => {
    const [caution, fault] = [cautionOf(node, parent, target), faultOf(node)];
    const place = (caution ?? fault) === undefined ? undefined : (placeOf(node) ?? (parent && placeOf(parent)));
    if (place !== undefined && caution !== undefined) cautions.add(`${place}: ${caution}`);
    if (fault !== undefined) faults.add(`${place}: ${fault}`);
  });
  if (faults.size > 0) throw new BundleError([...faults].join('\n'));
  return [...cautions];
}
