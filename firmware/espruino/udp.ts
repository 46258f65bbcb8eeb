/**
 * `--radio udp`, for stock firmware: each frame in a broadcast datagram, with what ESP-NOW's driver would add.
 *
 *     | channel | destination (6) | source (6) | serial (2) | frame ... |
 *
 * A datagram with no frame acknowledges the one with its serial. Like a MAC header, none of this is authenticated.
 */
import { SEND_TIMEOUT_MS } from '../../src/core/limits.js';
import { readBootCount } from '../../src/core/link/boot-count.js';
import { BOOT_RECORD_BYTES } from '../../src/core/wire/saved.js';
import { ADDRESS_BYTES, KEY_BYTES, NETWORK_KEY, RadioStatus } from '../../src/platform/contract.js';
import type { Bytes, Entropy, Radio } from '../../src/platform/contract.js';
import type { Firmware } from '../shared/firmware.js';
import { WIFI_FILE } from '../shared/identity.js';
import type { BoardRadio } from './board-radio.js';
import { BoardKeyring } from './keyring.js';
import { readFile } from './storage.js';
import { WifiSocket } from './wifi-socket.js';
import type { DatagramListener } from './wifi-socket.js';

export const SOURCE_AT = 1 + ADDRESS_BYTES;
const SERIAL_AT = SOURCE_AT + ADDRESS_BYTES;
export const FRAME_AT = SERIAL_AT + 2;
const SERIALS = 0x10000;
/** A literal would be text, and so two bytes for each of these. */
export const EVERYONE = String.fromCharCode(0xff, 0xff, 0xff, 0xff, 0xff, 0xff);

const ATTEMPTS = 3;
/** An access point may hold a broadcast for a beacon each way, and all attempts must end before the core gives up. */
const ACKNOWLEDGEMENT_MS = SEND_TIMEOUT_MS >>> 2;
/** About a frame's time on the air, so that a queue of broadcasts does not leave in one burst. */
const BROADCAST_MS = 3;
/** The sources and serials of the last four unicasts, to know a repeat whose acknowledgement was lost. */
export const RECENT_BYTES = 4 * (FRAME_AT - SOURCE_AT);

export class Udp implements BoardRadio, Radio, Entropy, DatagramListener {
  private readonly socket = new WifiSocket(this);
  private firmware!: Firmware;
  /** The key that this board shares with itself, which no other holds. */
  private secret = '';
  /** The boot count that was in flash at power-up. The node draws while it is being made, so it cannot be asked. */
  private lastBoot = 0;
  private draws = 0;
  private channel = '';
  protected address = '';
  private serial = 0;
  private recent = '';
  /** The datagram that is owed a result, and the one that would acknowledge it. */
  protected pending = '';
  private awaited = '';
  private attempts = 0;
  private timer = 0;
  private frame!: Uint8Array;
  private source!: Uint8Array;
  private onFrame!: (length: number) => void;
  private onResult!: (acknowledged: boolean) => void;

  private readonly onTimeout = (): void => {
    if (this.awaited !== '' && this.attempts < ATTEMPTS) this.attempt();
    else this.finish(this.awaited === '');
  };

  start(firmware: Firmware, identity: string, frameBytes: number): string {
    const details = readFile(WIFI_FILE);
    if (details === '') return 'no-wifi-details';
    const keys = firmware.keysIn(identity);
    this.firmware = firmware;
    this.lastBoot = readBootCount(firmware.storage, new Uint8Array(BOOT_RECORD_BYTES));
    this.secret = keys.substr((firmware.id - NETWORK_KEY) * KEY_BYTES, KEY_BYTES);
    this.channel = String.fromCharCode(firmware.channel);
    this.address = E.toString(new Uint8Array(this.hash(`address ${getSerial()}`), 0, ADDRESS_BYTES));
    firmware.run(this, new BoardKeyring(firmware.id, keys, firmware.hashesIn(identity), frameBytes), this);
    this.serial = this.below(SERIALS);
    this.socket.start(details);
    return '';
  }

  listen(
    frame: Bytes,
    source: Bytes,
    onFrame: (length: number) => void,
    onResult: (acknowledged: boolean) => void,
  ): void {
    this.frame = frame as Uint8Array;
    this.source = source as Uint8Array;
    this.onFrame = onFrame;
    this.onResult = onResult;
  }

  /** Only the first bytes of a hash are ever shown, so nobody can extend one. */
  private hash(purpose: string): ArrayBuffer {
    return require('crypto').SHA256(this.secret + purpose);
  }

  /**
   * Draws by hashing. No boot count is used twice, so no input is. The time stands in if the flash refuses the count.
   */
  below(bound: number): number {
    this.draws++;
    return (new Int32Array(this.hash(`draw ${this.lastBoot} ${this.draws} ${getTime()}`))[0] & 0x7fffffff) % bound;
  }

  send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    if (this.pending !== '') return RadioStatus.Busy;
    this.serial = (this.serial + 1) % SERIALS;
    const to = E.toString((addresses as Uint8Array).subarray(at, at + ADDRESS_BYTES));
    const serial = String.fromCharCode(this.serial >>> 8, this.serial & 0xff);
    this.pending = this.channel + to + this.address + serial + E.toString((frame as Uint8Array).subarray(0, length));
    this.awaited = to === EVERYONE ? '' : this.channel + this.address + to + serial;
    this.attempts = 0;
    this.attempt();
    return RadioStatus.Accepted;
  }

  private attempt(): void {
    this.attempts++;
    this.socket.send(this.pending);
    this.timer = setTimeout(this.onTimeout, this.awaited === '' ? BROADCAST_MS : ACKNOWLEDGEMENT_MS);
  }

  private finish(acknowledged: boolean): void {
    this.forget();
    this.onResult(acknowledged);
  }

  private forget(): void {
    clearTimeout(this.timer);
    this.pending = '';
    this.awaited = '';
  }

  hear(datagram: string): void {
    const length = datagram.length - FRAME_AT;
    if (length === 0 && datagram === this.awaited) this.finish(true);
    if (length <= 0 || length > this.frame.length) return;
    const head = datagram.substr(0, SOURCE_AT);
    const source = datagram.substr(SOURCE_AT, ADDRESS_BYTES);
    if (head === this.channel + this.address) {
      const serial = datagram.substring(SERIAL_AT, FRAME_AT);
      this.socket.send(this.channel + source + this.address + serial);
      if (this.recent.indexOf(source + serial) >= 0) return;
      this.recent = (source + serial + this.recent).substr(0, RECENT_BYTES);
    } else if (head !== this.channel + EVERYONE || source === this.address) return;
    this.frame.set(datagram.substr(FRAME_AT) as unknown as Uint8Array);
    this.source.set(source as unknown as Uint8Array);
    this.onFrame(length);
  }

  wifiChanged(state: string): void {
    this.firmware.report('wifi', state);
  }

  /** Any address can be sent to. */
  addPeer(): boolean {
    return true;
  }

  removePeer(): void {}

  restart(): void {
    this.forget();
    this.socket.close();
  }

  stop(): void {
    this.socket.stop();
  }
}
