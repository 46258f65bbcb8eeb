/** An ESP32's ROM loader, and the flasher that esptool loads into it, as far as their serial port shows. */
import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';
import { FakePort } from './fake-port.js';

const END = 0xc0;
const ESCAPE = 0xdb;
const CHIP_MAGIC_REGISTER = 0x40001000;
const ESP32_MAGIC = 0x00f01d83;
const DATA_AT = 16;
const MEGABYTE = 0x100000;
/** Where the answer of the flash chip is, for the ESP32 and for the later two. */
const SPI_DATA_REGISTERS = [0x3ff42080, 0x60002058];
const BANNERS = {
  esp32: 'ets Jul 29 2019',
  esp32c3: 'ESP-ROM:esp32c3-api1-20210207',
  esp32s3: 'ESP-ROM:esp32s3-20210327',
};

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
  ReadFlash = 0xd2,
}

const enum Fault {
  None = 0,
  InvalidMessage = 0x05,
  BadChecksum = 0x07,
}

export const CHIP_IDS = { esp32: 0, esp32c3: 5, esp32s3: 9 };

export class RomStandIn {
  readonly port = new FakePort();
  readonly flash: Buffer;
  /** Why the last start went wrong, in the chip's words. */
  bootFault: string | undefined;
  /** Some flash chips give an id from which no size can be told. */
  hidesSize = false;
  /** Only a reset with the boot pin held low starts the loader. */
  mode: 'program' | 'reset' | 'rom' | 'flasher' = 'program';
  /** A byte of flash that does not take a write. */
  stuckAt: number | undefined;
  onBlock: () => void = () => undefined;
  private isBootPinLow = false;
  private baudRate = 115_200;
  private packet: number[] = [];
  private escaped = false;
  private address = 0;
  private blocks: Buffer[] = [];

  constructor(
    private readonly chip: keyof typeof CHIP_IDS,
    megabytes = 4,
  ) {
    this.flash = Buffer.alloc(megabytes * MEGABYTE, 0xff);
    // A board's two transistors pull the reset pin low for RTS alone, and the boot pin for DTR alone.
    this.port.onSignals = ({ dtr, rts }) => {
      this.isBootPinLow = dtr && !rts;
      if (rts && !dtr) [this.mode, this.baudRate] = ['reset', 115_200];
      else if (this.mode === 'reset') this.pressReset();
    };
    this.port.onWrite = (bytes) => {
      const listening = this.mode === 'rom' || this.mode === 'flasher';
      if (listening && this.port.baudRate === this.baudRate) for (const byte of bytes) this.take(byte);
    };
  }

  /** A program that never reads this port, as Espruino on a C3 or S3 does not read the UART. */
  withInterpreter(headerMegabytes = 4) {
    this.flash
      .fill(0, this.loaderAt, this.loaderAt + 24)
      .set([0xe9, 0, 2, Math.log2(headerMegabytes) << 4], this.loaderAt);
    return this;
  }

  pressReset() {
    this.mode = this.isBootPinLow ? 'rom' : 'program';
    if (this.mode === 'rom') return;
    this.bootFault = this.findBootFault();
    this.port.say(`${BANNERS[this.chip]}\r\n${this.bootFault ?? 'entry 0x403ce000'}\r\n`);
  }

  private get loaderAt() {
    return this.chip === 'esp32' ? 0x1000 : 0;
  }

  /** The checks of the ROM, and of ESP-IDF 4.4's flash_partitions.c and esp_flash_spi_init.c. */
  private findBootFault() {
    const loader = this.flash.subarray(this.loaderAt);
    if (loader[0] !== 0xe9) return 'invalid header: 0xffffffff';
    if (loader[23] === 1) {
      let end = 24;
      for (let segment = 0; segment < loader[1]; segment++) end += 8 + loader.readUInt32LE(end + 4);
      end = (end | 15) + 1;
      const digest = createHash('sha256').update(loader.subarray(0, end)).digest();
      if (!digest.equals(loader.subarray(end, end + 32))) return 'SHA-256 comparison failed:';
    }
    const claimed = MEGABYTE << (loader[3] >> 4);
    for (let at = 0x8000; this.flash.readUInt16BE(at) === 0xaa50; at += 32)
      if (this.flash.readUInt32LE(at + 4) + this.flash.readUInt32LE(at + 8) > claimed) return 'exceeds flash chip size';
    if (claimed <= this.flash.length) return undefined;
    const [has, wants] = [this.flash.length, claimed].map((bytes) => bytes / 1024);
    return `E (215) spi_flash: Detected size(${has}k) smaller than the size in the binary image header(${wants}k). Probe failed.`;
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
        // The only command that esptool gives the flash chip here asks for its id, whose third byte is its size.
        if (SPI_DATA_REGISTERS.includes(data.readUInt32LE(0)))
          return reply(this.hidesSize ? 0 : 0x40ef | (Math.log2(this.flash.length) << 16));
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
      case Command.ReadFlash: {
        if (this.mode !== 'flasher') return refuse(Fault.InvalidMessage);
        const from = data.readUInt32LE(0);
        const content = this.flash.subarray(from, from + data.readUInt32LE(4));
        reply();
        for (let at = 0; at < content.length; at += data.readUInt32LE(8))
          this.send(content.subarray(at, at + data.readUInt32LE(8)));
        return this.send(createHash('md5').update(content).digest());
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
