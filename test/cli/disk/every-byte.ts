/**
 * A process that tries one kind of write with its own limit on a file's size at 0 bytes, 1 byte and so on. It fails if
 * a write that was cut short changes the folder, and prints the limit at which the write went through.
 */
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { cached } from '../../../tools/image/cache.js';
import { PcapFile } from '../../../tools/simulate/capture/pcap-file.js';
import { SweepFolder } from '../../../tools/simulate/compare/folder.js';
import { writeTogether } from '../../../tools/cli/disk/whole.js';
import { InputError } from '../../../tools/input-error.js';
import { KeyStore } from '../../../tools/device/keys/store.js';
import { snapshot } from './snapshot.js';

const [prlimit, kind, folder] = process.argv.slice(2);
const store = new KeyStore(join(folder, 'keys.json'));
const mesh = { master: new Uint8Array(32), channel: 1, capacity: 8, members: [] };
const revoke = (id: number) =>
  store.update((old) => ({
    mesh: { ...old, members: [...old.members, { id, state: 'revoked' as const, bootFloor: 0 }] },
  }));
const openSweep = () => new SweepFolder(folder, { sweepId: 'a', simulatorId: 'b' } as never, 'levee compare');
const together = (...contents: string[]) =>
  writeTogether(contents.map((content, at) => ({ path: join(folder, `${at}`), content })));

function capture(frames: number) {
  const file = new PcapFile(join(folder, 'out.pcap'));
  for (let at = 0; at < frames; at++)
    file.add({ atMicros: at, transmitter: 0, receiver: 1, attempt: 1, bytes: new Uint8Array(20) });
  file.close();
}

const KINDS: Record<string, { before?: () => unknown; write: () => unknown }> = {
  'new store': { write: () => store.create(mesh) },
  store: { before: () => store.create(mesh).then(() => revoke(1)), write: () => revoke(2) },
  capture: { before: () => capture(1), write: () => capture(2) },
  'set of files': { before: () => together('old', 'old'), write: () => together('a', 'b'.repeat(20), 'c'.repeat(40)) },
  "sweep's manifest": { write: openSweep },
  "sweep's run": { before: openSweep, write: () => openSweep().save({ id: 'c' } as never, { result: {} } as never) },
  'build cache': { write: () => cached({}, () => ({ code: 'code' }) as never) },
};

process.env.LEVEE_BUILD_CACHE = folder;
await KINDS[kind].before?.();
const before = snapshot(folder);
for (let limitBytes = 0; ; limitBytes++) {
  execFileSync(prlimit, [`--pid=${process.pid}`, `--fsize=${limitBytes}:`]);
  try {
    await KINDS[kind].write();
    process.stdout.write(`${limitBytes}`);
    break;
  } catch (error) {
    assert.match((error as Error).message, /larger than the system allows|EFBIG/);
    assert.ok(!(error instanceof InputError), 'A fault of the disk must exit 1.');
    assert.deepEqual(snapshot(folder), before);
  }
}
