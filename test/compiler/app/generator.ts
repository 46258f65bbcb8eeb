/** Writes a small program from a seed. It logs all that it computes, and always ends. */
import { Random } from '../../../src/sim/random.js';

type Kind = 'number' | 'text' | 'flag' | 'list' | 'table' | 'any';

/** Each `<kind>` in a form is filled with another expression, and each `<$kind>` with a variable. */
const FORMS: Record<Kind, string[]> = {
  number: [
    ...['+', '-', '*', '/', '%', '&', '|', '^', '<<', '>>', '>>>', '||', '&&'].map((op) => `(<number> ${op} <number>)`),
    ...['floor', 'ceil', 'round', 'trunc', 'abs', 'sign', 'sqrt', 'fround', 'clz32'].map((f) => `Math.${f}(<number>)`),
    ...['min', 'max', 'imul'].map((f) => `Math.${f}(<number>, <number>)`),
    ...['+=', '-=', '*=', '%=', '|=', '=', '||='].map((op) => `(<$number> ${op} <number>)`),
    '(-<number>)',
    '(~<number>)',
    '(+<any>)',
    '(<any> - <any>)',
    '(<any> * <any>)',
    '(<any> | 0)',
    '(<number> ** 2)',
    '(<$number>++)',
    '(--<$number>)',
    '(<flag> ? <number> : <number>)',
    'Number(<text>)',
    'parseFloat(<text>)',
    'parseInt(<text>)',
    'parseInt(<text>, 16)',
    '<text>.length',
    '<text>.indexOf(<text>)',
    '<text>.lastIndexOf(<text>)',
    '<text>.charCodeAt(<small>)',
    '<text>.search(<pattern>)',
    '<list>.length',
    '<list>.indexOf(<any>)',
    '<list>.findIndex((x) => x > <number>)',
    '<list>.reduce((sum, x) => sum + +x, 0)',
    'Math.max(...<list>)',
    'map.size',
    'set.size',
    'twice(<number>)',
    'new Meter(<number>).add(<number>).total',
    'new Uint8Array([<number>])[0]',
    'new DataView(new Int32Array([<number>, <number>]).buffer).getInt16(<small> & 3)',
    'Number(<number>.toFixed(2))',
  ],
  text: [
    '(<text> + <any>)',
    '(<any> + <text>)',
    '`${<any>}:${<number>}`',
    'String(<any>)',
    '(typeof <any>)',
    '<number>.toFixed(<small> & 7)',
    '<number>.toPrecision((<small> & 15) + 1)',
    '<number>.toString()',
    '(<number> >>> 0).toString(16)',
    '(<number> % 4096).toString(2).slice(0, 30)',
    '<number>.toExponential(<small> & 3)',
    ...['slice', 'substring', 'substr'].flatMap((f) => [`<text>.${f}(<small>)`, `<text>.${f}(<small>, <small>)`]),
    ...['toUpperCase', 'toLowerCase', 'trim', 'trimStart', 'trimEnd'].map((f) => `<text>.${f}()`),
    '<text>.padStart(<small>, <text>)',
    '<text>.padEnd(<small>)',
    '<text>.charAt(<small>)',
    '<text>.repeat(<small> & 3)',
    '<text>.replace(<text>, <text>)',
    '<text>.replaceAll(<text>, "$&_")',
    '<text>.replace(<pattern>, "[$1]")',
    '<text>.replace(<pattern>, (found) => found.length)',
    '<list>.join(<text>)',
    '`${<list>}`',
    '(<text> || <text>)',
    'String(JSON.stringify(<any>))',
    'JSON.stringify(<table>, null, 1)',
    '(<flag> ? <text> : <text>)',
    'new Date(<number> % 4e12 || 0).toISOString()',
    'encodeURIComponent(<text>)',
  ],
  flag: [
    ...['<', '<=', '>', '>=', '===', '!==', '==', '!='].flatMap((op) => [
      `(<number> ${op} <number>)`,
      `(<any> ${op} <any>)`,
    ]),
    '(<text> < <text>)',
    '(!<any>)',
    '(<flag> && <flag>)',
    '(<flag> || <flag>)',
    'Boolean(<any>)',
    '(<key> in <table>)',
    ...['startsWith', 'endsWith', 'includes'].map((f) => `<text>.${f}(<text>)`),
    '<list>.includes(<any>)',
    '<list>.some((x) => x > <number>)',
    '<list>.every((x) => x)',
    'Array.isArray(<any>)',
    'Number.isInteger(<any>)',
    'isNaN(<any>)',
    'map.has(<any>)',
    'map.delete(<any>)',
    'set.has(<any>)',
    '<pattern>.test(<text>)',
    '(delete <$table>[<key>])',
    'Object.is(<number>, <number>)',
  ],
  list: [
    '[<any>, <any>]',
    '[<number>, <number>, <number>]',
    '[...<list>, <any>]',
    '<list>.slice(<small>, <small>)',
    '<list>.concat(<list>, <number>)',
    '<list>.map((x, i) => x + i)',
    '<list>.filter((x) => x)',
    '<list>.flat()',
    '<list>.slice().reverse()',
    '<list>.toSorted()',
    '<list>.map((x) => x | 0).sort((a, b) => a - b)',
    '<$list>.splice(<small>, <small>, <number>)',
    '<text>.split(<text>)',
    '<text>.split(<pattern>)',
    '[...<text>]',
    '(<text>.match(<pattern>) ?? []).slice()',
    'Object.keys(<table>)',
    'Object.values(<table>)',
    'Object.entries(<table>)',
    '[...map.keys()]',
    '[...map]',
    '[...set]',
    'Array.from({ length: <small> & 3 }, (_, i) => i * <number>)',
    'new Array(<small> & 3).fill(<number>)',
    '[...upTo(<small>)]',
  ],
  table: [
    '({ a: <any>, 3: <number> })',
    '({ [<key>]: <any>, on: <flag> })',
    '({ ...<table>, [<key>]: <text> })',
    'Object.assign({}, <table>, <table>)',
    'Object.fromEntries([[<key>, <any>]])',
    'JSON.parse(JSON.stringify(<table>))',
  ],
  any: [
    ...Array<string[]>(3).fill(['<number>', '<text>', '<flag>']).flat(),
    '<list>.slice(0, 3)',
    'flat(<table>)',
    'null',
    'undefined',
    '<list>[<small>]',
    '<text>[<small>]',
    '<table>[<key>]',
    '<table>.a?.length',
    '(<any> ?? <any>)',
    '(<any> || <any>)',
    '(<any> && <any>)',
    '(<any> + <any>)',
    'map.get(<any>)',
    '<$list>.pop()',
    '<$list>.shift()',
    '<list>.at(<small>)',
    '<list>.find((x) => x < <number>)',
    '(<table>.missing?.(<any>))',
  ],
};

