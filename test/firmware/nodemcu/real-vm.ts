/** A board on NodeMCU's own VM, in the line 0, 1, 2, 3 as node 1. The others run on Node, and time is simulated. */
import { spawn } from 'node:child_process';
import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { NODEMCU_QUEUE_SLOTS } from '../../../boards/nodemcu.js';
import { SendOption } from '../../../src/core/outcomes.js';
import { createLevee } from '../../../src/core/stacks/levee.js';
import { keyRow } from '../../../src/keys/derive.js';
import { RadioStatus } from '../../../src/platform/contract.js';
import type { Bytes } from '../../../src/platform/contract.js';
import { HostKeyring } from '../../../src/platform/keyring.js';
import { MASTER, PROFILE } from '../../compiler/runtimes/mesh.js';

const BOARD = 1;
const STEP_MS = 10;
const BROADCAST = 0xff;

const macOf = (id: number) => `02:00:00:00:00:0${id}`;
const slice = (bytes: Bytes, at: number, length: number) => Buffer.from((bytes as Uint8Array).slice(at, at + length));

export class RealVm {
  peakBytes = 0;
  /** Chunks compiled so far. */
  loads = 0;
  readonly printed: string[] = [];
  /** Messages that reached a node on Node, as "origin>destination". */
  readonly delivered: string[] = [];
  /** Nodes that are out of range. */
  readonly away = new Set<number>();
  /** While this is set, the board's radio sends nothing and reports nothing. */
  isJammed = false;
  private nowMs = 0;
  private draws = 1;
  private unread = Buffer.alloc(0);
  private air: { from: number; to: number; data: Buffer }[] = [];
  private readonly vm;
  private readonly output;
  private readonly nodes = new Map([0, 2, 3].map((id) => [id, this.createNode(id)]));

  constructor(program: string, folder: string, heapBytes: number, isStored: boolean) {
    const modules = JSON.stringify(join(import.meta.dirname, 'board.lua'));
    const start = `collectgarbage() local bare = math.floor(collectgarbage("count") * 1024) loadfile(${modules})(bare, ${heapBytes}, ${isStored})`;
    writeFileSync(join(folder, 'start.lua'), start);
    this.vm = spawn(program, ['-e', 'start.lua'], { cwd: folder, stdio: ['pipe', 'pipe', 'inherit'] });
    this.output = this.vm.stdout[Symbol.asyncIterator]() as AsyncIterator<Buffer>;
    const closed = once(this.vm, 'close');
    onTestFinished(async () => void (this.vm.stdin.end(), await closed));
  }

  /** Serves the board until it is idle. */
  async settle() {
    for (;;) {
      const [kind, a, b] = [(await this.read(1)).toString(), await this.readText(), await this.readText()];
      if (kind === 'h') this.post('h', createHmac('sha256', a).update(b).digest());
      if (kind === 'p') this.printed.push(a.toString().trim());
      if (kind === 's' && !this.isJammed)
        this.air.push({ from: BOARD, to: parseInt(a.toString().slice(-2), 16), data: b });
      if (kind !== 'd') continue;
      [this.peakBytes, this.loads] = [Number(a), Number(b)];
      return;
    }
  }

  type(line: string) {
    return this.tell('c', `${line}\n`);
  }

  /** Full frames of noise, as many at once as NodeMCU's task queue holds. */
  burst() {
    return this.tell('b', String(NODEMCU_QUEUE_SLOTS), Buffer.alloc(PROFILE.frameBytes));
  }

  /** Sends the longest message there is. */
  send(from: number, to: number, bytes = this.nodes.get(from)!.payloadBytes) {
    const node = this.nodes.get(from)!;
    node.send(to, new Uint8Array(bytes).fill(0xee), bytes, this.nowMs, SendOption.None);
  }

  say(from: number, to: number, text: string) {
    this.nodes.get(from)!.send(to, Buffer.from(text), text.length, this.nowMs, SendOption.None);
  }

  async run(durationMs: number) {
    for (const endMs = this.nowMs + durationMs; this.nowMs < endMs;) {
      this.nowMs += STEP_MS;
      await this.tell('t', String(this.nowMs));
      for (const node of this.nodes.values()) if (node.deadlineMs() <= this.nowMs) node.tick(this.nowMs);
      for (const { from, to, data } of this.air.splice(0)) await this.carry(from, to, data);
    }
  }

  private async carry(from: number, to: number, data: Buffer) {
    const hearers = [from - 1, from + 1].filter(
      (id) => (to === id || to === BROADCAST) && !this.away.has(id) && !this.away.has(from),
    );
    for (const id of hearers) {
      if (id === BOARD) await this.tell('f', macOf(from), data);
      const node = this.nodes.get(id);
      (node?.frame as Uint8Array | undefined)?.set(data);
      (node?.source as Uint8Array | undefined)?.set([2, 0, 0, 0, 0, from]);
      node?.receive(data.length, this.nowMs);
    }
    const acknowledged = to === BROADCAST || hearers.length > 0;
    if (from === BOARD) await this.tell('r', macOf(to), acknowledged ? '1' : '');
    else this.nodes.get(from)!.sendResult(acknowledged, this.nowMs);
  }

  private createNode(id: number) {
    const send = (addresses: Bytes, at: number, frame: Bytes, length: number) => {
      this.air.push({ from: id, to: addresses[at + 5], data: slice(frame, 0, length) });
      return RadioStatus.Accepted;
    };
    const host = {
      keys: new HostKeyring(keyRow(MASTER, id)),
      radio: { send, addPeer: () => true, removePeer: () => {}, restart: () => {} },
      storage: { read: () => 0, write: () => true },
      entropy: { below: (bound: number) => (this.draws = (this.draws * 48271) % 0x7fffffff) % bound },
      application: { deliver: (origin: number) => this.delivered.push(`${origin}>${id}`) > 0, notify: () => {} },
    };
    return createLevee(id, PROFILE, host, 0);
  }

  private tell(kind: string, a: string, b: string | Buffer = '') {
    this.post(kind, a, b);
    return this.settle();
  }

  private post(kind: string, a: string | Buffer, b: string | Buffer = '') {
    const texts = [a, b].flatMap((text) => [Buffer.of(text.length >> 8, text.length), Buffer.from(text)]);
    this.vm.stdin.write(Buffer.concat([Buffer.from(kind), ...texts]));
  }

  private async readText() {
    return this.read((await this.read(2)).readUInt16BE());
  }

  private async read(length: number) {
    while (this.unread.length < length) {
      const next = await this.output.next();
      if (next.done) throw new Error('The VM has stopped.');
      this.unread = Buffer.concat([this.unread, next.value]);
    }
    const bytes = this.unread.subarray(0, length);
    this.unread = this.unread.subarray(length);
    return bytes;
  }
}
