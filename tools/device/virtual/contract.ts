/**
 * Virtual boards: the bundle that would be flashed, behind a pseudo-terminal, with its radio on loopback.
 *
 *     serialport <-> pseudo-terminal <-> parent <-> stdin and stdout of a board's process <-> TCP on 127.0.0.1 <-> Air
 *
 * A board's process is its interpreter or its sketch. Its standard input and output are the serial console, byte for byte, and it
 * exits when its input ends. Its working folder is its flash. It exits with `RESET_EXIT_CODE` to be started again.
 */
import type { ImageRequest } from '../../image/request.js';
import type { Port } from '../serial/port.js';

export const LOOPBACK = '127.0.0.1';
export const BROADCAST_MAC = 'ff:ff:ff:ff:ff:ff';
export const RESET_EXIT_CODE = 75;

/** ESP-NOW's limits, from esp_now.h. The broadcast address counts as a peer. */
export const ESP_NOW_FRAME_BYTES = 250;
export const ESP_NOW_PEERS = 20;

/** What a board's process is told, as JSON in its only argument. */
export interface Launch {
  readonly airPort: number;
  /** The station's address, in lower case with colons. */
  readonly mac: string;
  /** The name of the board's profile. */
  readonly board: string;
  /** Modules that this firmware was built without. */
  readonly without: readonly string[];
  /** The inputs that are held low at power-up. A program may read one before the first `hold` can arrive. */
  readonly lowPins?: readonly number[];
}

/** A program that plays one kind of board. */
export interface Runtime {
  /** What runs the bundle, and which of its parts are stand-ins, in words for the user. */
  readonly description: string;
  readonly program: string;
  readonly arguments: readonly string[];
}

export interface BoardOptions {
  /** The name of a profile in boards/, which gives the chip and the interpreter. */
  readonly board: string;
  readonly air: Air;
  /** The board's flash. It is made if it is missing, and outlives the board. */
  readonly folder: string;
  /** By default the folder keeps the address that it was first given. */
  readonly mac?: string;
  /** Modules to leave out. `['levee']` makes an Espruino board plain stock firmware, and `['levee-core']` gives it a library with no core. */
  readonly without?: readonly string[];
  /** What a native board's library was built with. Of Espruino's, the Node stand-in takes the capacity. */
  readonly library?: Pick<ImageRequest, 'stack' | 'capacity' | 'rogue' | 'outsider'>;
  /** The path of a native board's sketch. By default it is a bare relay. */
  readonly sketch?: string | undefined;
  /** What runs an Espruino board. By default it is `native` if that is found, or else `node`, which serves a native board too. `stock` has no core, and is the first choice without the module `levee`. */
  readonly engine?: 'native' | 'stock' | 'node';
}

export interface VirtualBoard {
  /** A path for `serialport`. It stays the same across `kill` and `restart`. */
  readonly port: string;
  readonly mac: string;
  /** `Runtime.description`. */
  readonly runtime: string;
  /** The console of a board that is on. `port` is silent until this is closed. It is lost if the board stops for good. */
  borrowConsole(): Port;
  /** A copy of what the board prints, whoever has its port open. It is lost as above, and takes no input. */
  overhearConsole(): Port;
  /** The level at which the board drives a pin. Undefined if it does not, as when it is off. */
  output(pin: number): boolean | undefined;
  /** Holds a pin at a level from outside, through restarts too. Until then it is high. */
  setInput(pin: number, high: boolean): void;
  /** Gives the power back, if it is off. */
  powerUp(): void;
  /** Cuts the power. The port stays, and is silent. */
  kill(): Promise<void>;
  /** Cuts the power if it is on, and gives it back. */
  restart(): Promise<void>;
  /** Cuts the power and takes the port away, like a pulled cable. */
  close(): Promise<void>;
}

/** A frame on the air. */
export interface AirFrame {
  readonly radio: 'espnow' | 'udp';
  /** The `VirtualBoard.mac` of the board that sent it, whatever address it sent from. */
  readonly board: string;
  readonly source: string;
  readonly destination: string;
  readonly channel: number;
  readonly data: Uint8Array;
  /** The boards that it reached. */
  readonly receivers: readonly string[];
}

/** Whether the board `to` hears the board `from`. Both are a `VirtualBoard.mac`. */
export type Layout = (from: string, to: string) => boolean;

/** What is wired to a board's pins. A pin that no chip has is a `RangeError`. */
export interface Wires {
  output(pin: number): boolean | undefined;
  hold(pin: number, high: boolean): void;
  lowPins(): number[];
}

export interface Air {
  readonly port: number;
  /** Those of the board with this `VirtualBoard.mac`, whether or not it is on. */
  wiresOf(mac: string): Wires;
  /** At first every board hears every other. An acknowledgement needs the way back. */
  setLayout(layout: Layout): void;
  /** Returns the function that removes the tap. */
  tap(listener: (frame: AirFrame) => void): () => void;
  close(): Promise<void>;
}

/**
 * Between a board's process and the air, each message is a line of JSON, and `data` is base64. The air knows nothing of
 * peers: the driver's stand-in keeps that table and gives upstream's errors.
 *
 * `join` comes first. `tune` sets the channel and the address that the radio sends from and answers to; channel 0 is
 * off, as at first. Each `send` gets one `sent` with its `serial`, in order, and a broadcast is always acknowledged.
 *
 * The same link carries the board's wires. `drive` reports each change of an output's level. `hold` gives the level at
 * which the outside holds an input, which is high until then.
 */
export type ToAir =
  | { readonly type: 'join'; readonly mac: string }
  | { readonly type: 'tune'; readonly channel: number; readonly address: string }
  | { readonly type: 'drive'; readonly pin: number; readonly high: boolean }
  | { readonly type: 'send'; readonly serial: number; readonly destination: string; readonly data: string }
  | { readonly type: 'datagram'; readonly ip: string; readonly port: number; readonly data: string };

export type FromAir =
  | { readonly type: 'frame'; readonly source: string; readonly destination: string; readonly data: string }
  | { readonly type: 'hold'; readonly pin: number; readonly high: boolean }
  | { readonly type: 'sent'; readonly serial: number; readonly acknowledged: boolean }
  | { readonly type: 'datagram'; readonly ip: string; readonly port: number; readonly data: string };
