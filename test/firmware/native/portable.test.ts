import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { keyRow, revocationSecret } from '../../../src/keys/derive.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { quoted, requireEspruino, runScript } from '../../compiler/runtimes/espruino.js';
import { MASTER } from '../../compiler/runtimes/mesh.js';
import { keysOf } from '../../compiler/runtimes/node-bundle.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';

const LIBRARY = join(PACKAGE_ROOT, 'firmware', 'espruino', 'native');

test('the plain C takes just the arguments that are in range, and hashes what RFC 2104 says', (context) => {
  const program = join(scratchFolder(), 'portable');
  const flags = '-std=c99 -Wall -Wextra -Werror -fsanitize=address,undefined -fno-sanitize-recover=all'.split(' ');
  const sources = ['levee_memory.c', 'levee_keyring.c'].map((name) => join(LIBRARY, name));
  const built = spawnSync(
    requireProgram('gcc', context),
    [...flags, '-I', LIBRARY, join(import.meta.dirname, 'portable.c'), ...sources, '-o', program],
    { encoding: 'utf8' },
  );
  expect(built.stderr).toBe('');
  const { stdout, stderr, status } = spawnSync(program, { encoding: 'utf8' });
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  const padded = (pad: number) => Buffer.alloc(64, pad).map((byte, i) => (i < 16 ? byte ^ (32 + i) : byte));
  const hex = (pad: number) => Buffer.from(padded(pad)).toString('hex');
  expect(stdout).toBe(`${hex(0x36)}07fffffffe030405\n${hex(0x5c)}${'ee'.repeat(32)}\n`);
});

describe('on Espruino with the native library', () => {
  const { keys, hashes } = keysOf(1);
  const start = `var levee = require('levee'); levee.setKeys(1, ${quoted(keys)}, ${quoted(hashes)});`;

  // Espruino keeps a short array in scattered blocks, and a long one in one piece.
  test.for([24, 250, 1470])("every call on %i bytes gives what Node's keyring does", (length, context) => {
    const secret = [...revocationSecret(MASTER, 31)];
    const script = `
      var frame = new Uint8Array(${length}), peers = new Int16Array([9, 31, 1]);
      frame.set([${secret.join()}]);
      put(+levee.revokes(31, frame, 0)); put(+levee.revokes(30, frame, 0));
      put(levee.digest(8, -5, frame, 1, ${length}));
      levee.sign(31, 2, 0x7fffffff, frame, 0, ${length - 8}, ${length - 8});
      for (var peer = 30; peer < 32; peer++) put(+levee.verify(peer, 2, 0x7fffffff, frame, 0, ${length - 8}, ${length - 8}));
      levee.signListed(1, 70000, frame, 4, peers, 1, 2);
      for (var count = 0; count < 3; count++) put(+levee.verifyListed(1, 1, 70000, frame, 4, count));
      frame.forEach(function (byte) { put(byte); });`;
    const expected: number[] = [];
    const put = (value: number) => expected.push(value);
    runInNewContext(script, { levee: new HostKeyring(keyRow(MASTER, 1)), put });
    expect(expected.slice(0, 8).toSpliced(2, 1)).toEqual([1, 0, 0, 1, 0, 0, 1]);
    expect(runScript([requireEspruino('native', context)], start + script)).toEqual(expected);
  });

  test('a bad argument throws, and no mix of arguments stops the interpreter or leaks a block', (context) => {
    const bad = [
      'read16(frame, 249)',
      'read32(undefined, 0)',
      'write16("text", 0, 0)',
      'write32(new Uint8Array(new ArrayBuffer(100), 90, 50), 40, 0)',
      'write16(new Uint8Array(E.toArrayBuffer(require("Storage").read("text"))), 0, 0)',
      'find(new Float32Array(4), 0, 0)',
      'copy(frame, 0, [1, 2], 0, 2)',
      'load(frame, 0, frame)',
      'sign(32, 1, 0, frame, 0, 8, 8)',
      'verify(0, 1, 0, frame, 0, 8, 243)',
      'signListed(1, 0, frame, 0, new Int16Array([32]), 0, 1)',
      'setKeys(0, "short", "")',
    ];
    const script = `${start}
      require('Storage').write('text', 'in flash');
      var frame = new Uint8Array(250), seed = 1;
      var values = [0, 1, 2, 8, 249, -1, 0x7fffffff, 1.5, undefined, 'text', {}, frame, frame, new Int16Array(7), new ArrayBuffer(3)];
      var portable = 'copy equal find findLeast read16 read32 write16 write32 store load setKeys sign verify signListed verifyListed digest revokes'.split(' ');
      function throws(work) { try { work(); return 0; } catch (error) { return +/^levee\\./.test(error.message); } }
      function pick() { seed = (seed * 75 + 74) % 65537; return values[seed % values.length]; }
      function storm() {
        portable.forEach(function (name) {
          for (var i = 0; i < 100; i++) throws(function () { levee[name](pick(), pick(), pick(), pick(), pick(), pick(), pick()); });
        });
        return process.memory().usage;
      }
      ${bad.map((call) => `put(throws(function () { levee.${call}; }));`).join('\n')}
      for (var round = 0; round < 3; round++) put(storm());`;
    const output = runScript([requireEspruino('native', context)], script);
    expect(output.slice(0, bad.length)).toEqual(bad.map(() => 1));
    expect(output.at(-1)).toBe(output.at(-2));
  });
});
