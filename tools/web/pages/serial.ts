/**
 * A board over Web Serial, through `@espruino-tools/core`. Only its UART layer is used: `connect` would pulse LEDs that
 * an ESP32 lacks, `loadCode` would paste the bundle into a template string, and neither speaks Levee's console.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { DeviceController } from '@espruino-tools/core';
import type { Port } from '../../device/serial/port.js';

/** The library types it as `any`. Its strings have a character for each byte. */
interface Connection {
  readonly isOpening: boolean;
  readonly isOpen: boolean;
  on(event: 'data' | 'close', listener: (data: string) => void): void;
  write(data: string): void;
  close(): void;
}

/** The library has no callback for a port that was not chosen or did not open. */
const OPENING_POLL_MS = 50;
/** How Web Serial fails a read. The library's loop then ends with an unhandled rejection, and no `close` event. */
const READ_FAULTS = ['NetworkError', 'BreakError', 'BufferOverrunError', 'FramingError', 'ParityError', 'UnknownError'];

export function hasWebSerial(): boolean {
  return 'serial' in navigator;
}

/** The library's dialog also offers Bluetooth, which Levee turns off. It is answered before it is ever drawn. */
function startConnecting(): Connection {
  const connection = new DeviceController().UART.connect((): void => undefined) as Connection;
  const choices = [...document.querySelectorAll<HTMLElement>('.esp-tools-name')];
  choices.find((choice: HTMLElement): boolean => choice.textContent === 'Web Serial')?.click();
  return connection;
}

/** Call it from a click, or the browser will not show its list of ports. */
export async function choosePort(): Promise<Port> {
  const connection = startConnecting();
  while (connection.isOpening) await sleep(OPENING_POLL_MS);
  if (!connection.isOpen) throw new Error('no port was opened. Choose one, and close any program that has it open.');

  const onRejection = (event: PromiseRejectionEvent): void => {
    if (!(event.reason instanceof DOMException && READ_FAULTS.includes(event.reason.name))) return;
    event.preventDefault();
    connection.close();
  };
  window.addEventListener('unhandledrejection', onRejection);
  return {
    path: 'this port',
    write: (bytes: Uint8Array): void => {
      if (connection.isOpen) connection.write(Buffer.from(bytes).toString('latin1'));
    },
    listen: (onData: (bytes: Buffer) => void, onLost: () => void): void => {
      connection.on('data', (data: string): void => onData(Buffer.from(data, 'latin1')));
      connection.on('close', (): void => {
        window.removeEventListener('unhandledrejection', onRejection);
        onLost();
      });
    },
    // The library keeps the port to itself, so there is no reset line and no other rate.
    setSignals: (): Promise<boolean> => Promise.resolve(false),
    setBaudRate: (): Promise<void> => Promise.reject(new Error('a browser console cannot change its baud rate.')),
    // Its own `close` fails while its reader holds the stream. Only leaving the page frees the port.
    close: (): Promise<void> => Promise.resolve(location.reload()),
  };
}
