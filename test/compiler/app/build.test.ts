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
    ['Array.prototype.toString = () => "";', 'ignores Array.prototype.toString'],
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
    ['class A { get a() { return 1; } } class B extends A { b() { return super.a; } } new B();', /app\.ts:2: .*super/],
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
