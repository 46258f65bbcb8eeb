/** Uploads to Espruino's `Storage` through its prompt. */
import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { hasUsbConsole } from '../../../boards/espruino.js';
import { USB_RING_BYTES } from '../../../firmware/espruino/serial-limits.js';
import { quote } from '../../input-error.js';
import type { Lines } from '../serial/lines.js';
import { SilentBoardError } from '../serial/port.js';
import { GUARD_CODE, GUARD_FILE, GUARD_MARK } from './espruino-guard.js';
import { FORMER_STARTUP_FILE } from './uploader.js';
import type { Core, Interpreter, Uploader } from './uploader.js';

/** Ctrl-C stops running code and empties the input line. On a line that is empty already, it ends a PC's Espruino. */
export const INTERRUPT = ' \x03';
/** Espruino acts on Ctrl-C outside its input queue, so it would also discard what came just after. */
const INTERRUPT_PAUSE_MS = 200;
/** The first takes running code into the debugger, and the second ends it. */
const INTERRUPTS = 2;
/** A line that starts with this is neither echoed nor kept in the history. */
const ECHO_OFF = '\x10';

const DETECT_TIMEOUT_MS = 1500;
/** Making room for a file may compact the whole of Storage. */
const ANSWER_TIMEOUT_MS = 20_000;
/** In base64 and with its command, a piece fills little more than half of the 1,024 bytes that a board buffers. */
const PIECE_BYTES = 384;

/**
 * USB is far quicker than a UART, and its driver never makes the computer wait. So a C3 or S3 gets half of its ring at a
 * time, with a pause in which to read it.
 */
const USB_PACKET_BYTES = USB_RING_BYTES / 2;
const USB_PAUSE_MS = 2;

/** firmware/espruino/bluetooth.ts says why this throws unless Bluetooth is on, and why it must not be. */
const IF_BLUETOOTH = 'NRF.setScan()';
/** `ESP32.enableBLE` erases these, as well as the start-up file. */
const SAVED_CODE_FILES = ['.bootrst', '.varimg'];
/** The banner ends this wait, unless it is printed before a USB port is back. */
const BANNER_TIMEOUT_MS = 5000;
const RESTART_DETECTIONS = 10;

const STORAGE = 'require("Storage")';
const NATIVE_MODULE = 'levee';
const CORE_FACTS = `require("${NATIVE_MODULE}").coreDigest()+" "+require("${NATIVE_MODULE}").coreCapacity()`;
const FACTS = '[process.env.VERSION,process.env.BOARD,getSerial(),process.memory().total].join(" ")';
/** Espruino has this board name on an ESP32, with the chip's variant and then the kit's after it. */
const ESP32_BOARD = /^ESP32([A-Z]\d+)?/;

/** An expression for these bytes. Base64 has no character that could end the string. */
function literal(data: string | Uint8Array): string {
  return `atob("${Buffer.from(data).toString('base64')}")`;
}

export class EspruinoUploader implements Uploader {
  /** Numbers the answers, so that a late one, or one to an earlier run, is not taken for the one awaited. */
  private asked: number = randomInt(1_000_000);

  /** Assumed until the board has named its chip. */
  private isUsb: boolean = true;

  constructor(private readonly lines: Lines) {}

  async detect(): Promise<Interpreter | undefined> {
    for (let sent = 0; sent < INTERRUPTS; sent++) {
      this.lines.write(INTERRUPT);
      await sleep(INTERRUPT_PAUSE_MS);
    }
    const facts = await this.attempt(FACTS, DETECT_TIMEOUT_MS);
    if (!facts) return undefined;
    const [version, board = '', serial = '', blocks] = facts.toString('latin1').split(' ');
    const chip = ESP32_BOARD.exec(board)?.[0].toLowerCase();
    this.isUsb = hasUsbConsole(chip);
    const radio = await this.attempt(`typeof require("${NATIVE_MODULE}").radioStart`, ANSWER_TIMEOUT_MS);
    const hasLibrary = radio?.toString() === 'function';
    return {
      version,
      chip,
      serial: serial.replace(/[^\da-z:-]/gi, ''),
      missingModules: hasLibrary ? [] : [NATIVE_MODULE],
      blocks: Number(blocks),
      core: hasLibrary ? await this.readCore() : undefined,
    };
  }

  async list(): Promise<string[]> {
    const names = await this.evaluate(`${STORAGE}.list().join("\\n")`, 'list its files');
    return names.length === 0 ? [] : names.toString().split('\n');
  }

  async read(name: string): Promise<Uint8Array | undefined> {
    const action = `read ${quote(name)}`;
    const file = `${STORAGE}.read(${literal(name)})`;
    // Storage has no empty files.
    const length = Number((await this.evaluate(`(${file}||"").length`, action)).toString());
    const pieces: Buffer[] = [];
    for (let at = 0; at < length; at += PIECE_BYTES) {
      pieces.push(await this.evaluate(`${file}.substr(${at},${PIECE_BYTES})`, action));
    }
    return length > 0 ? Buffer.concat(pieces) : undefined;
  }

