import { closeSync, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { InputError, fileFault } from '../input-error.js';
import { toIpPacket } from './packet.js';
import type { CapturedFrame } from './packet.js';

const MAGIC = 0xa1b2c3d4;
const SNAP_BYTES = 0xffff;
const LINK_TYPE_RAW_IP = 101;
const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
const BUFFER_BYTES = 128 * 1024;
const MICROS_PER_SECOND = 1_000_000;

/** A capture in libpcap's format. It is written as it grows, and synchronously, since a run never yields. */
export class PcapFile {
  private readonly descriptor: number;
  private readonly buffer: Buffer = Buffer.alloc(BUFFER_BYTES);
  private used: number = FILE_HEADER_BYTES;

  /** Throws an `InputError` if the path cannot be written. */
  constructor(private readonly path: string) {
    this.buffer.writeUInt32LE(MAGIC, 0);
    this.buffer.writeUInt16LE(2, 4);
    this.buffer.writeUInt16LE(4, 6);
    this.buffer.writeUInt32LE(SNAP_BYTES, 16);
    this.buffer.writeUInt32LE(LINK_TYPE_RAW_IP, 20);
    try {
      refuseToReplaceOtherWork(path);
      this.descriptor = openSync(path, 'w');
      this.flush();
    } catch (error) {
      throw new InputError(`--pcap: cannot write ${path}: ${fileFault(error)}.`);
    }
  }

  add(frame: CapturedFrame): void {
    const packet = toIpPacket(frame);
    if (this.used + RECORD_HEADER_BYTES + packet.length > BUFFER_BYTES) this.flushOrExplain();
    const micros = Math.round(frame.atMicros);
    for (const field of [
      Math.floor(micros / MICROS_PER_SECOND),
      micros % MICROS_PER_SECOND,
      packet.length,
      packet.length,
    ]) {
      this.used = this.buffer.writeUInt32LE(field, this.used);
    }
    this.used += packet.copy(this.buffer, this.used);
  }

  close(): void {
    try {
      this.flushOrExplain();
    } finally {
      closeSync(this.descriptor);
    }
  }

  private flush(): void {
    const pending = this.buffer.subarray(0, this.used);
    this.used = 0;
    writeFileSync(this.descriptor, pending);
  }

  private flushOrExplain(): void {
    try {
      this.flush();
    } catch (cause) {
      throw new Error(`the capture ${this.path} is incomplete: ${fileFault(cause)}.`, { cause });
    }
  }
}

/** `levee sim --pcap my.json` is an easy slip, and must not cost the user their scenario. */
function refuseToReplaceOtherWork(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined || !stats.isFile() || stats.size === 0 || /\.p?cap(ng)?$/i.test(path)) return;
  const start = Buffer.alloc(4);
  const descriptor = openSync(path, 'r');
  readSync(descriptor, start);
  closeSync(descriptor);
  if (start.readUInt32LE() !== MAGIC) throw new Error('it already exists and is not a capture. Choose another name');
}
