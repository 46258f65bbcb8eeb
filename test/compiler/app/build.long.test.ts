import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { build, ENGINES } from './engines.js';

const TARGETS = ['espruino', 'nodemcu'] as const;
const DAY_SECONDS = 86400;

/** `line` is the second line of app.ts. */
function save(line: string, files: Record<string, string> = {}, head = '') {
  const app = `${head}export default (mesh: import('levee-mesh').Mesh) => {\n${line}\n};`;
  return join(scratchFolder({ 'app.ts': app, ...files }), 'app.ts');
}

const packageOf = (code: string) => ({
  'node_modules/helper/package.json': '{ "name": "helper", "main": "index.js" }',
  'node_modules/helper/index.js': code,
});
const IMPORT = "import helper from 'helper'; ";

describe.each(TARGETS)('for %s', (target) => {
  test.for([
    ["mesh.send(0, '21°C');", 'UTF-8 bytes'],
    ['mesh.send(0, `${Math.sin(mesh.id)}`);', 'Math.sin'],
    ['mesh.send(0, `${1.1 ** mesh.id}`);', 'a power is exact only'],
    ['mesh.send(0, `${Date.now()}`);', 'mesh.uptimeMs()'],
    ['setTimeout(() => {}, 5);', 'mesh.after'],
    ['String.fromCharCode(mesh.id);', 'codes above 127'],
    ["Function('return 1');", 'from text'],
    ["new String('a').trim();", 'Leave out new'],
    ['class A extends Array {} new A();', 'a plain Array'],
  ])('%s gets a warning with its line', ([line, warning]) => {
    expect(build(save(line), target).warnings).toEqual([expect.stringMatching(/app\.ts:2: /)]);
    expect(build(save(line), target).warnings[0]).toContain(warning);
  });

  test.for([
    ['fetch("x");', /app\.ts\(2,1\).*Cannot find name 'fetch'/],
    ['new Proxy({}, {});', /app\.ts:2: a board has no Proxy/],
    ['(1).toLocaleString();', /app\.ts:2: a board has no Number.toLocaleString/],
    ['const { sinh } = Math; sinh(1);', /app\.ts:2: a board has no Math.sinh/],
    ["Math['sinh'](1);", /app\.ts:2: a board has no Math.sinh/],
    ['({ a() { return super.toString(); } }).a();', /app\.ts:2: .*super works only in a class/],
    ['class A extends Array { a() {} } new A();', /app\.ts:2: .*can have no methods/],
    ["new RegExp('(?<=a)b').test('');", /app\.ts:2: .*look-behind/],
    ['mesh.send(0, `${1n}`);', /app\.ts:2: a board has no BigInt/],
    ['/(?<=a)b/.test("");', /app\.ts:2: .*look-behind/],
  ] as const)('%s is refused with its line', ([line, message]) => {
    expect(() => build(save(line), target)).toThrow(message);
  });

  test("a package that needs Node is refused with the package's line", () => {
    const path = save('helper();', packageOf('\nmodule.exports = () => Buffer.from("a");'), IMPORT);
    expect(() => build(path, target)).toThrow(/helper.index\.js:2: a board has no Buffer/);
  });

  test('only what is used is supplied', () => {
    const supplied = (line: string) => [...build(save(line), target).functions.keys()].join(' ');
    const parts = /JsMap|JsJSON|toFixed|parsePattern|JsPromise|setUpArray/g;
    expect(supplied("mesh.send(0, 'a');").match(parts)).toBeNull();
    expect(new Set(supplied('new Map().set(1, mesh.id.toFixed());').match(parts))).toEqual(
      new Set(['JsMap', 'toFixed']),
    );
  });

  test.for([
    ['parseWritten', 'new Date(mesh.id);', 'new Date(`${mesh.id}`);'],
    ['askNativeDate', 'new Date(0).getHours();', '(mesh as any).setTimeZone(1); new Date(0).getHours();'],
    ['withLength', '[() => 1].length.toFixed();', '(() => 1).length.toFixed();'],
    ['getFor', 'Array.prototype.slice.call([]);', "Array.prototype.toString = () => '';"],
  ])('%s is supplied only where it is needed', ([part, without, needing]) => {
    expect(build(save(without), target).functions.has(part)).toBe(false);
    expect(build(save(needing), target).functions.has(part)).toBe(true);
  });
});

test('eval is refused for NodeMCU', () => {
  expect(() => build(save("eval('1');"), 'nodemcu')).toThrow(/app\.ts:2: a board has no eval/);
});

