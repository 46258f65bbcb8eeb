import { show } from './show.js';

class Gauge {
  static get unit(): string {
    return 'bar';
  }

  protected raw = 2;

  get level(): number {
    return this.raw * 10;
  }

  set level(value: number) {
    this.raw = value / 10;
  }

  describe(): string {
    return `raw ${this.raw}`;
  }
}

class Plain extends Gauge {}

class Offset extends Plain {
  static override get unit(): string {
    return `m${super.unit}`;
  }

  readonly first = super.level;

  override get level(): number {
    return super.level + 1;
  }

  override set level(value: number) {
    super.level = value - 1;
  }

  change(name: 'level'): unknown[] {
    super.level += 10;
    const before = super[name]++;
    [super.level] = [super.level + 9];
    return [before, (() => super.level)(), super.describe.bind(this)()];
  }

  async later(): Promise<number> {
    await Promise.resolve();
    return super.level;
  }
}

function keysIn(object: object): string[] {
  const keys = [];
  for (const key in object) keys.push(key);
  return keys;
}

function pair(a: number, b: number): number {
  return a + b;
}

export default (): void => {
  const gauge = new Offset();
  gauge.level = 51;
  show(Offset.unit, gauge.first, gauge.level, gauge.change('level'), new Gauge().level);
  void gauge.later().then(show);

  const settings = Object.assign(Object.create({ rate: 1, name: 'a' }) as object, { name: 'b', size: 3 });
  show(keysIn(settings), keysIn(gauge));

  const source = {
    count: 1,
    get twice(): number {
      return this.count * 2;
    },
  };
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(source)) as typeof source;
  copy.count = 4;
  show(copy.twice, Object.getOwnPropertyDescriptors({ a: 1 }), Object.getOwnPropertyDescriptors([5])[0]);
  show(
    pair.length,
    ((a: number) => a).length,
    ((a: number, ...more: number[]) => a + more[0]).length,
    Object.keys(pair),
  );

  interface Added {
    lastItem: unknown;
    shouted(): string;
    doubled(): number;
  }
  const [arrays, strings, numbers] = [
    Array.prototype,
    String.prototype,
    Number.prototype,
  ] as unknown as Partial<Added>[];
  show(typeof ('a' as unknown as Added).shouted);
  (String.prototype as unknown as Added).shouted = function (this: string): string {
    return `${this.toUpperCase()}!`;
  };
  Object.assign(Number.prototype, {
    doubled(this: number): number {
      return this * 2;
    },
  });
  Object.defineProperty(Array.prototype, 'lastItem', {
    get(this: unknown[]): unknown {
      return this[this.length - 1];
    },
    configurable: true,
  });
  show(([1, 2] as unknown as Added).lastItem, ('a' as unknown as Added).shouted(), (4 as unknown as Added).doubled());
  // The simulator shares these with the tests.
  delete arrays.lastItem;
  delete strings.shouted;
  delete numbers.doubled;
};
