import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openGateway } from 'levee-mesh/gateway';
import { expect, onTestFinished, test } from 'vitest';
import { DEFAULT_CAPACITY } from '../../../tools/device/keys/limits.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { buildFirst } from '../../cli/levee.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';
import { PATIENCE, setUpUser } from './command.js';

const BOARDS = ['esp32-espruino', 'esp32-nodemcu'];
const DELIVERED = { status: 0, stdout: expect.stringMatching(/delivered/i) as string };

buildFirst();

test.for(['SIGTERM', 'SIGHUP', 'SIGKILL'] as const)('%s leaves no process, port or key', async (signal) => {
  const { startMesh, leftovers } = setUpUser();
  const { ports, stop } = await startMesh('--nodes', '2');
  const gateway = await openGateway(ports[1]);
  const { status } = await stop(signal);
  if (signal === 'SIGKILL') await expect.poll(leftovers, PATIENCE).toEqual([]);
  else expect([status, leftovers()]).toEqual([0, []]);
  expect((await gateway.closed)?.message).toContain('is gone');
});

test('Ctrl-C, pressed twice while the boards are flashed, leaves nothing', async () => {
  const { start, temporary, folders, leftovers } = setUpUser();
  const { stop } = start('virtual', '--nodes', '12', '--json');
  const hasStore = (folder: string) => existsSync(join(temporary, folder, 'keys.json'));
  const hasMember = (folder: string) => new KeyStore(join(temporary, folder, 'keys.json')).read().members.length > 0;
  await expect.poll(() => folders().filter(hasStore).some(hasMember), PATIENCE).toBe(true);
  void stop();
  expect(await stop('SIGTERM')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(leftovers()).toEqual([]);
});

test('an interpreter that dies half-way is named, and nothing is left', async () => {
  const preload = join(scratchFolder(), 'die.cjs');
  // Only a board's process has a folder of this name.
  writeFileSync(preload, `if (process.cwd().endsWith('/1')) process.stdin.once('data', () => process.exit(3));`);
  const { run, leftovers } = setUpUser({}, { NODE_OPTIONS: `--require ${preload}` });
  expect(await run('virtual', '--board', 'esp32-nodemcu')).toEqual({
    status: 1,
    stdout: '',
    stderr:
      'Building the programs.\nFlashing the boards.\nlevee: the interpreter of virtual board 1 stopped before the board was running.\n',
  });
  expect(leftovers()).toEqual([]);
});

test('an application that does not compile starts no board and makes no store', async () => {
  const { home, run, leftovers } = setUpUser({ 'app.ts': 'export default () => { missing(); };' });
  const { status, stderr } = await run('virtual', '--app', 'app.ts', '--store', 'keys.json');
  expect([status === 0, stderr]).toEqual([false, expect.stringMatching(/app\.ts.*missing/)]);
  expect([leftovers(), readdirSync(home)]).toEqual([[], ['app.ts']]);
});

test.for([...BOARDS, 'esp32-native'])('%s needs only Node and a maker of ports', async (board, context) => {
  const none = { ESPRUINO: '', ESPRUINO_NATIVE: '', PATH: scratchFolder(), PERL: requireProgram('perl', context) };
  const { startMesh, run, leftovers } = setUpUser({}, none);
  const { ports, stop } = await startMesh('--board', board, '--nodes', '2');
  expect(await run('send', '--reliable', '1', 'hello', '--port', ports[0])).toMatchObject(DELIVERED);
  expect((await stop()).stderr).toContain('stand-ins');
  expect(leftovers()).toEqual([]);
});

test('a store serves twice, with other boards, and doctor and monitor work on the ports', async () => {
  const { home, startMesh, start, run } = setUpUser();
  const members = () => new KeyStore(join(home, 'keys.json')).read().members;
  for (const [round, board] of BOARDS.entries()) {
    const before = round === 0 ? [] : members();
    const { ports, stop } = await startMesh('--board', board, '--store', 'keys.json', '--nodes', String(2 + round));
    expect(members()).toMatchObject(ports.map((_, id) => ({ id, board, state: 'flashed' })));
    for (const { id, bootFloor } of before) expect(members()[id].bootFloor).toBeGreaterThan(bootFloor);
    const doctor = await run('doctor', '--store', 'keys.json', '--port', ports[0], '--port', ports[1]);
    expect(doctor.status, doctor.stdout).toBe(0);
    const monitor = start('monitor', '--port', ports[1]);
    await monitor.shows('Neighbours: 0');
    await run('send', '1', 'hello', '--port', ports[0]);
    await monitor.shows('message from 0: hello');
    await monitor.stop();
    expect((await stop()).stderr.includes('a new one was made')).toBe(round === 0);
  }
});

test('--radio udp keeps to --line, on stock Espruino', async () => {
  const { startMesh, run } = setUpUser();
  const { ports, output } = await startMesh('--radio', 'udp', '--line', '--nodes', '4');
  expect(output.stderr).not.toContain('native library');
  expect((await run('ping', '3', '--port', ports[0])).stdout).toContain('0 > 1 > 2 > 3');
});

test('a port serves one gateway after another', async () => {
  const { ports } = await setUpUser().startMesh('--nodes', '2');
  const far = await openGateway(ports[1]);
  onTestFinished(() => far.close());
  const texts: string[] = [];
  far.onMessage(({ text }) => texts.push(text));
  const sent = Array.from({ length: 30 }, (_, round) => `round ${round}`);
  for (const text of sent) {
    const near = await openGateway(ports[0]);
    const outcome = await new Promise((onOutcome) => void near.send(1, text, { onOutcome }));
    expect(outcome).toEqual({ status: 'delivered' });
    await near.close();
  }
  await expect.poll(() => texts, PATIENCE).toEqual(sent);
});

test('a mesh can use all its ids', { timeout: 400_000 }, async () => {
  const { startMesh, run, leftovers } = setUpUser();
  const { boards, ports, stop } = await startMesh('--nodes', String(DEFAULT_CAPACITY), '--line');
  expect(boards.map(({ id }) => id)).toEqual([...Array(DEFAULT_CAPACITY).keys()]);
  expect(await run('send', '--reliable', '24', 'hello', '--port', ports.at(-1)!)).toMatchObject(DELIVERED);
  await stop();
  expect(leftovers()).toEqual([]);
});

test.for(BOARDS)('on %s, a person sees what the application logs and throws, once', async (board) => {
  const app = `import type { Mesh } from 'levee-mesh';
    export default (mesh: Mesh): void => {
      console.log('up on', mesh.id);
      mesh.onMessage(() => { throw new Error('no door'); });
    };`;
  const { start, run } = setUpUser({ 'app.ts': app });
  const { output, shows, stop } = start('virtual', '--board', board, '--app', 'app.ts');
  await shows('Node 2: log: up on 2');
  const ports = output.stdout.match(/(?<=^\d +)\S+/gm)!;
  const monitor = start('monitor', '--port', ports[1]);
  await monitor.shows('Node 1');
  await run('send', '--reliable', '1', 'open', '--port', ports[0]);
  await monitor.shows('the application threw');
  await shows('no door');
  const news = (await stop()).stdout.match(/(?<=^[\d:]{8} ).*/gm)!.sort();
  expect(news).toEqual([
    'Node 1: log: up on 1',
    expect.stringMatching(/^Node 1: the application threw: .*no door/),
    'Node 2: log: up on 2',
  ]);
});