/** Where a board differs from Node, and the build must say so. */
const WARNED: Partial<Record<Kind, string[]>> = {
  number: ['Math.sin(<number>)', 'Math.log(<number>)', '(<number> ** <number>)'],
  text: ["('21°C')", "('é')"],
};

const STATEMENTS = [
  'show(<number>, <text>);',
  'show(<any>, <flag>);',
  'show(<list>, <table>);',
  'show(<number>, <number>);',
  '<$number> = <number>;',
  '<$text> = <text>.slice(0, 24);',
  '<$text> += <text>.slice(0, 3);',
  '<$list> = flatList(<list>);',
  '<$table> = flat(<table>);',
  '<$table>[<key>] = <number>;',
  '<$table>.count += <number>;',
  '<$list>.push(<number>);',
  '<$list>[<small> & 7] = <text>.slice(0, 5);',
  '<$list>.length = <small> & 3;',
  'map.set(<key>, <number>);',
  'set.add(<number>).add(<key>);',
  '[<$number>, <$number>] = [<number>, <number>];',
  '{ const { a = <any>, ...rest } = <table>; show(a, rest); }',
  '{ const [first, , third = <any>, ...rest] = <list>; show(first, third, rest); }',
  'if (<any>) { <block> } else { <block> }',
  'if (<flag>) throw new RangeError(<text>);',
  'for (let i = 0; i < 3; i++) { later.push(() => i); <loop> }',
  'for (const x of flatList(<list>).slice(0, 3)) { show(x); <loop> }',
  'for (const key in flat(<table>)) { show(key); <loop> }',
  '{ let turns = 0; do { <loop> } while (++turns < 2); }',
  'for (const [key, value] of [...map].slice(0, 2)) { show(key, value); <loop> }',
  'switch (<small> & 3) { case 0: <block> case <small>: <block> break; default: <block> case 2: <block> }',
  'try { <block> } catch (error) { show(error.name); <block> }',
  'try { <block> } finally { show("finally"); }',
  'show((() => { try { <inner> return <any>; } finally { <$number>++; } })());',
  'pending.push((async () => { show(await <number>); await sleep(<small> & 7); <inner> })().catch((error) => show(error.name)));',
];

const LEAVES: Record<string, string[]> = {
  number: [
    '0',
    '1',
    '2',
    '7',
    '10',
    '255',
    '1000',
    '65536',
    '(-1)',
    '(-7)',
    '0.1',
    '0.5',
    '2.5',
    '19.96',
    '(-0.75)',
    '1.005',
    '2147483647',
    '(-2147483648)',
    '4294967295',
    '16777217',
    '1e15',
    '1e21',
    '1e-7',
    'NaN',
    'Infinity',
  ],
  text: [
    "''",
    "'0'",
    "'12'",
    "' 7 '",
    "'1.5e2'",
    "'-3px'",
    "'0x1F'",
    "'a'",
    "'open'",
    "'Door 4: shut'",
    "'a,b,,c'",
    "'k=v'",
    "'\\n\"'",
  ],
  flag: ['true', 'false'],
  list: ['[]', '[3, 1, 2]', "['b', 10, 9]", '[0.5]'],
  table: ['({})', '({ b: 1, a: "x", 1: 2 })'],
  any: ['null', 'undefined', '0', "''", '[]'],
  small: ['0', '1', '2', '3', '5', '9', '(-1)', '(-3)', '1.5'],
  key: ["'a'", "'b'", '1', "'1'", '7', "'on'", "'size'", '0.5', '(-1)', "''", "'07'"],
  pattern: [
    '/(\\d+)/',
    '/(\\d)\\.?/g',
    '/^(\\w+)\\s?/',
    '/([a-e,]){1,2}/gi',
    '/(o|p)+?e?/',
    '/(\\s*)/',
    '/(?:(-)|e)(?=\\d)/',
  ],
};
const VARIABLES: Record<string, string[]> = {
  number: ['n1', 'n2', 'n3'],
  text: ['s1', 's2'],
  list: ['l1', 'l2'],
  table: ['t1', 't2'],
};

