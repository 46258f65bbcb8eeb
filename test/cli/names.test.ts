import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { ROOT, SMALL_MESH, buildFirst, levee } from './levee.js';

const NAME = 'a\x1b[2J\x1b[1m\x07\r\n\t\x9b\u202eb';
/** All on one line, in any of the three ways that Levee writes an escape. */
const SPELT = /a\\u\S+\[2J\\u\S+\[1m(\\[\w{}]+){6}b/;

buildFirst();

test.for([
  'sim NAME.json',
  'sim NAME-absent.json',
  'sim s.json --pcap NAME/absent/c.pcap',
  'sim --NAME',
  'keys init --store NAME/keys.json',
  'keys list --store=NAME.json',
  'compare NAME.json --stacks aodv --seeds 1 --out out',
  'build --board esp32-espruino --out NAME',
])('levee %s spells out the control characters in a name', (command) => {
  const mesh = JSON.stringify(SMALL_MESH);
  const folder = scratchFolder({ 's.json': mesh, [`${NAME}.json`]: mesh });
  const { stdout, stderr } = levee(folder, ...command.split(' ').map((word) => word.replace('NAME', NAME)));
  expect(stdout + stderr).toMatch(SPELT);
  expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cf}]/u);
});

test("Levee's own screen is still drawn, JSON stays valid, and text can erase nothing once the screen is left", () => {
  const script = String.raw`
    (await import('./tools/cli/terminal/output.ts')).guardOutput();
    for (const text of ['\x1b[?1049h\x1b[?25l', '\x1b[H\x1b[2Kup\x1b]0;\n\x1b[J', '\x1b[?25h\x1b[?1049l', '\x1b[2Kdown'])
      process.stdout.write(text);
    console.error(JSON.stringify('\x9b\u{e0041}'));`;
  const words = ['--import', 'tsx', '--input-type=module', '-e', script];
  const { stdout, stderr } = spawnSync(process.execPath, words, { cwd: ROOT, encoding: 'utf8' });
  expect(stdout).toBe('\x1b[?1049h\x1b[?25l\x1b[H\x1b[2Kup\\u001b]0;\n\x1b[J\x1b[?25h\x1b[?1049l\\u001b[2Kdown');
  expect(stderr).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(stderr)).toBe('\x9b\u{e0041}');
});

test('a line feed that ends a name is spelt out, and the message keeps its own', () => {
  const folder = scratchFolder({ 's.json': JSON.stringify(SMALL_MESH) });
  const { stderr } = levee(folder, 'sim', 's.json', '--pcap', 'absent/c\n');
  expect(stderr).toMatch(/^[^\n]*absent\/c\\u000a: [^\n]*\n$/);
});

test('a damaged key store that is given as a scenario keeps its secret', () => {
  const secret = '0123456789abcdef'.repeat(4);
  const { stderr } = levee(scratchFolder({ 'keys.json': `{"master": "${secret}` }), 'sim', 'keys.json');
  expect(stderr).toContain('not valid JSON at "\\"0123456789a…"');
});
