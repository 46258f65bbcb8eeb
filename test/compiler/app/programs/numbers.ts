import { show, thrown } from './show.js';

export default (): void => {
  const values = [
    0,
    -0,
    1,
    -7,
    3,
    0.1,
    0.2,
    -2.5,
    19.96,
    1 / 3,
    2147483647,
    -2147483648,
    4294967296,
    2 ** 53,
    1e21,
    1.5e-7,
  ];
  for (const a of [...values, NaN, Infinity, 5e-324, 1.7976931348623157e308]) {
    show(
      a,
      -a,
      a | 0,
      a >>> 0,
      ~a,
      !a,
      Math.floor(a),
      Math.ceil(a),
      Math.round(a),
      Math.trunc(a),
      Math.sign(a),
      Math.abs(a),
    );
    show(
      a.toFixed(0),
      a.toFixed(2),
      a.toPrecision(4),
      a.toExponential(2),
      a.toExponential(),
      Math.sqrt(a),
      Math.fround(a),
    );
    show(Number.isInteger(a), Number.isSafeInteger(a), isNaN(a), isFinite(a), Number(String(a)), Math.clz32(a));
    for (const b of [0, -3, 0.7, 65537, 2147483647])
      show(
        a + b,
        a - b,
        a * b,
        a / b,
        a % b,
        a < b,
        a >= b,
        a << b,
        a >> b,
        a & b,
        Math.imul(a, b),
        Math.min(a, b),
        Math.max(a, b),
      );
  }
  for (const text of [
    '12',
    ' 12.5 ',
    '',
    '1e3',
    '0x1f',
    '-.5',
    '5.',
    '1e',
    '12px',
    'Infinity',
    '-0',
    '0b11',
    '9007199254740993',
    '0.1000000000000000055511',
    '2.2250738585072011e-308',
    '1e400',
  ])
    show(+text, parseFloat(text), parseInt(text), parseInt(text, 16));
  show(
    (255).toString(16),
    (-255).toString(2),
    (0.1).toString(2),
    (35.5).toString(36),
    (1.005).toFixed(2),
    (2.5).toFixed(0),
    (-0.001).toFixed(1),
    (1e10).toFixed(3),
    (0.000001234).toPrecision(2),
  );
  show(2 ** 10, 10 ** 3, 2 ** -2, 1.5 ** 2, 30 * 24 * 3600 * 1000, Number.MAX_SAFE_INTEGER, Number.EPSILON, Math.PI);
  // prettier-ignore
  for (const bits of [3, 30]) show((5 << bits) >> (bits & 7));
  let hash = 2166136261;
  for (const letter of 'checksum') hash = Math.imul(hash ^ letter.charCodeAt(0), 16777619) >>> 0;
  show(hash, hash.toString(16), (hash * 31) % 1000003);
  thrown(() => (1).toFixed(101));
  const random = Math.random();
  show(random >= 0 && random < 1, random !== Math.random());
};
