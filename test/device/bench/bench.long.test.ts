/** The built `levee bench`, in real time. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MESSAGE_AT, MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { TAG_BYTES } from '../../../src/platform/contract.js';
import type { Downgrade, Measurement } from '../../../tools/device/bench/observer.js';
import { BoardConsole } from '../../../tools/device/serial/board-console.js';
import type { AirFrame } from '../../../tools/device/virtual/contract.js';
import { BIN, ROOT, buildFirst } from '../../cli/levee.js';
import { ESPRUINO, NODEMCU, setUpDesk, withLines } from '../flash/desk.js';
import type { DeskBoard } from '../flash/desk.js';
import { scratchFolder } from '../../support/scratch.js';

type Report = Measurement & { complete: boolean; downgrades: Downgrade[]; prediction: Measurement };

buildFirst();

const LONG = { timeout: 600_000 };

function start(...args: string[]) {
  const env = { ...process.env, LEVEE_STORE: join(scratchFolder(), 'none.json') };
  const child = spawn(process.execPath, [BIN, 'bench', ...args, '--json'], { env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => (stderr += text));
  const ended = once(child, 'close').then(([status]) => {
    if (stdout === '') throw new Error(stderr);
    return { status: status as number, stderr, report: JSON.parse(stdout) as Report };
  });
  return { child, ended };
}

async function virtual(...args: string[]): Promise<Report> {
  const { status, stderr, report } = await start(...args, '--virtual').ended;
  expect(status, stderr).toBe(0);
  expect(stderr).toContain('boards run on');
  return report;
}

describe('five virtual boards', LONG, () => {
  test('levee delivers over three hops under a flood, and downgrades the rogue', async () => {
    const report = await virtual('bench-flood');
    expect(report).toMatchObject({ sent: 40, honestBlocked: 0, loops: null, prediction: { loops: 0 } });
    expect(report.deliveryRatio).toBeGreaterThanOrEqual(0.9);
    expect(report.detectionMs).toBeGreaterThan(0);
    expect(new Set(report.downgrades.map(({ by, node }) => `${by} ${node}`))).toEqual(new Set(['1 4', '2 4']));
  });

  test('aodv delivers from the start with no attacker, though its boards have just restarted', async () => {
    const path = join(scratchFolder(), 'calm.json');
    const scenario = JSON.parse(readFileSync(join(ROOT, 'scenarios/bench-black-hole.json'), 'utf8')) as object;
    writeFileSync(path, JSON.stringify({ ...scenario, attackers: [] }));
    const report = await virtual(path, '--stack', 'aodv');
    expect(report.deliveryRatio).toBeGreaterThanOrEqual(0.95);
    expect(report.firstPacketDelayMs).toBeLessThan(3000);
  });

  test('a black hole takes aodv below 0.5, and leaves levee at 0.95', async () => {
    expect((await virtual('bench-black-hole', '--stack', 'aodv')).deliveryRatio).toBeLessThan(0.5);
    expect((await virtual('bench-black-hole')).deliveryRatio).toBeGreaterThanOrEqual(0.95);
  });

  test('framing gets an honest node blocked under ptv, and not under levee', async () => {
    expect((await virtual('bench-framing', '--stack', 'ptv')).honestBlocked).toBeGreaterThan(0);
    expect(await virtual('bench-framing')).toMatchObject({ honestBlocked: 0, sent: 40 });
  });
});

describe('--ports', LONG, () => {
  async function setUp(profile: string, scenario: object) {
    const desk = await setUpDesk();
    const boards = [await desk.plugIn(profile), await desk.plugIn(profile), await desk.plugIn(profile)];
    const path = join(scratchFolder(), 'desk.json');
    writeFileSync(path, JSON.stringify({ layout: { kind: 'line', nodes: 3, spacingMetres: 200 }, ...scenario }));
    const ports = boards.map(({ device }) => device.port).join();
    const run = (...more: string[]) =>
      start(path, '--ports', ports, '--board', profile, '--store', desk.store.path, ...more);
    return { ...desk, boards, run };
  }

  function ask(board: DeskBoard, command: string) {
    return withLines(board, async (lines) =>
      Object.fromEntries((await new BoardConsole(lines).command(command)).fields),
    );
  }

  test('Ctrl-C or an unplugged board stops the rogue, lifts the filters and keeps the result', async () => {
    const { air, boards, run } = await setUp(ESPRUINO, {
      flows: [{ from: 0, to: 1, perSecond: 2, bytes: 8 }],
      attackers: [{ node: 2, attack: 'rreq-flood', perSecond: 60, startSeconds: 3 }],
    });
    const flood = () =>
      new Promise<void>((resolve) => {
        let frames = 0;
        air.tap(({ board }) => void (board === boards[2].device.mac && ++frames === 100 && resolve()));
      });
    const expectTidy = async (left: DeskBoard[]) => {
      expect(await ask(boards[2], 'rogue status')).toEqual({ attacking: '0' });
      for (const board of left) expect(await ask(board, 'bench status')).toMatchObject({ filter: '0' });
    };

    const first = run();
    await Promise.race([flood(), first.ended]);
    first.child.kill('SIGINT');
    const interrupted = await first.ended;
    expect(interrupted).toMatchObject({ status: 1, report: { complete: false } });
    expect(interrupted.report.delivered).toBeGreaterThan(0);
    await expectTidy(boards);

    const second = run();
    await Promise.race([flood(), second.ended]);
    await boards[0].device.close();
    const unplugged = await second.ended;
    expect(unplugged.stderr.match(/already has/g)).toHaveLength(3);
    expect(unplugged.stderr).toContain('is gone');
    expect(unplugged).toMatchObject({ status: 1, report: { complete: false } });
    expect(unplugged.report.delivered).toBeGreaterThan(0);
    await expectTidy(boards.slice(1));
  });

  test.each([ESPRUINO, NODEMCU])('%s follows the layout and the events, and reports its frames', async (profile) => {
    const flow = (startSeconds: number) => ({
      from: 0,
      to: 2,
      startSeconds,
      stopSeconds: startSeconds + 2,
      perSecond: 2,
      bytes: 8,
    });
    const { air, store, run } = await setUp(profile, {
      seconds: 52,
      flows: [flow(6), flow(12), flow(42), flow(48)],
      events: [
        { atSeconds: 11, node: 1, action: 'off' },
        { atSeconds: 30, node: 1, action: 'on' },
        { atSeconds: 46, node: 1, action: 'revoke' },
        { atSeconds: 20, node: 2, action: 'reboot' },
        { atSeconds: 15, node: 0, action: 'reboot' },
      ],
    });
    const frames: AirFrame[] = [];
    air.tap((frame) => frames.push(frame));
    const pcap = join(scratchFolder(), 'desk.pcap');
    const { status, stderr, report } = await run('--pcap', pcap).ended;
    expect(status, stderr).toBe(0);
    // The air joins the two ends, so only the filters can stop the second flow and the fourth.
    expect(report.flows.map(({ delivered }) => delivered)).toEqual([4, 0, 4, 0]);
    expect(store.read().members[1].state).toBe('revoked');
    const sealed = frames.filter(({ data }) => data[TYPE_AT] === (MessageType.SealedData as number));
    const capture = readFileSync(pcap);
    // The first flow's four messages, on each of two hops.
    const saved = sealed
      .slice(0, 8)
      .filter(({ data }) => capture.includes(Buffer.from(data.subarray(MESSAGE_AT, -TAG_BYTES))));
    expect(saved).toHaveLength(8);
  });
});