/** Programs mix types on purpose, so they are not type-checked. `flat` and `flatList` keep values small, and free of cycles. */
const PRELUDE = `const show = (...values) => console.log(values.map((v) => (typeof v === 'number' ? (Object.is(v, -0) ? '-0' : v) : JSON.stringify(v))).join(' '));
const small = (v) => (typeof v === 'object' ? null : typeof v === 'string' ? v.slice(0, 8) : v);
const flatList = (list) => list.slice(0, 5).map(small);
const flat = (table) => Object.fromEntries(Object.entries(table).slice(0, 4).map(([k, v]) => [k, small(v)]));
const twice = (n, by = 2) => n * by;
class Counter { total = 0; add(n) { this.total += n; return this; } }
class Meter extends Counter { constructor(start) { super(); this.total = start; } add(n) { return super.add(n / 2); } }
`;
const GENERATOR = 'function* upTo(n) { for (let i = 0; i < n && i < 4; i++) yield i; }\n';

class Writer {
  private labels: string[] = [];
  private readonly mayWarn;

  constructor(private readonly random: Random) {
    this.mayWarn = random.below(20) === 0;
  }

  private pick(choices: readonly string[]) {
    return choices[this.random.below(choices.length)];
  }

  private fill(form: string, depth: number): string {
    return form.replace(/<(\$?[a-z]+)>/g, (_, kind: string) => {
      if (kind === 'block') return this.block(depth - 1);
      if (kind === 'loop' || kind === 'inner') return this.body(kind === 'loop', depth - 1);
      return kind.startsWith('$') ? this.pick(VARIABLES[kind.slice(1)]) : this.expression(kind, depth - 1);
    });
  }

  private number() {
    const digits = this.random.below(10 ** (1 + this.random.below(9)));
    return this.random.below(2) === 0 ? `(${digits})` : `(${digits / 10 ** this.random.below(7)})`;
  }

  expression(kind: string, depth: number) {
    if (!(kind in FORMS) || depth <= 0 || this.random.below(5) === 0) {
      if (kind in VARIABLES && this.random.below(2) === 0) return this.pick(VARIABLES[kind]);
      if (kind !== 'number') return this.pick(LEAVES[kind]);
      return this.random.below(3) === 0 ? this.number() : `(${this.pick(LEAVES.number)})`;
    }
    const warned = this.mayWarn && this.random.below(10) === 0 ? WARNED[kind as Kind] : undefined;
    return this.fill(this.pick(warned ?? FORMS[kind as Kind]), depth);
  }

  /** A loop's body may leave it or any around it. A function's has none to leave. */
  private body(isLoop: boolean, depth: number) {
    const outer = this.labels;
    const label = `turn${depth}`;
    this.labels = isLoop
      ? [...outer, 'break', 'continue', `break ${label}`].filter(
          (one) => !/^(break|continue)$/.test(one) || !outer.includes(one),
        )
      : [];
    const text = `${label}: { ${this.block(depth)} }`;
    this.labels = outer;
    return text;
  }

  private block(depth: number) {
    const jump = this.labels.length > 0 && this.random.below(3) === 0;
    return `${this.statement(depth)} ${jump ? `if (${this.expression('flag', 1)}) ${this.pick(this.labels)};` : ''}`;
  }

  statement(depth: number) {
    const simple = STATEMENTS.filter((form) => depth > 1 || !/<(block|loop|inner)>/.test(form));
    return this.fill(this.pick(simple), depth > 1 ? depth : 2);
  }
}

export function generateProgram(seed: number) {
  const writer = new Writer(new Random(seed, 'program'));
  const steps = Array.from(
    { length: 8 },
    () => `  try { ${writer.statement(4)} } catch (error) { show(error.name); }`,
  ).join('\n');
  return `${PRELUDE}${steps.includes('upTo') ? GENERATOR : ''}export default (mesh) => {
  let [n1, n2, n3, s1, s2, l1, l2, t1, t2] = [3, -2.5, 1000, 'on', '4 2', [1, 2], ['x'], { a: 1, count: 0 }, {}];
  const [map, set, later, pending] = [new Map(), new Set(), [], []];
  const sleep = (ms) => new Promise((resolve) => mesh.after(50 * ms, resolve));
${steps}
  Promise.all(pending).then(() => show(n1, n2, n3, s1, s2, l1, l2, t1, t2, [...map], [...set], later.map((task) => task())));
};
`;
}