  async write(name: string, content: Uint8Array, onProgress: (sentBytes: number) => void): Promise<void> {
    const action = `store ${quote(name)}`;
    for (let at = 0; at < content.length; at += PIECE_BYTES) {
      const piece = content.subarray(at, at + PIECE_BYTES);
      // The piece at 0 replaces any older file with one of the full size.
      await this.evaluate(`${STORAGE}.write(${literal(name)},${literal(piece)},${at},${content.length})`, action);
      onProgress(at + piece.length);
    }
    const checksum = await this.evaluate(`E.CRC32(${STORAGE}.read(${literal(name)}))`, action);
    if (checksum.toString() === String(crc32(content))) return;
    await this.remove(name);
    throw new Error(`${quote(name)} was damaged on its way to the board. Try again, with another cable if need be.`);
  }

  async remove(name: string): Promise<void> {
    await this.evaluate(`${STORAGE}.erase(${literal(name)})`, `remove ${quote(name)}`);
  }

  /** Erasing a file only clears its name. */
  async purge(): Promise<void> {
    await this.evaluate(`${STORAGE}.compact()`, 'compact its Storage');
  }

  async prepare(tell: (note: string) => void): Promise<void> {
    if (!(await this.hasGuard())) await this.keep(GUARD_FILE, tell);
    await this.write(GUARD_FILE, Buffer.from(GUARD_CODE), (): void => undefined);
    if (await this.isBluetoothOn()) {
      for (const name of SAVED_CODE_FILES) await this.keep(name, tell);
      await this.turnBluetoothOff();
      tell("Bluetooth is now off on this board, since Levee's radio cannot run beside it.");
    }
    await this.evaluate(`eval(${literal(GUARD_CODE)})`, 'close its access point');
  }

  async unprepare(): Promise<void> {
    if (await this.hasGuard()) await this.remove(GUARD_FILE);
  }

  restart(): Promise<void> {
    this.lines.write(`${ECHO_OFF}E.reboot()\n`);
    return Promise.resolve();
  }

  /** A library with no core throws. */
  private async readCore(): Promise<Core | undefined> {
    const [digest, most] = (await this.answerTo(CORE_FACTS))?.toString().split(' ') ?? [];
    return digest === undefined ? undefined : { digest, mostCapacity: Number(most) };
  }

  private async hasGuard(): Promise<boolean> {
    return Buffer.from((await this.read(GUARD_FILE)) ?? [])
      .toString()
      .startsWith(GUARD_MARK);
  }

  private async keep(name: string, tell: (note: string) => void): Promise<void> {
    const content = await this.read(name);
    if (!content) return;
    await this.write(FORMER_STARTUP_FILE + name, content, (): void => undefined);
    tell(`The board's own ${name} is now its file ${FORMER_STARTUP_FILE}${name}.`);
  }

  private async isBluetoothOn(): Promise<boolean> {
    return (await this.answerTo(IF_BLUETOOTH)) !== null;
  }

  /** The setting is kept in NVS, and the board restarts to apply it. */
  private async turnBluetoothOff(): Promise<void> {
    const isBanner = (line: string): true | undefined => /espruino/i.test(line) || undefined;
    await this.lines.ask(`${ECHO_OFF}ESP32.enableBLE(false)\n`, isBanner, BANNER_TIMEOUT_MS);
    for (let tries = 0; tries < RESTART_DETECTIONS; tries++) if (await this.detect()) break;
    if (!(await this.isBluetoothOn())) return;
    throw new Error("the board's Bluetooth stays on. Run ESP32.enableBLE(false) at its prompt, and flash it again.");
  }

  private async type(text: string): Promise<void> {
    const packetBytes = this.isUsb ? USB_PACKET_BYTES : text.length;
    for (let at = 0; at < text.length; at += packetBytes) {
      if (at > 0) await sleep(USB_PAUSE_MS);
      this.lines.write(text.slice(at, at + packetBytes));
    }
  }

  /** The expression's value as text, null if it threw, or undefined if no answer came. */
  private async attempt(expression: string, timeoutMs: number): Promise<Buffer | null | undefined> {
    const mark = `@${++this.asked}`;
    const answer = new RegExp(`${mark}(?: ([A-Za-z\\d+/=]*)\\.|!)$`);
    const match = (line: string): Buffer | null | undefined => {
      // Espruino's own flow control may put XON or XOFF anywhere.
      const found = answer.exec(line.replaceAll('\x11', '').replaceAll('\x13', ''));
      if (!found) return undefined;
      return found[1] === undefined ? null : Buffer.from(found[1], 'base64');
    };
    // An uncaught error would print the line, and with it the keys.
    const line = `try{print("${mark}",btoa(""+${expression})+".")}catch(e){print("${mark}"+"!")}`;
    const [value] = await Promise.all([this.lines.ask('', match, timeoutMs), this.type(`${ECHO_OFF}${line}\n`)]);
    return value;
  }

  private async answerTo(expression: string): Promise<Buffer | null> {
    const value = await this.attempt(expression, ANSWER_TIMEOUT_MS);
    if (value !== undefined) return value;
    throw new SilentBoardError(this.lines.port.path, 'Press its reset button and try again.');
  }

  private async evaluate(expression: string, action: string): Promise<Buffer> {
    const value = await this.answerTo(expression);
    if (value !== null) return value;
    throw new Error(`the board could not ${action}. If it is full, run require("Storage").eraseAll() at its prompt.`);
  }
}
