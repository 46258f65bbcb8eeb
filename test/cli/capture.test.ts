import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BROADCAST } from '../../src/core/node-id.js';
import { REQUEST_END, writeRequest } from '../../src/core/wire/aodv.js';
import { Format, MESSAGE_AT } from '../../src/core/wire/frame.js';
import { AODV_PORT, OTHER_PORT } from '../../tools/simulate/capture/packet.js';
import { PcapFile } from '../../tools/simulate/capture/pcap-file.js';
import { requireProgram } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';
import { SMALL_MESH, buildFirst, levee } from './levee.js';

buildFirst();

const FAULTY = '_ws.malformed || _ws.expert.severity >= error || ip.checksum.status != 1 || udp.checksum.status != 1';

/** The `fields` of each packet that passes `filter`, joined by spaces. */
function dissect(tshark: string, path: string, filter: string, ...fields: string[]): string[] {
  const checks = ['-o', 'ip.check_checksum:TRUE', '-o', 'udp.check_checksum:TRUE'];
  const args = ['-n', '-r', path, ...checks, '-Y', filter, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const output = execFileSync(tshark, args, { encoding: 'utf8', stdio: 'pipe' });
  return output
    .split(/\r?\n/)
    .filter(Boolean)
    .map((line) => line.replaceAll('\t', ' ').trim());
}

// With few neighbours, Levee sends a request to each in turn, so that the radio acknowledges it.
test.for([
  ['aodv', '255.255.255.255'],
  ['levee', '10.0.0.2'],
])('tshark reads a capture of %s as AODV', ([stack, requestTo], context) => {
  const tshark = requireProgram('tshark', context);
  const events = [{ atSeconds: 10, node: 3, action: 'off' }];
  const folder = scratchFolder({ 'mesh.json': JSON.stringify({ ...SMALL_MESH, events }) });
  expect(levee(folder, 'sim', 'mesh.json', '--stack', stack, '--pcap', 'out.pcap').status).toBe(0);
  const path = join(folder, 'out.pcap');

  const messages = dissect(tshark, path, 'aodv', 'aodv.type', 'ip.src', 'ip.dst', 'aodv.dest_ip', 'aodv.orig_ip');
  expect(messages).toContain(`1 10.0.0.1 ${requestTo} 10.0.0.4 10.0.0.1`);
  expect(messages).toContain('2 10.0.0.2 10.0.0.1 10.0.0.4 10.0.0.1');
  expect(messages.some((message) => message.startsWith('3 10.0.0.3'))).toBe(true);
  expect(dissect(tshark, path, FAULTY, 'frame.number')).toEqual([]);
});

test('what is not whole AODV goes to the other port, as plain data', (context) => {
  const tshark = requireProgram('tshark', context);
  const request = new Uint8Array(REQUEST_END);
  request.set([Format.OpenBroadcast, 7]);
  writeRequest(request, 0, 1, 2, 3, 4, 5);
  const changed = (at: number, value: number) => request.map((byte, index) => (index === at ? value : byte));
  const others = [
    ...Array.from(request, (_byte, length) => request.subarray(0, length + 1)).slice(0, -1),
    Uint8Array.of(...request, 128, 9, 1),
    changed(0, 0x20),
    changed(MESSAGE_AT, 16),
  ];

  const path = join(scratchFolder(), 'out.pcap');
  const capture = new PcapFile(path);
  // Enough to fill the file's buffer several times.
  const frames = [request, ...Array.from({ length: 200 }, () => others).flat()];
  for (const bytes of frames)
    capture.add({ atMicros: 2_000_005, transmitter: 299, receiver: BROADCAST, attempt: 1, bytes });
  capture.close();

  const [first, ...rest] = dissect(tshark, path, 'udp', 'udp.dstport', 'frame.protocols');
  expect(first).toBe(`${AODV_PORT} raw:ip:udp:aodv`);
  expect(rest).toEqual(frames.slice(1).map(() => `${OTHER_PORT} raw:ip:udp:data`));
  expect(dissect(tshark, path, `aodv || ${FAULTY}`, 'frame.time_epoch', 'ip.src', 'ip.ttl')).toEqual([
    '2.000005000 10.0.1.44 7',
  ]);
});
