/** A board's serial port, and what to tell a user when the board fails. */
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../input-error.js';
import type { Port, UsbIds } from './contract.js';
import { choosePort, listPorts, lookUp, openDevice } from './device.js';
import type { ListedPort, SerialSystem } from './device.js';
import { printable } from './printable.js';
import { ReturningPort } from './returning-port.js';

export type { Port, Signals, UsbIds } from './contract.js';
export { BAUD_RATE } from './device.js';

/** As long as esptool holds a chip in reset. */
const RESET_PULSE_MS = 100;
const ESPRESSIF_VENDOR_ID = 0x303a;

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

/** Whether the port is the one in a C3 or S3 itself, and not a serial adapter beside the chip. */
export function isChipUsb(usbIds: UsbIds | undefined): boolean {
  return usbIds?.usbVendorId === ESPRESSIF_VENDOR_ID;
}

/** A development board wires RTS to its chip's reset. False on a port that has no such line. */
export async function pulseReset(port: Port): Promise<boolean> {
  if (!(await port.setSignals({ dtr: false, rts: true }))) return false;
  await sleep(RESET_PULSE_MS);
  return port.setSignals({ dtr: false, rts: false });
}

/** Opens `chosenPath`, or the only USB port, for this process alone. */
export async function openPort(
  chosenPath: string | undefined,
  system: SerialSystem = { platform: process.platform },
): Promise<Port> {
  const path = chosenPath ?? choosePort(await listPorts(system));
  if (path === '') throw new InputError('--port is empty. Name a port, or leave it out to have the port found.');
  const listed = await lookUp(path, system);
  const device = await openDevice(listed, system);
  const { serialNumber } = listed;
  if (!isChipUsb(device.usbIds) || !serialNumber) return device;
  // By its serial number and never by its name, which another board may have taken.
  return new ReturningPort(device, async (): Promise<Port> => {
    const again = (await listPorts(system)).find((one: ListedPort): boolean => one.serialNumber === serialNumber);
    if (!again) throw new UnpluggedError(path);
    return openDevice(again, system);
  });
}
