/**
 * The functions of this folder run inside the board, on Espruino or under Node, and get there as their own source text.
 * So each uses nothing but its arguments and JavaScript's built-ins, and keeps to the syntax that Espruino has.
 */
import type { FromAir, ToAir } from '../../contract.js';

export type Module = Record<string, unknown>;

/** The globals that the stand-ins use, and those that they replace. */
export interface Scope {
  [name: string]: unknown;
  require: (name: string) => Module;
  readonly Modules: { getCached(): string[]; removeAllCached(): void };
  readonly process: { env: Record<string, unknown> };
  readonly E: {
    toArrayBuffer(text: string): ArrayBuffer;
    toString(data: unknown): string;
    reboot: () => void;
  };
  readonly Pin: { readonly prototype: Module };
  readonly atob: (text: string) => string;
  readonly btoa: (text: string) => string;
  readonly setTimeout: (task: () => void, delayMs: number) => unknown;
  readonly setInterval: (task: () => void, intervalMs: number) => unknown;
}

/** What a board has in place of its hardware. */
export interface Link {
  post(message: ToAir): void;
  /** Each is called with everything that comes from the air. */
  readonly listeners: ((message: FromAir) => void)[];
  /** 32 bits from the operating system. */
  random(): number;
  /** Settings stand for the chip's NVS. Each is an empty file of the board's folder, and outlasts `Storage.eraseAll`. */
  hasSetting(name: string): boolean;
  keepSetting(name: string, isSet: boolean): void;
  reboot(): void;
  /** Prints `words` and reboots, with no return to the program. */
  abort(words: string): never;
}

/** What the stand-ins for Bluetooth, Wi-Fi and ESP-NOW share. */
export interface Radios {
  /** As `Wifi.getStatus` names it. */
  wifiMode: 'NULL' | 'STA' | 'AP' | 'APSTA';
  /** ESP-IDF aborts if Bluetooth is on. */
  stopPowerSaving(): void;
}

export interface Facts {
  readonly mac: string;
  readonly ip: string;
  readonly netmask: string;
  /** As `process.env.BOARD` gives it. */
  readonly boardName: string;
  /** Those of the real firmware. */
  readonly modules: readonly string[];
  /** The chip's GPIOs, in order. */
  readonly pins: readonly number[];
  readonly inputOnlyPins: readonly number[];
  /** The inputs that are held low at power-up. */
  readonly lowPins: readonly number[];
  /** The name of a setting. */
  readonly bluetoothOff: string;
  /** The one password that the access point refuses. */
  readonly wrongPassword: string;
  readonly frameBytes: number;
  readonly peers: number;
  /** Received frames that can wait in the native library. */
  readonly ringFrames: number;
  readonly status: Readonly<Record<'accepted' | 'unknownPeer' | 'refused', number>>;
}
