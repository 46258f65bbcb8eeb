import type { Mesh } from 'levee-mesh';
import { show } from './show.js';

const trace: unknown[] = [];
function note<Value>(value: Value): Value {
  trace.push(value);
  return value;
}

function leave(how: number): string {
  for (let turn = 0; turn < 2; turn++) {
    try {
      try {
        if (how === 0) return note('returned');
        if (how === 1) break;
        if (how === 2) continue;
        if (how === 3) throw new Error('thrown');
      } finally {
        note(`inner ${turn}`);
      }
    } catch (error) {
      return `${error as string}`;
    } finally {
      note('outer');
    }
  }
  return 'ended';
}

function* count(limit: number): Generator<number, void, number | undefined> {
  try {
    for (let n = 0; n < limit; n += (yield n) ?? 1);
    yield* [-1, -2];
  } finally {
    note('closed');
  }
}

export default async (mesh: Mesh): Promise<void> => {
  show([0, 1, 2, 3, 4].map(leave), trace.splice(0), hoisted());
  function hoisted(): string {
    return 'hoisted';
  }
  rows: for (let row = 0; row < 4; row++)
    for (let column = 0; column < 4; column++) {
      switch (row * column) {
        case 1:
          continue rows;
        default:
          note('other');
        // falls through
        case note(0):
          note([row, column]);
          break;
        case 6:
          break rows;
      }
    }
  show(trace.splice(0));

  let [a, b] = [1, 2];
  [a, b] = [b, a];
  const bump = (): number => ++a;
  const box = { n: 1, text: 'a' };
  const before = box.text;
  box.text += 'b';
  show(
    a + bump(),
    a === bump(),
    a++ + a,
    (a += a++),
    [a, (a = 0), a],
    box.n + (box.n = 5),
    box.n++,
    box.n,
    before,
    b,
    a ? note(1) : note(2),
    (note(3), note(4)),
  );
  const later: (() => number)[] = [];
  for (let i = 0; i < 3; i++) later.push(() => i);
  do b--;
  while (b > -2);
  show(
    later.map((task) => task()),
    b,
    trace.splice(0),
    ((...all: unknown[]) => all.length)(undefined, undefined),
  );

  for (const n of count(9)) if (note(n) === 1) break;
  const counter = count(4);
  show([...count(2)], counter.next(), counter.next(3), trace.splice(0));

  const sleep = (ms: number): Promise<void> => new Promise((resolve) => mesh.after(ms, resolve));
  const slow = async (ms: number): Promise<number> => (await sleep(ms), note(ms));
  void Promise.resolve()
    .then(() => note('a'))
    .then(() => note('c'));
  void Promise.reject(new Error('no'))
    .catch(() => note('b'))
    .finally(() => note('d'));
  note('first');
  show(await Promise.all([slow(300), slow(100), 7]), await Promise.race([slow(200), slow(50)]), trace.splice(0));
  show(
    await Promise.allSettled([Promise.reject(new Error()).catch(() => 1), 2]),
    await Promise.any([Promise.reject(new Error()), 3]),
  );
  try {
    await slow(10).then(() => Promise.reject(new RangeError('late')));
  } catch (error) {
    show(String(error));
  }

  let ticks = 0;
  const startMs = mesh.uptimeMs();
  mesh.after(50, () => show('cancelled')).cancel();
  mesh.after(Infinity, () => show('never'));
  const timer = mesh.every(100, () => ++ticks === 3 && timer.cancel());
  await sleep(700);
  show(ticks, Math.round((mesh.uptimeMs() - startMs) / 100));
  throw new TypeError('the end');
};
