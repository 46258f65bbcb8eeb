/** An ESP32's ROM loader, and the flasher that esptool loads into it, as far as their serial protocol shows. */
import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { FakePort } from './fake-port.js';

const END = 0xc0;
const ESCAPE = 0xdb;
const CHIP_MAGIC_REGISTER = 0x40001000;
const ESP32_MAGIC = 0x00f01d83;
const DATA_AT = 16;

const enum Command {
  MemoryBegin = 0x05,
  MemoryEnd = 0x06,
  MemoryData = 0x07,
  Sync = 0x08,
  WriteRegister = 0x09,
  ReadRegister = 0x0a,
  ChangeBaudRate = 0x0f,
  DeflatedBegin = 0x10,
  DeflatedData = 0x11,
  DeflatedEnd = 0x12,
  Md5 = 0x13,
  SecurityInfo = 0x14,
}

const enum Fault {
  None = 0,
  InvalidMessage = 0x05,
  BadChecksum = 0x07,
}

export const CHIP_IDS = { esp32: 0, esp32c3: 5, esp32s3: 9 };

export class RomStandIn {
  readonly port = new FakePort();
  readonly flash = Buffer.alloc(0x100000, 0xff);
  /** Only a reset with the boot pin held low starts the loader. */
  mode: 'program' | 'reset' | 'rom' | 'flasher' = 'program';
  /** A byte of flash that does not take a write. */
  stuckAt: number | undefined;
  onBlock: () => void = () => undefined;
  private baudRate = 115_200;
  private packet: number[] = [];
  private escaped = false;
  private address = 0;
  private blocks: Buffer[] = [];

  constructor(private readonly chip: keyof typeof CHIP_IDS) {
    this.port.onSignals = ({ dtr, rts }) => {
      if (rts && !dtr) [this.mode, this.baudRate] = ['reset', 115_200];
      else if (this.mode === 'reset') this.mode = dtr && !rts ? 'rom' : 'program';
    };
    this.port.onWrite = (bytes) => {
      const listening = this.mode === 'rom' || this.mode === 'flasher';
      if (listening && this.port.baudRate === this.baudRate) for (const byte of bytes) this.take(byte);
    };
  }

  private take(byte: number) {
    if (byte === END) {
      const packet = Buffer.from(this.packet.splice(0));
      if (packet.length >= 8) this.obey(packet[1], packet.subarray(8, 8 + packet.readUInt16LE(2)), packet[4]);
    } else if (byte !== ESCAPE) {
      this.packet.push(this.escaped ? (byte === 0xdc ? END : ESCAPE) : byte);
    }
    this.escaped = byte === ESCAPE;
  }

  private send(packet: Buffer) {
    const body = [...packet].flatMap((byte) =>
      byte === END ? [ESCAPE, 0xdc] : byte === ESCAPE ? [ESCAPE, 0xdd] : byte,
    );
    this.port.say(Uint8Array.from([END, ...body, END]));
  }

  private obey(command: Command, data: Buffer, checksum: number) {
    const reply = (value = 0, body: Uint8Array = Buffer.alloc(0), fault = Fault.None) => {
      // The ROM's status has four bytes, and the flasher's two.
      const status = [fault === Fault.None ? 0 : 1, fault, ...(this.mode === 'rom' ? [0, 0] : [])];
      const head = Buffer.from([1, command, body.length + status.length, 0, 0, 0, 0, 0]);
      head.writeUInt32LE(value, 4);
      this.send(Buffer.concat([head, body, Buffer.from(status)]));
    };
    const refuse = (fault: Fault) => reply(0, undefined, fault);
    const payload = data.subarray(DATA_AT);
    const hasPayload = command === Command.MemoryData || command === Command.DeflatedData;
    if (hasPayload && payload.reduce((sum, byte) => sum ^ byte, 0xef) !== checksum) return refuse(Fault.BadChecksum);

    switch (command) {
      case Command.Sync:
        for (let copy = 0; copy < 8; copy++) reply(0x20120707);
        return;
      case Command.SecurityInfo:
        if (this.chip === 'esp32') return refuse(Fault.InvalidMessage);
        return reply(0, Buffer.alloc(20).fill(CHIP_IDS[this.chip], 12, 13));
      case Command.ReadRegister:
        return reply(data.readUInt32LE(0) === CHIP_MAGIC_REGISTER && this.chip === 'esp32' ? ESP32_MAGIC : 0);
      case Command.MemoryEnd:
        reply();
        this.mode = 'flasher';
        return this.send(Buffer.from('OHAI'));
      case Command.ChangeBaudRate:
        this.baudRate = data.readUInt32LE(0);
        return reply();
      case Command.DeflatedBegin:
        [this.address, this.blocks] = [data.readUInt32LE(12), []];
        return reply();
      case Command.DeflatedData:
        if (data.readUInt32LE(4) !== this.blocks.length) return refuse(Fault.InvalidMessage);
        this.blocks.push(payload);
        this.onBlock();
        return reply();
      case Command.DeflatedEnd:
        this.flash.set(inflateSync(Buffer.concat(this.blocks)), this.address);
        if (this.stuckAt !== undefined) this.flash[this.stuckAt] ^= 1;
        return reply();
      case Command.Md5: {
        const from = data.readUInt32LE(0);
        const written = this.flash.subarray(from, from + data.readUInt32LE(4));
        return reply(0, createHash('md5').update(written).digest());
      }
      case Command.MemoryBegin:
      case Command.MemoryData:
      case Command.WriteRegister:
        return reply();
      default:
        return refuse(Fault.InvalidMessage);
    }
  }
}
