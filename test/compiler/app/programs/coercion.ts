import { show } from './show.js';

export default (): void => {
  const values = [
    undefined,
    null,
    true,
    false,
    0,
    2,
    0.5,
    '',
    '2',
    'a',
    [],
    [3],
    [1, [2]],
    {},
    { valueOf: () => 4 },
    { toString: () => '5' },
  ] as never[];
  for (const a of values) {
    show(typeof a, !a, +a, -a, `${a}`, a ?? 'none', a || 'or', a && 'and', String(a), Boolean(a));
    show(
      values
        .map((b) => [(a as number) + b, a - b, a * b, a == b, a === b, a < b, a >= b, a | b].map(String).join())
        .join(';'),
    );
  }
};
