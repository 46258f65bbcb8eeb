import { accessSync, closeSync, constants, openSync, readSync, statSync, writeFileSync } from 'node:fs';
import { startSweeper } from '../../cli/disk/sweeper.js';
import { Draft } from '../../cli/disk/whole.js';
import type { Content } from '../../cli/disk/whole.js';
import { fileFault, writeError } from '../../input-error.js';
import { toIpPacket } from './packet.js';
import type { CapturedFrame } from './packet.js';

const MAGIC = 0xa1b2c3d4;
const SNAP_BYTES = 0xffff;
const LINK_TYPE_RAW_IP = 101;
const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
const BUFFER_BYTES = 128 * 1024;
const MICROS_PER_SECOND = 1_000_000;

type Sink = Pick<Draft, 'write' | 'commit' | 'discard'>;

/** A draft that is open for a whole run, and so is what Ctrl-C would leave behind. */
function openDraft(path: string): Sink {
  const draft = new Draft(path);
  const sweeper = startSweeper(draft.temporary);
  return {
    write: (bytes: Content): void => draft.write(bytes),
    commit(): void {
      draft.commit();
      void sweeper.end();
    },
    discard(): void {
      draft.discard();
      void sweeper.end();
    },
  };
}

/** A file changes only when the capture is complete. A pipe or a device, which Wireshark may be reading, gets it live. */
function openSink(path: string): Sink {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats !== undefined) accessSync(path, constants.W_OK);
  if (stats === undefined || stats.isFile()) return openDraft(path);
  const descriptor = openSync(path, 'w');
  const close = (): void => closeSync(descriptor);
  return { write: (bytes: Content): void => writeFileSync(descriptor, bytes), commit: close, discard: close };
}

/** A capture in libpcap's format. It is written as it grows, and synchronously, since a run never yields. */
export class PcapFile {
  /** Undefined once the capture has ended, well or badly. */
  private sink: Sink | undefined;
  private readonly buffer: Buffer = Buffer.alloc(BUFFER_BYTES);
  private used: number = FILE_HEADER_BYTES;

  /** Throws if the path cannot be written. */
  constructor(private readonly path: string) {
    this.buffer.writeUInt32LE(MAGIC, 0);
    this.buffer.writeUInt16LE(2, 4);
    this.buffer.writeUInt16LE(4, 6);
    this.buffer.writeUInt32LE(SNAP_BYTES, 16);
    this.buffer.writeUInt32LE(LINK_TYPE_RAW_IP, 20);
    try {
      refuseToReplaceOtherWork(path);
      this.sink = openSink(path);
      this.flush();
    } catch (error) {
      this.discard();
      throw writeError(`--pcap: cannot write ${path}: ${fileFault(error)}.`, error);
    }
    // A command may fail before it has anything to capture.
    process.once('exit', this.discard);
  }

  add(frame: CapturedFrame): void {
    const packet = toIpPacket(frame);
    if (this.used + RECORD_HEADER_BYTES + packet.length > BUFFER_BYTES) this.explain((): void => this.flush());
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
    process.off('exit', this.discard);
    this.explain((): void => {
      this.flush();
      this.sink?.commit();
      this.sink = undefined;
    });
  }

  private readonly discard = (): void => {
    this.sink?.discard();
    this.sink = undefined;
  };

  private flush(): void {
    const pending = this.buffer.subarray(0, this.used);
    this.used = 0;
    this.sink?.write(pending);
  }

  private explain(step: () => void): void {
    try {
      step();
    } catch (cause) {
      this.discard();
      throw new Error(`cannot write the capture ${this.path}: ${fileFault(cause)}.`, { cause });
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
