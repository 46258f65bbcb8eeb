import { show, thrown } from './show.js';

export default (): void => {
  const sparse: number[] = [];
  sparse[3] = 7;
  sparse[1] = 2;
  for (const model of [[], [10, 9, 1, 2.5], sparse, [undefined, NaN, null, 0] as number[]]) {
    const copy = (): number[] => model.slice();
    show(
      model,
      model.length,
      `${model as never}`,
      model.join('-'),
      Object.keys(model),
      0 in model,
      model.at(-1),
      model.concat([1], 2),
      model[-1],
      model[1.5],
    );
    show(
      model.map((n, i) => n + i),
      model.filter((n) => n > 1),
      model.some(Boolean),
      model.every(Boolean),
      model.find((n) => !n),
      model.findIndex((n) => !n),
      model.findLast((n) => n > 2),
      model.reduce((a, b) => a + b, ''),
      model.reduceRight((a, b) => a + b, ''),
    );
    show(
      model.indexOf(NaN),
      model.includes(NaN),
      model.indexOf(undefined as never),
      model.includes(undefined as never),
      model.lastIndexOf(9),
      [...model.entries()],
      [...model.keys()],
      model.flatMap((n) => [n, [n]]),
    );
    show(
      copy().sort(),
      copy().sort((a, b) => (b || 0) - (a || 0)),
      copy().reverse(),
      copy().fill(4, 1, -1),
      model.toSorted(),
      model.toReversed(),
      model.toSpliced(1, 1, 5, 6),
    );
    const list = copy();
    show(list.push(1, 2), list.pop(), list.shift(), list.unshift(8), list.splice(1, 2, 0), list.splice(-1), list);
    list.length = 5;
    show(list);
    list.length = 0;
    show(list, list.pop(), list.shift());
  }
  show(
    new Array(3).map(() => 1),
    new Array(3).fill(0),
    Array.from({ length: 2 }, (_, i) => i * 2),
    Array.from('ab'),
    Array.of(3),
    [[1, [2]], 3].flat(),
    Array.isArray([]),
    [] instanceof Array,
    [1, 2].with(-1, 0),
  );
  show(
    [
      { k: 1, v: 'a' },
      { k: 0, v: 'b' },
      { k: 1, v: 'c' },
      { k: 0, v: 'd' },
    ].sort((a, b) => a.k - b.k),
    Math.max(...[1, 5, 2]),
  );
  thrown(() => ([] as number[]).reduce((a, b) => a + b));
  thrown(() => new Array(-1));

  const map = new Map<unknown, unknown>([
    [1, 'a'],
    ['1', 'b'],
    [NaN, 'c'],
    [0.5, undefined],
    [sparse, 'e'],
  ]);
  show(
    map.size,
    map.get(2 / 2),
    map.get('1'),
    map.get(NaN),
    map.has(1 / 2),
    map.get([]),
    map.get(sparse),
    map.has(true),
    map.delete(1),
    map.delete(1),
    [...map],
    [...map.values()],
  );
  for (const [key] of map) if (map.delete(key) && key === '1') map.set('late', 1);
  show(map.size, Object.fromEntries(new Map([['x', 1]])), map instanceof Map);
  const set = new Set([3, 1, 3, -0, 0]);
  set.forEach((one) => one === 1 && set.add(9));
  show([...set], set.size, set.has(9), JSON.stringify(set), Object.keys(set));

  const bytes = new Uint8Array([1, 255, 256, -1, 3.7, 0, 0, 0]);
  const view = new DataView(bytes.buffer);
  view.setInt16(5, -2);
  bytes[0]++;
  bytes[99] = 1;
  show(
    [...bytes],
    bytes.length,
    bytes[99],
    bytes.subarray(1, 3).join(),
    bytes.slice(-2).map((n) => n + 2),
    bytes.reduce((a, b) => a + b),
    view.getUint32(1, true),
    view.getInt8(1),
    bytes instanceof Uint8Array,
  );
  for (const value of [21.5, -0.1, 1e-40, 1e39, 0, 5e-324]) {
    view.setFloat32(0, value);
    show(bytes.join(), view.getFloat32(0));
    view.setFloat64(0, value, true);
    show(bytes.join(), view.getFloat64(0, true));
  }
  show(
    Int16Array.from([40000, 5, 10]).sort().join(),
    new Uint32Array([-1])[0],
    new Float32Array([0.1])[0],
    Uint16Array.of(1, 2).byteLength,
  );
  thrown(() => view.getUint16(7));
};
