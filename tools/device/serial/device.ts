/** The system's serial devices, through `serialport`, and what to tell a user when one does not open. */
import { realpath } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { InputError, quote } from '../../input-error.js';
import type { Port, Signals, UsbIds } from './contract.js';
import { printable } from './printable.js';

/** The console's rate on both interpreters, and the ROM loader's at first. */
export const BAUD_RATE = 115_200;
/** A board that takes no more input must not keep a command from ending. */
const DRAIN_MS = 1000;
/** How soon a pulled cable is noticed at the latest. */
const WATCH_MS = 500;
/** A read that is under way on another thread keeps a closed port's lock, for some milliseconds. */
const LOCK_TRIES = 20;
const LOCK_PAUSE_MS = 10;

export interface ListedPort {
  readonly path: string;
  /** Only USB ports have one. */
  readonly vendorId?: string;
  readonly productId?: string;
  readonly serialNumber?: string;
}

export interface SerialSystem {
  readonly platform: NodeJS.Platform;
  /** The driver. By default it is the one that `serialport` has for this computer. */
  readonly binding?: typeof SerialPort.binding;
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

export async function listPorts(system: SerialSystem): Promise<ListedPort[]> {
  const binding = system.binding ?? (await loadSerialPort()).binding;
  // On Linux the list comes from udevadm, which a container may lack.
  return binding.list().catch((): ListedPort[] => []);
}

/** What the system knows of the port that the user calls `path`. macOS lists each under one of its two names. */
export async function lookUp(path: string, system: SerialSystem): Promise<ListedPort> {
  const name = (await realpath(path).catch((): string => path)).replace(/^\/dev\/cu\./, '/dev/tty.').toLowerCase();
  return {
    ...(await listPorts(system)).find((listed: ListedPort): boolean => listed.path.toLowerCase() === name),
    path,
  };
}

function usbIdsOf({ vendorId, productId }: ListedPort): UsbIds | undefined {
  return vendorId && productId
    ? { usbVendorId: parseInt(vendorId, 16), usbProductId: parseInt(productId, 16) }
    : undefined;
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

/** Opens it for this process alone. */
export async function openDevice(listed: ListedPort, system: SerialSystem): Promise<Port> {
  const { path } = listed;
  // On Windows `hupcl` raises DTR without RTS. That holds a board's boot pin low, so a reset would start its ROM loader.
  const hupcl = system.platform !== 'win32';
  const serial = new (await loadSerialPort())({
    path,
    baudRate: BAUD_RATE,
    autoOpen: false,
    hupcl,
    ...(system.binding && { binding: system.binding }),
  });
  const open = (): Promise<Error | undefined> => outcome((done: Done): void => serial.open(done));
  let failure = await open();
  for (let tries = 1; tries < LOCK_TRIES && failure?.message.includes('lock port'); tries++)
    failure = await sleep(LOCK_PAUSE_MS).then(open);
  if (failure) throw explainOpenFailure(path, failure.message, system.platform);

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
    usbIds: usbIdsOf(listed),
    write: (bytes: Uint8Array): void => {
      if (!closed) serial.write(bytes);
    },
    listen: (onData: (bytes: Buffer) => void, onLost: () => void): void => {
      serial.removeAllListeners('data').on('data', onData);
      lostListener = onLost;
      if (closed) onLost();
    },
    setSignals: async (signals: Signals): Promise<boolean> =>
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
