/** What to tell a user whose board or interpreter cannot do what was asked. `flash` and `doctor` share it. */
import type { Interpreter } from '../../../boards/index.js';
import { isChipUsb } from '../serial/port.js';
import type { Port } from '../serial/port.js';

const OWN_PORT =
  "Espruino listens only on the chip's own USB port, and this port is a serial adapter. Move the cable to the " +
  'board\'s other socket, often marked "USB". If it has none, run NodeMCU on it.';

const NO_SKETCH =
  'A native board must run a sketch that starts Levee, with its console on this port. Upload one, or give its .bin ' +
  'file to "levee flash" with --image.';

/** For a silent board whose chip is not known. Empty unless the port is known to be an adapter's. */
export function adapterAdvice(port: Port): string {
  return port.usbIds === undefined || isChipUsb(port.usbIds) ? '' : ` On a C3 or S3, ${OWN_PORT}`;
}

/** Espruino builds the original ESP32 on ESP-IDF 3, which the library does not support. Its port to 4 does not work. */
export function espNowAdvice(chip: string | undefined): string {
  const udp = 'Add "--radio udp --wifi SSID" to "levee flash" to use your Wi-Fi network';
  return chip === 'esp32'
    ? `That takes Levee's native library, and no Espruino for the original ESP32 can have it yet. ${udp}, or write ` +
        'NodeMCU with "--board esp32-nodemcu --image FILE".'
    : `${udp}, or write firmware that has Levee's native library with --image.`;
}

/** What a chip's ROM and ESP-IDF print as it starts, which may tell why no prompt follows. */
export class StartLog {
  private hasOwnUsb: boolean = false;
  private isEmpty: boolean = false;
  private isFlashTooSmall: boolean = false;

  hear(line: string): void {
    this.hasOwnUsb ||= /ESP-ROM:esp32[cs]3/.test(line);
    this.isEmpty ||= line.includes('invalid header:');
    this.isFlashTooSmall ||= line.includes('smaller than the size in the binary image header');
  }

  /** For a board that gave no prompt. */
  advice(port: Port, expected: Interpreter): string {
    if (this.isFlashTooSmall)
      return 'Its firmware was made for a larger flash. Write a merged image with --image, which fits it to the board.';
    if (expected === 'native') return NO_SKETCH;
    const isBehindAdapter = expected === 'espruino' && adapterAdvice(port) !== '';
    if (isBehindAdapter && this.hasOwnUsb && !this.isEmpty) return `It is a C3 or S3, where ${OWN_PORT}`;
    return 'Check the port and the cable. A board with no Espruino or NodeMCU needs --image and a merged image of one.';
  }
}
