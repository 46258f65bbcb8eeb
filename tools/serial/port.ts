/** Serial ports, and what to tell a user when one fails. */
import { realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { InputError, quote } from '../input-error.js';
import { printable } from './printable.js';

/** The console's rate on both interpreters, and the ROM loader's at first. */
export const BAUD_RATE = 115_200;
/** As long as esptool holds a chip in reset. */
const RESET_PULSE_MS = 100;
/** A board that takes no more input must not keep a command from ending. */
const DRAIN_MS = 1000;
/** How soon a pulled cable is noticed at the latest. */
const WATCH_MS = 500;

export interface Port {
  readonly path: string;
  write(bytes: Uint8Array): void;
  /** Replaces any earlier listeners. `onLost` is called once, if the port closes by itself. */
  listen(onData: (bytes: Buffer) => void, onLost: () => void): void;
  /** False on a port that has no such lines, like a pseudo-terminal. */
  setSignals(signals: { dtr: boolean; rts: boolean }): Promise<boolean>;
  setBaudRate(baudRate: number): Promise<void>;
  close(): Promise<void>;
}

export interface ListedPort {
  readonly path: string;
  /** Only USB ports have one. */
  readonly vendorId?: string;
  readonly productId?: string;
}

export interface UsbIds {
  readonly usbVendorId?: number;
  readonly usbProductId?: number;
}

export class UnpluggedError extends Error {
  constructor(path: string) {
    super(`the board on ${printable(path)} is gone. Plug it in again and repeat the command.`);
  }
}

export class SilentBoardError extends Error {
  constructor(path: string, fix: string) {
    super(`the board on ${printable(path)} does not answer. ${fix}`);
  }
}

/** Its native part may not load, and commands that need no port must work all the same. */
async function loadSerialPort(): Promise<typeof SerialPort> {
  try {
    return (await import('serialport')).SerialPort;
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0];
    throw new Error(`the serialport package did not load (${reason}). Run "npm rebuild @serialport/bindings-cpp".`, {
      cause,
    });
  }
}

/** The only USB port. A computer's built-in ports are never a board. */
export function choosePort(ports: readonly ListedPort[]): string {
  const paths = ports
    .filter((port: ListedPort): boolean => port.vendorId !== undefined)
    .map((port: ListedPort): string => port.path);
  if (paths.length === 1) return paths[0];
  throw new InputError(
    paths.length === 0
      ? 'no USB serial port was found. Plug the board in with a cable that carries data, or name its port with --port.'
      : `there are several serial ports: ${printable(paths.join(', '))}. Choose one with --port.`,
  );
}

async function listPorts(): Promise<ListedPort[]> {
  const serialPort = await loadSerialPort();
  // On Linux the list comes from udevadm, which a container may lack.
  return serialPort.list().catch((): ListedPort[] => []);
}

async function findPort(): Promise<string> {
  return choosePort(await listPorts());
}

/** Empty for a port that is not on USB. */
export async function usbIdsOf(port: Port): Promise<UsbIds> {
  const path = await realpath(port.path).catch((): string => port.path);
  const { vendorId, productId } = (await listPorts()).find((listed: ListedPort): boolean => listed.path === path) ?? {};
  return vendorId && productId ? { usbVendorId: parseInt(vendorId, 16), usbProductId: parseInt(productId, 16) } : {};
}

/** A development board wires RTS to its chip's reset. False on a port that has no such line. */
export async function pulseReset(port: Port): Promise<boolean> {
  if (!(await port.setSignals({ dtr: false, rts: true }))) return false;
  await sleep(RESET_PULSE_MS);
  return port.setSignals({ dtr: false, rts: false });
}

/** The library gives no error codes, only the system's words. */
export function explainOpenFailure(path: string, reason: string, platform: NodeJS.Platform): Error {
  const port = quote(path);
  // Windows says "Access denied" of a port that is in use.
  if (/lock port|busy|access denied/i.test(reason)) {
    return new Error(`the port ${port} is busy. Close the program that has it open, such as a terminal or an IDE.`);
  }
  if (/permission denied|not permitted/i.test(reason)) {
    const fix =
      platform === 'linux'
        ? 'Join the group that owns it, often with "sudo usermod -aG dialout $USER", and log in again.'
        : 'Give your user read and write access to it.';
    return new Error(`you have no permission to use the port ${port}. ${fix}`);
  }
  if (/no such (file|device)|not found|not a directory/i.test(reason)) {
    return new InputError(`there is no port ${port}. Plug the board in, or leave out --port to have it found.`);
  }
  if (/inappropriate ioctl|is a directory/i.test(reason)) {
    return new InputError(`${port} is not a serial port. One looks like /dev/ttyUSB0, /dev/tty.usbserial-1 or COM3.`);
  }
  return new Error(`the port ${port} did not open: ${printable(reason)}. Unplug the board and plug it in again.`);
}

type Done = (error?: Error | null) => void;

function outcome(start: (done: Done) => void): Promise<Error | undefined> {
  return new Promise((resolve: (error: Error | undefined) => void): void =>
    start((error?: Error | null): void => resolve(error ?? undefined)),
  );
}

/** Opens `path`, or the only USB port, for this process alone. */
export async function openPort(chosenPath: string | undefined): Promise<Port> {
  const path = chosenPath ?? (await findPort());
  if (path === '') throw new InputError('--port is empty. Name a port, or leave it out to have the port found.');
  const serial = new (await loadSerialPort())({ path, baudRate: BAUD_RATE, autoOpen: false });
  const failure = await outcome((done: Done): void => serial.open(done));
  if (failure) throw explainOpenFailure(path, failure.message, process.platform);

  let lostListener: (() => void) | undefined;
  let closed = false;
  const lose = (): void => {
    if (closed) return;
    closed = true;
    lostListener?.();
  };
  serial.on('error', lose).on('close', lose).on('end', lose);
  // A port that goes between two reads gives empty ones for ever, which serialport takes for silence.
  const watch = setInterval((): void => {
    if (closed) return;
    serial.get((error: Error | null): void => {
      if (error && /input\/output|not configured/i.test(error.message)) lose();
    });
  }, WATCH_MS).unref();
  return {
    path,
    write: (bytes: Uint8Array): void => {
      if (!closed) serial.write(bytes);
    },
    listen: (onData: (bytes: Buffer) => void, onLost: () => void): void => {
      serial.removeAllListeners('data').on('data', onData);
      lostListener = onLost;
      if (closed) onLost();
    },
    setSignals: async (signals: { dtr: boolean; rts: boolean }): Promise<boolean> =>
      !(await outcome((done: Done): void => serial.set(signals, done))),
    setBaudRate: async (baudRate: number): Promise<void> => {
      const error = await outcome((done: Done): void => serial.update({ baudRate }, done));
      if (error) throw new Error(`the port ${quote(path)} refused ${baudRate} baud: ${printable(error.message)}.`);
    },
    close: async (): Promise<void> => {
      // What was written last, such as a restart, would be thrown away.
      if (!closed)
        await Promise.race([
          outcome((done: Done): void => serial.drain(done)),
          sleep(DRAIN_MS, undefined, { ref: false }),
        ]);
      closed = true;
      clearInterval(watch);
      if (serial.isOpen) await outcome((done: Done): void => serial.close(done));
    },
  };
}
