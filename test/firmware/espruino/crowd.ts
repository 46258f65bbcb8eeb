/** Nodes on Node round an Espruino board with the id 0. They hear only the board, so all their traffic crosses it. */
import type { Endpoint } from '../../../src/core/endpoint.js';
import { Delivery, SendOption } from '../../../src/core/outcomes.js';
import { createLevee } from '../../../src/core/stacks/levee.js';
import { keyRow } from '../../../src/keys/derive.js';
import { RadioStatus } from '../../../src/platform/contract.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { Random } from '../../../src/sim/random.js';
import { quoted } from '../../compiler/runtimes/espruino.js';
import { MASTER, PROFILE } from '../../compiler/runtimes/mesh.js';
import { slice } from '../../compiler/runtimes/tape.js';
import { CHANNEL } from './espruino-board.js';
import type { EspruinoBoard } from './espruino-board.js';

const STEP_MS = 10;
const EVERYONE = Buffer.alloc(6, 0xff);

export const addressOf = (id: number) => Buffer.from([2, 0, 0, 0, 0, id]);

export function datagram(to: Buffer, from: Buffer, serial: number, frame: Iterable<number> = [], channel = CHANNEL) {
  return Buffer.from([channel, ...to, ...from, serial >>> 8, serial & 0xff, ...frame]);
}

export class Crowd {
  /** Frames that the board was given. */
  frames = 0;
  readonly delivered: { from: number; to: number; text: string }[] = [];
  /** The board's, once it has been heard. */
  address = addressOf(0);
  private readonly nodes = new Map<number, Endpoint>();
  private readonly isUdp: boolean;
  private calls: string[] = [];
  private owed: Endpoint[] = [];
  private nowMs = 0;
  private serial = 0;

  constructor(
    readonly board: EspruinoBoard,
    count: number,
  ) {
    this.isUdp = board.image.plan.radio === 'udp';
    for (let id = 1; id <= count; id++) this.nodes.set(id, this.create(id));
  }

  send(from: number, to: number, text: string) {
    this.nodes.get(from)!.send(to, Buffer.from(text, 'latin1'), text.length, this.nowMs, SendOption.None);
  }

  run(forMs: number) {
    for (let left = forMs; left > 0; left -= STEP_MS) {
      this.nowMs += STEP_MS;
      this.board.run(`advance(${STEP_MS});`);
      for (const call of this.calls.splice(0)) this.board.run(call);
      for (const node of this.owed.splice(0)) node.sendResult(true, this.nowMs);
      for (const sent of this.board.sent.splice(0)) this.carry(sent);
      for (const node of this.nodes.values()) if (node.deadlineMs() <= this.nowMs) node.tick(this.nowMs);
    }
  }

  /** Full frames from each node to another, more than the board can pass on, and searches of the board's own. */
  overload(forMs: number) {
    const count = this.nodes.size;
    for (let left = forMs; left > 0; left -= 100) {
      for (const [id, node] of this.nodes) this.send(id, (id % count) + 1, 'x'.repeat(node.payloadBytes));
      this.board.type(`send ${((this.nowMs / 100) % count) + 1} ${'y'.repeat(200)}\n`);
      this.run(100);
    }
  }

  private carry(sent: Buffer) {
    const to = this.isUdp ? sent.subarray(1, 7) : sent.subarray(0, 6);
    const frame = sent.subarray(this.isUdp ? 15 : 6);
    if (frame.length === 0) return;
    if (this.isUdp) this.address = Buffer.from(sent.subarray(7, 13));
    if (!this.isUdp) this.calls.push('rig.result(true)');
    else if (!to.equals(EVERYONE))
      this.calls.push(`rig.message(${quoted(datagram(this.address, to, sent.readUInt16BE(13)))})`);
    for (const [id, node] of this.nodes) {
      if (!to.equals(EVERYONE) && !to.equals(addressOf(id))) continue;
      Object.assign(node.frame, [...frame]);
      Object.assign(node.source, [...this.address]);
      node.receive(frame.length, this.nowMs);
    }
  }

  private give(from: number, to: Buffer, frame: number[]) {
    this.frames++;
    this.serial = (this.serial + 1) & 0xffff;
    this.calls.push(
      this.isUdp
        ? `rig.message&&rig.message(${quoted(datagram(to, addressOf(from), this.serial, frame))})`
        : `rig.hear(${quoted(addressOf(from))},${quoted(frame)})`,
    );
    this.owed.push(this.nodes.get(from)!);
  }

  private create(id: number): Endpoint {
    const pieces: number[] = [];
    return createLevee(
      id,
      { ...PROFILE, capacity: this.board.image.plan.capacity },
      {
        keys: new HostKeyring(keyRow(MASTER, id)),
        radio: {
          send: (addresses, at, frame, length) => {
            this.give(id, Buffer.from(slice(addresses, at, 6)), slice(frame, 0, length));
            return RadioStatus.Accepted;
          },
          addPeer: () => true,
          removePeer: () => {},
          restart: () => {},
        },
        storage: { read: () => 0, write: () => true },
        entropy: new Random(id, 'crowd'),
        application: {
          deliver: (from, frame, at, length, how) => {
            pieces.push(...slice(frame, at, length));
            if ((how & Delivery.More) === 0)
              this.delivered.push({ from, to: id, text: Buffer.from(pieces.splice(0)).toString('latin1') });
            return true;
          },
          notify: () => {},
        },
      },
      0,
    );
  }
}
