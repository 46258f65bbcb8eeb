import mitt from 'mitt';
import { show, thrown } from './show.js';

enum Level {
  Low,
  High = 5,
}

class Shape {
  static count = 0;
  #secret = 1;
  label?: string;
  constructor(readonly sides: number) {
    Shape.count++;
  }
  static make<Made>(this: new (sides: number) => Made): Made {
    return new this(9);
  }
  get double(): number {
    return this.sides * 2 + this.#secret;
  }
  set double(value: number) {
    this.#secret = value;
  }
  describe(): string {
    return `${this.sides} sides`;
  }
  get(): string {
    return 'my own get';
  }
}

class Square extends Shape {
  #secret = 'other';
  override describe(): string {
    return `${super.describe()} ${this.#secret} ${this.constructor.name}`;
  }
}

class Refusal extends Error {
  override name = 'Refusal';
  constructor(readonly code: number) {
    super(`code ${code}`);
  }
}

export default (): void => {
  const table: Record<string | number, unknown> = { b: 1, 10: 2, a: undefined, 2: null };
  table[7] = 'number';
  table['7'] = 'text';
  table[0.5] = table[-1] = table['07'] = true;
  delete table.b;
  table.b = 3;
  show(
    table,
    Object.keys(table),
    Object.entries(table),
    'a' in table,
    'z' in table,
    Object.hasOwn(table, 7),
    table[14 / 2],
  );
  for (const name of ['on', 'emit', 'length', 'keys', 'size', 'push', 'clone']) show(table[name], name in table);
  for (const key in table) {
    delete table.a;
    show(key);
  }
  const { b, 2: two = 'default', missing = 'default', ...rest } = table;
  show(
    b,
    two,
    missing,
    rest,
    { ...rest, 7: 0, ['x' + 1]: 1 },
    Object.assign({ z: 1 }, null, { y: 2 }),
    Object.values(Object.freeze({ q: 1 })),
  );

  const square = new Square(4);
  square.double = 10;
  show(
    square,
    Object.keys(square).sort(),
    square.double,
    square.describe(),
    square.get(),
    square instanceof Shape,
    new Shape(3) instanceof Square,
    Square.make().sides,
    Shape.count,
    Level[5],
    Level.High,
    square instanceof Object,
  );
  const counter = {
    n: 1,
    get next() {
      return ++this.n;
    },
    add(step = 1, ...more: number[]) {
      return (this.n += step + more.length);
    },
  };
  show(
    counter.next,
    counter.add(),
    counter.add(2, 0, 0),
    counter.add.call({ n: 50 }),
    counter.add.apply(counter, [1]),
    counter.add.bind(counter, 5)(0),
    counter,
  );
  const maybe: { f?: (n: number) => number; inner?: { x: number } } = { f: (n) => n * 2 };
  show(maybe.f?.(2), maybe.inner?.x, (maybe.inner ??= { x: 1 }).x);

  for (const error of [new Refusal(3), new TypeError('bad', { cause: 1 }), Error()])
    show(`${error}`, error.message, error instanceof Error, error instanceof Refusal, error.cause);
  thrown(() => (table.nothing as { x: number }).x);
  thrown(() => (table[2] as { x: number }).x);
  thrown(() => ((table.nothing as { x: number }).x = 1));
  thrown(() => (table.nothing as () => void)());
  thrown(() => (table as { go(): void }).go());
  thrown(() => (table.nothing as number[]).length);
  thrown(() => (table.nothing as number[]).map(String));
  thrown(() => [...(table.nothing as number[])]);

  show(
    JSON.stringify(
      { a: [undefined, () => 1, NaN], s: 'q"\\\n\x01', d: new Date(1700000000123), e: {}, l: [] },
      null,
      2,
    ),
    JSON.stringify({ a: 1, b: 2 }, ['b']),
    JSON.stringify({ a: 1 }, (_, v: unknown) => (v === 1 ? 2 : v)),
    JSON.stringify(undefined),
  );
  show(
    JSON.parse(' {"b":[1,-2.5e1,true,null],"1":"\\u0041\\n\\/"} '),
    JSON.parse('[1,{"a":2}]', (_, v: unknown) => (v === 2 ? undefined : v)),
  );
  for (const text of ['', '{', '[1,]', "{'a':1}", '01', '1 2', '"\\x"', 'nul']) thrown(() => JSON.parse(text));
  table.self = table;
  thrown(() => JSON.stringify(table));
  for (const date of [
    new Date(0),
    new Date(-1),
    new Date('2024-02-29T23:59:59.5+01:30'),
    new Date(Date.UTC(2099, 13, 0)),
    new Date('soon'),
  ])
    show(date, +date, date.getUTCDay(), date.getUTCMonth());

  const moved = new Date(1700000000123);
  show(
    moved.setUTCHours(25, 61),
    moved.setUTCDate(0),
    moved.setUTCMonth(13, 31),
    moved.setUTCMilliseconds(-1),
    moved,
    new Date(NaN).setUTCFullYear(2024),
    new Date(NaN).setUTCDate(1),
  );

  const [cool, warm] = [3, 4].map((degrees) => ({ valueOf: () => degrees, toString: () => `${degrees} degrees` }));
  const handler = (): void => undefined;
  show(
    cool < warm,
    +cool,
    `${warm}`,
    cool === warm,
    [cool, warm].indexOf(warm),
    Object.keys({ 1700000300: 0, a: 0, 1700000100: 0, 5: 0 }),
  );
  show(
    [Shape, Square, handler].map(({ name }) => name),
    (['min', 'max'] as const).map((pick) => Math[pick](1, 2)),
    'size' in new Map(),
    Object.getPrototypeOf([]) === Array.prototype,
  );

  const events = mitt<{ reading: number }>();
  const listener = (n: number): void => show('reading', n);
  events.on('reading', listener);
  events.on('*', (type, n) => show(type, n));
  events.emit('reading', 1);
  events.off('reading', listener);
  events.emit('reading', 2);
  console.log(
    '%s has %d%%',
    'it',
    5,
    { a: [1, 'x', null], 'b-c': { d: { e: { f: 1 } } } },
    new Map([[1, 2]]),
    new Set(['s']),
    [],
    {},
    undefined,
  );
};
