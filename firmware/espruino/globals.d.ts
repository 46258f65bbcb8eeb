/** The parts of stock Espruino 2v29 that the firmware uses, beyond standard JavaScript. */

declare function require(module: 'crypto'): {
  /** Reads a view in place. */
  readonly SHA256: (message: Uint8Array | string) => ArrayBuffer;
};

/** Only on firmware that has the library of native/ compiled in. */
declare function require(module: 'levee'): import('./native/module.js').LeveeModule;

declare function require(module: 'Storage'): {
  read(name: string): string | undefined;
  /** Throws if there is no room. */
  write(name: string, content: string): boolean;
};

declare function require(module: 'Wifi'): {
  /** `done` is called once there is an IP address, or else with the reason, which the release 2v29 never does. */
  connect(name: string, options: { password: string }, done: (error: string | null) => void): void;
  setConfig(settings: { powersave: 'none' }): void;
  disconnect(): void;
  /** Also when joining fails. `msg` names the reason. */
  on(event: 'disconnected', listener: (details: { msg: string }) => void): void;
};

declare function require(module: 'dgram'): { createSocket(type: 'udp4'): DatagramSocket };

/** Throws if the firmware has no such module. */
declare function require(module: string): unknown;

interface DatagramSocket {
  /** Espruino's own queue of what has yet to leave. */
  dSnd: string | undefined;
  bind(port: number): void;
  /** Throws once the socket has closed. */
  send(datagram: string, port: number, address: string): void;
  on(event: 'message', listener: (datagram: string) => void): void;
  on(event: 'close', listener: () => void): void;
  close(): void;
}

interface Serial {
  println(line: string): void;
  on(event: 'data', listener: (piece: string) => void): void;
  removeAllListeners(event: 'data'): void;
}

type PinMode = 'output' | 'input_pullup';

interface Pin {
  mode(mode: PinMode): void;
  read(): boolean;
  write(high: boolean): void;
}

/** Built-ins are found here by name too, such as `Serial1` and the pin `D2`. */
declare const global: { [name: string]: unknown; setTime: (seconds: number) => void };

/** Seconds since 1970, with a fraction. */
declare function getTime(): number;
/** On the ESP32 family, the chip's MAC address. */
declare function getSerial(): string;
/** A timer's number is never 0. */
declare function setTimeout(task: () => void, delayMs: number): number;
declare function setInterval(task: () => void, intervalMs: number): number;
/** A number that no timer has is ignored. */
declare function clearTimeout(timer?: number): void;

/** Only on firmware with Bluetooth. */
declare const NRF: { setScan(): void };

declare const Modules: {
  addCached(name: string, source: string): void;
  removeAllCached(): void;
};

declare const process: {
  /** Collects garbage first. `free` is in blocks. */
  memory(): { free: number; blocksize: number };
  on(event: 'uncaughtException', listener: (error: unknown) => void): void;
  removeAllListeners(event: 'uncaughtException'): void;
};

declare const E: {
  /** One character for each byte. */
  toString(bytes: string | ArrayLike<number>): string;
  toUint8Array(text: string): Uint8Array;
  /** The name of the device that has the console. */
  getConsole(): string;
  setConsole(device: Serial | null, options?: { force: boolean }): void;
  readonly reboot: () => void;
  /** A view of the string's own bytes, which stay in flash if they are there. */
  toArrayBuffer(text: string): ArrayBuffer;
};
