/** Follows the manual as a new user would: in a fresh clone, and then in an empty folder for each way to install. */
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { buildSite } from '../../../dist/tools/web/server/site.js';
import { withVirtualDesk } from '../../../dist/tools/device/bench/virtual-desk.js';
import { ROOT } from '../../cli/levee.js';
import { requireProgram } from '../../support/programs.js';
import { COMMANDS, FILES, VIRTUAL_TEST } from './readme.js';
import { run, start } from './user.js';

const TARBALL = /\S+\.tgz/;
const TOP = mkdtempSync(join(tmpdir(), 'levee-package-'));
const CLONE = join(TOP, 'levee');

/** What shows that a command did its job. */
const PRINTS: Record<string, RegExp> = {
  'vitest run': /Tests +1 passed/,
  'levee build --board esp32-espruino': /levee\.js/,
  'levee build --board esp32-nodemcu': /levee\.lua/,
  'levee build --board esp32-native': /Levee\.zip/,
  'levee sim': /Delivery +\d/,
  'levee matrix': /black-hole +F 0\.0\d+ \/ 0\.00 +(?:1\.0|0\.99)/,
  'levee compare': /Wrote .*report\.html/,
  'levee bench': /Delivery +\d/,
  'levee keys init': /keys\.json/,
};

const TYPED_USE = `
import type { App } from 'levee-mesh';
import { openGateway } from 'levee-mesh/gateway';
import { simulate } from 'levee-mesh/sim';
import { startVirtualMesh } from 'levee-mesh/virtual';

export const id: Promise<number> = openGateway().then((gateway) => gateway.id);
export const port: Promise<string> = startVirtualMesh().then((mesh) => mesh.boards[0].port);
// @ts-expect-error An id is a number.
export const app: App = (mesh) => mesh.send('0', 'hello');
// @ts-expect-error There is no such layout.
simulate({ layout: { kind: 'spiral' } });
`;

function git(folder: string, ...words: string[]): string {
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  return execFileSync('git', [...author, ...words], { cwd: folder, encoding: 'utf8' });
}

// From the working tree, so that changes are tested before they are committed.
beforeAll(() => {
  for (const file of git(ROOT, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0'))
    if (file !== '' && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(CLONE, file));
  git(CLONE, 'init', '-q');
  git(CLONE, 'add', '.');
  git(CLONE, 'commit', '-qm', 'Copy');
});
afterAll(() => rmSync(TOP, { recursive: true, force: true }));

test.each(COMMANDS.inClone)('in a fresh clone: %s', async (command) => {
  // The whole suite is a step of its own in CI.
  await run(CLONE, command === 'npm test' ? 'npm test -- test/cli/help.test.ts' : command);
  expect(git(CLONE, 'status', '--short')).toBe('');
});

describe.each(['a tarball', 'a git URL'])('installed from %s', (source) => {
  const project = join(TOP, `José's project, from ${source}`, 'my-mesh');

  test('it installs in an empty folder', async () => {
    mkdirSync(project, { recursive: true });
    for (const command of COMMANDS.installing) {
      const tarball = TARBALL.exec(command)?.[0];
      if (tarball !== undefined && source === 'a tarball') cpSync(join(CLONE, tarball), join(project, tarball));
      await run(
        project,
        source === 'a tarball' ? command : command.replace(TARBALL, `git+${pathToFileURL(CLONE).href}`),
      );
    }
    for (const [name, code] of Object.entries(FILES)) writeFileSync(join(project, name), code);
  });

  async function flash(command: string): Promise<void> {
    const [, board] = /--board (\S+)/.exec(command)!;
    const flashed = await withVirtualDesk([{ board }], ([port]) =>
      run(project, `${command} --port ${port} --store "$LEVEE_STORE"`),
    );
    expect(flashed).toMatch(new RegExp(`Node 0 is running levee over \\w+ on ${board}`));
  }

  async function browse(command: string): Promise<void> {
    const { output } = start(project, command);
    await expect.poll(output, { timeout: 60_000 }).toContain('Ctrl-C');
    const address = /http:\/\/127\.0\.0\.1:\d+/.exec(output())?.[0];
    for (const [path, text] of await buildSite(undefined))
      expect((await (await fetch(`${address}${path}`)).text()) === text, `${path} is as in a clone`).toBe(true);
  }

  async function watch(command: string, report = 'door closed'): Promise<void> {
    const { output } = start(project, command);
    await expect.poll(output, { timeout: 120_000 }).toContain('Ctrl-C');
    const monitor = start(project, `npx ${/levee monitor --port [\w/]+/.exec(output())![0]}`);
    await expect.poll(monitor.output, { timeout: 60_000 }).toContain(`message from 2: ${report}`);
  }

  test.each(COMMANDS.inProject)('%s', async (command) => {
    if (command.startsWith('npx levee flash')) return flash(command);
    if (command.startsWith('npx levee console')) return browse(command);
    if (command.startsWith('npx levee virtual')) return watch(command);
    const known = Object.keys(PRINTS).find((words) => command.startsWith(`npx ${words}`));
    expect(known, 'its entry in PRINTS').toBeDefined();
    expect(await run(project, command)).toMatch(PRINTS[known!]);
  });

  test.runIf(source === 'a tarball')("the library's sensor runs on virtual native boards", async (context) => {
    requireProgram('g++', context);
    await watch('npx levee virtual --board esp32-native --app build/Levee/examples/Sensor/Sensor.ino', 'open');
  });

  test('both builds hold the application', () => {
    for (const file of ['levee.js', 'levee.lua'])
      expect(readFileSync(join(project, 'build', file), 'utf8')).toContain('door closed');
  });

  test("a user's files have types", async () => {
    writeFileSync(join(project, 'typed.ts'), TYPED_USE);
    await run(project, 'npx tsc --noEmit --strict --module nodenext typed.ts sensor.ts');
    await run(project, 'npx tsc --noEmit --strict --module preserve --skipLibCheck typed.ts sensor.test.ts');
  });

  test("the manual's test on virtual boards passes", async () => {
    const path = join(project, 'boards.test.ts');
    writeFileSync(path, VIRTUAL_TEST);
    onTestFinished(() => rmSync(path));
    expect(await run(project, 'npx vitest run boards')).toMatch(PRINTS['vitest run']);
  });

  test('the schema is where the manual says', () => {
    const manual = readFileSync(join(ROOT, 'docs/scenarios.md'), 'utf8');
    const path = /"\$schema": "(.*?)"/.exec(manual)![1];
    expect(JSON.parse(readFileSync(join(project, path), 'utf8'))).toMatchObject({ title: 'Levee scenario' });
  });

  test.each(['@serialport/bindings-cpp/prebuilds', 'serialport'])('the simulator works without %s', async (part) => {
    rmSync(join(project, 'node_modules', part), { recursive: true });
    expect(await run(project, 'npx levee sim bench-flood')).toMatch(PRINTS['levee sim']);
    expect(await run(project, 'npx vitest run')).toMatch(PRINTS['vitest run']);
    expect(await run(project, 'npx levee monitor --port no-port', 1)).toMatch(/^levee: the serialport package did not/);
  });
});
