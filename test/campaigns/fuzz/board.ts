/** The shared firmware on a strict bench node, started as an interpreter's `start` would, with Espruino's text. */
import assert from 'node:assert/strict';
import { BOARDS, interpretedTables } from '../../../boards/index.js';
import { EspruinoText } from '../../../firmware/espruino/text.js';
import { BenchHost, LinkBench } from '../../../firmware/shared/bench.js';
import type { Build } from '../../../firmware/shared/build.js';
import type { Device } from '../../../firmware/shared/device.js';
import { Firmware } from '../../../firmware/shared/firmware.js';
import { IDENTITY_FILE, RECORD_FILE_PREFIX } from '../../../firmware/shared/identity.js';
import { STACKS } from '../../../src/core/stacks/index.js';
import { keyRow } from '../../../src/keys/derive.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { RadioStatus } from '../../../src/platform/contract.js';
import type { Bytes, Storage } from '../../../src/platform/contract.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { RADIO_PRESETS } from '../../../src/sim/presets.js';
import { identityFile } from '../../../tools/device/flash/board-files.js';
import { parseLine } from '../../../tools/device/serial/protocol.js';
import type { ConsoleLine } from '../../../tools/device/serial/protocol.js';
import { BENCH_MASTER } from '../../support/bench-node.js';
import { checkIntegers, makeStrict, measuring, strict } from '../../support/strict.js';
import { bytesIn } from './open-keyring.js';

export const MESH: Mesh = { master: BENCH_MASTER, channel: 1, capacity: 4, members: [] };
export const BOARD_ID = 1;
export const IDENTITY = identityFile(MESH, BOARD_ID).content;

const PROFILE = {
  ...interpretedTables(BOARDS['esp32-espruino'], 'espnow'),
  ...RADIO_PRESETS.espnow,
  capacity: MESH.capacity,
};
const KEYS = Object.assign(new HostKeyring(keyRow(MESH.master, BOARD_ID)), { load: () => undefined });

const latin1 = (bytes: Uint8Array | undefined) => Buffer.from(bytes ?? []).toString('latin1');

/** Replaces only what calls the interpreter. */
class NodeText extends EspruinoText {
  override textOf = (bytes: Bytes, from: number, to: number) => latin1(bytesIn(bytes, from, to));
  override putText = (to: Bytes, text: string) => (to as Uint8Array).set(Buffer.from(text, 'latin1'));
  override bytesOf = (text: string) => strict(Uint8Array.from(Buffer.from(text, 'latin1')), 'text');
}

export class Board {
  readonly firmware: Firmware;
  /** Each has been read as the host reads it. */
  readonly lines: ConsoleLine[] = [];
  framesSent = 0;
  private nowMs = 0;
  private resultsOwed = 0;

  constructor(
    stack: string,
    private readonly files: Map<string, Uint8Array>,
  ) {
    const bench = new LinkBench();
    const build: Build = {
      board: 'esp32-espruino',
      stack,
      radio: 'espnow',
      moreFields: '',
      ledPin: 2,
      profile: PROFILE,
      bench,
      extension: undefined,
      setup: undefined,
      createNode: (id, host, nowMs) => makeStrict(STACKS[stack](id, PROFILE, new BenchHost(host, bench), nowMs)),
    };
    const device = this.device();
    this.firmware = new Firmware(build, device, new NodeText(), this.storage());
    const problem = this.firmware.readIdentity(device.readIdentity());
    if (problem === '') this.firmware.run(measuring(this.radio()), KEYS, { below: () => 0 });
    else this.firmware.wait(problem);
  }

  /** One tick, `ms` from now. */
  pass(ms: number) {
    if (this.firmware.problem !== '') return;
    this.nowMs += ms;
    this.firmware.tick();
    for (; this.resultsOwed > 0; this.resultsOwed--) this.firmware.sendResult(true);
    checkIntegers(this.firmware.node);
  }

  private radio() {
    const send = () => {
      this.framesSent++;
      this.resultsOwed++;
      return RadioStatus.Accepted;
    };
    return { send, addPeer: () => true, removePeer: () => undefined, restart: () => undefined };
  }

  private storage(): Storage {
    return {
      read: (record, into) => {
        const content = this.files.get(`${RECORD_FILE_PREFIX}${record}`) ?? [];
        if (content.length > PROFILE.frameBytes) return 0;
        (into as Uint8Array).set(content);
        return content.length;
      },
      write: (record, from, length) => {
        this.files.set(`${RECORD_FILE_PREFIX}${record}`, bytesIn(from, 0, length));
        return true;
      },
    };
  }

  private device(): Device {
    const nothing = () => undefined;
    const noPin = () => assert.fail('No application runs');
    return {
      nowMs: () => this.nowMs,
      print: (text) => {
        const line = parseLine(text);
        assert(line && !/=(undefined|NaN)\b/.test(text), `The board prints ${JSON.stringify(text)}`);
        this.lines.push(line);
      },
      readIdentity: () => latin1(this.files.get(IDENTITY_FILE)),
      freeBytes: () => 0,
      setTimer: nothing,
      schedule: nothing,
      setLed: nothing,
      exit: nothing,
      restart: nothing,
      output: noPin,
      input: noPin,
    };
  }
}