describe.each(ENGINES)('on $name', (engine) => {
  const run = (context: Parameters<typeof requireProgram>[1], path: string, seconds?: number) =>
    engine.run(
      build(path, engine.target, { seconds }).script,
      engine.needs ? requireProgram(engine.needs, context) : '',
    );

  test('a CommonJS package that looks for its platform runs', (context) => {
    const code = `(function (root, make) { if (typeof define === 'function') define(make); else module.exports = make(); })(this,
      function () { return function (text) { return (typeof window === 'undefined' ? '' : window.name) + text.length; }; });`;
    expect(run(context, save("console.log(helper('four'));", packageOf(code), IMPORT))).toEqual(['4']);
  });

  test('a long table, a long template and the paths of tsconfig.json work', (context) => {
    const numbers = Array.from({ length: 600 }, (_, i) => i);
    const files = {
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./parts/*"] } } }',
      'parts/table.ts': `export const TABLE = new Uint8Array([${numbers.join()}]);`,
    };
    const line = `console.log(TABLE[599], \`${'${mesh.id},'.repeat(120)}\`.length);`;
    expect(run(context, save(line, files, "import { TABLE } from '@/table'; "))).toEqual(['87 240']);
  });

  test('timers and the uptime outlast the 32-bit clock', (context) => {
    const line = `const days = () => console.log(Math.round(mesh.uptimeMs() / 86400000));
      mesh.after(30 * 86400000, days); mesh.every(26 * 86400000, days); mesh.after(1e15, days);`;
    expect(run(context, save(line), 55 * DAY_SECONDS)).toEqual(['26', '30', '52']);
  });

  test('a timer is known by a number, and changeInterval finds it', (context) => {
    const head = 'declare function changeInterval(timer: number, ms: number): void; ';
    const line = `const at = (what: string) => console.log(what, Math.round(mesh.uptimeMs() / 100));
      const beat = setInterval(at, 100, 'beat'), never = setTimeout(at, 50, 'never');
      console.log(typeof beat, never > 0, never !== beat); clearTimeout(never); clearTimeout(never); clearTimeout(-1);
      setTimeout(() => changeInterval(beat, 450), 150); setTimeout(() => clearInterval(beat), 700);`;
    expect(run(context, save(line, {}, head))).toEqual(['number true true', 'beat 1', 'beat 6']);
  });

  test('an application may declare globals that Levee declares too', (context) => {
    const head = 'declare global { var console: { log(text: string): void }; var NRF: { sleep(): void } } ';
    expect(run(context, save("if (mesh.id < 0) NRF.sleep(); console.log('a');", {}, head))).toEqual(['a']);
  });

  test('local time is UTC, in text too', (context) => {
    const line = "const day = new Date('Aug 9, 1995'); console.log(day); console.log(`${day}`, `${new Date('Aug')}`);";
    expect(run(context, save(line))).toEqual([
      '1995-08-09T00:00:00.000Z',
      'Wed Aug 09 1995 00:00:00 GMT+0000 Invalid Date',
    ]);
  });

  test('a wrapped value is the plain one, and a subclass with no methods works as its base', (context) => {
    const line = `class Row extends Array<number> { unit = 'm'; } class Pair extends Uint8Array { constructor() { super(2); } }
      class Digits extends RegExp { constructor() { super('[0-9]+'); } } class Later extends Promise<number> {}
      const row = new Row(); row.push(4); void new Later((give) => give(7)).then(console.log);
      console.log(new String('ab').length, new Number(3).toFixed(1), row.join() + row.unit, new Pair().join(), new Digits().test('1'));`;
    expect(run(context, save(line))).toEqual(['2 3.0 4m 0,0 true', '7']);
  });

  test('a rejection that nothing handles is reported, and the application goes on', (context) => {
    const line = "Promise.reject(new Error('lost')); mesh.after(10, () => console.log('alive'));";
    expect(run(context, save(line))).toEqual(['THROWN Error: lost', 'alive']);
  });
});

describe.each(ENGINES.filter(({ needs }) => needs !== undefined))("$name's own functions", (engine) => {
  test('can be declared and called', (context) => {
    const [head, line] =
      engine.target === 'espruino'
        ? [
            'declare function atob(text: string): string; declare const D5: { set?: () => void }; ',
            "console.log(atob('b2s='), E.toUint8Array(E.toString(Uint8Array.of(1, 97, 98).subarray(1))).join(), ((pin) => (pin.set ? 'hi' : ''))(D5));",
          ]
        : [
            'declare const utf8: { char(...codes: number[]): string }; ',
            "console.log(utf8.char(111, 107), string.byte('ab', 1, 2).join(), string.sub('chi', 2, 3));",
          ];
    const { script } = build(save(line, {}, head), engine.target);
    expect(engine.run(script, requireProgram(engine.needs!, context))).toEqual(['ok 97,98 hi']);
  });
});

describe('what version 0.1.0 left to Espruino still works there', () => {
  test.for([
    ["console.log(eval('1+2'), new Function('a', 'return a+1')(2));", '3 3'],
    [
      'const m = Math as any; console.log(m.clip(5, 0, 3), m.wrap(5, 3), m.randInt(1), m.randInt(0) % 1 === 0);',
      '3 2 0 true',
    ],
    [
      "const o: any = { a: 1 }; o.on('x', (n: number) => console.log(n, o.clone().a, o.emit)); o.emit('x', 5);",
      '5 1 undefined',
    ],
    [
      "const all: any = globalThis; console.log(typeof all.getTime, typeof all[`get${'Serial'.trim()}`]);",
      'function function',
    ],
    [
      "console.log(new Uint8Array(require('crypto').SHA256('a'))[0], new DataView(E.toArrayBuffer('ab')).getUint16(0));",
      '202 24930',
    ],
    [
      `const b = Uint8Array.of(97, 98), list = [99, b, { data: b, count: 2 }];
       console.log(E.toString(b.buffer as never), E.toString(list as never), list[1] === b);`,
      'ab cababab true',
    ],
    [
      `const box = { b: Uint8Array.of(1) }, own = { toUint8Array: (given: unknown) => given === box };
       console.log(E.toUint8Array([box.b] as never).join(), own.toUint8Array(box));`,
      '1 true',
    ],
    [
      `(E as any).setTimeZone(-2.5); const d = new Date(1970, 0, 2, 1); d.setHours(22);
       console.log(d.getTimezoneOffset(), d.getDate(), d.getUTCDate(), Date.parse('1970-01-01T00:00'), String(d), (d as any).toLocalISOString(), (d as any).getIsDST());`,
      '150 2 3 9000000 Fri Jan 02 1970 22:00:00 GMT-0230 1970-01-02T22:00:00.000-0230 0',
    ],
  ])('%s', ([line, logged], context) => {
    const { script } = build(save(line), 'espruino');
    expect(ENGINES[0].run(script, requireProgram('espruino', context))).toEqual([logged]);
  });
});
