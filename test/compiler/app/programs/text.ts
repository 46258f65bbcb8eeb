import { show, thrown } from './show.js';

export default (): void => {
  for (const text of ['', 'open door', '  A,b,,C \n']) {
    show(
      text.length,
      text[0],
      text[99],
      text.at(-1),
      text.charAt(1),
      text.charCodeAt(1),
      text.codePointAt(0),
      text + text,
      [...text],
    );
    show(
      text.toUpperCase(),
      text.toLowerCase(),
      text.trim(),
      text.trimStart(),
      text.trimEnd(),
      text.repeat(2),
      text.concat('x', 'y'),
    );
    show(
      text.padStart(12, 'ab'),
      text.padEnd(11),
      text.split(','),
      text.split(''),
      text.split(',', 2),
      text.split(' ')[1],
    );
    for (const at of [-20, -2, 0, 3, 20])
      show(
        text.slice(at),
        text.slice(1, at),
        text.substring(at, 2),
        text.substr(at, 3),
        text.indexOf('o', at),
        text.lastIndexOf('o', at),
        text.indexOf('', at),
        text.startsWith('n', at),
        text.endsWith('e', at),
        text.includes('b', at),
      );
    show(
      text.replace('o', '[$&$$]'),
      text.replaceAll('o', (found, at: number) => found + at),
      text.replaceAll('', '-'),
      text < 'b',
      text.indexOf('rr'),
      text.split('longer than the text'),
      encodeURIComponent(text),
    );
  }
  show(
    String.fromCharCode(72, 105),
    decodeURIComponent('a%20b'),
    'a\0b'.length,
    'a\0b' < 'a\0c',
    'a\0b'.indexOf('b'),
    String(new TextDecoder().decode(new TextEncoder().encode('hi'))),
  );
  thrown(() => 'a'.repeat(-1));
  thrown(() => decodeURIComponent('%'));
  const patterns = [
    /^(\w+)(?: (\d+))?$/,
    /a|ab|abc/,
    /(a*)*b/,
    /\d{2,3}?/g,
    /[^a-c\d]+/i,
    /(?<key>\w+)=(?<value>[\w.-]*)/g,
    /\bo(?=n)/,
    /(.)\1/,
    /^b/m,
    /(?!a)\w/y,
    /(?:(a)|b)+/,
    /\s*,\s*/,
    /x*/g,
  ];
  for (const pattern of patterns)
    for (const text of ['set 42', 'aab', 'k=1.5 on=', 'a\nb , 1234']) {
      const found = pattern.exec(text);
      show(
        found,
        found?.index,
        found?.groups,
        pattern.lastIndex,
        text.match(pattern),
        text.search(pattern),
        text.split(pattern),
        text.replace(pattern, '<$1|$<key>|$`>'),
      );
    }
  show(
    [...'a1b22'.matchAll(/\d+/g)].map((one) => [one[0], one.index]),
    new RegExp('A.', 'is').test('a\n'),
    String(/a\/b/gi),
  );
  thrown(() => new RegExp('('.trim()));
};
