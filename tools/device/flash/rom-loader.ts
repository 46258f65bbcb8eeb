/** Writes an interpreter through the loader in the chip's ROM. */
import { createHash } from 'node:crypto';
import { ESPLoader, Transport } from 'esptool-js';
import type { FlashSizeValues } from 'esptool-js';
import { InputError } from '../../input-error.js';
import { BAUD_RATE, SilentBoardError, UnpluggedError, pulseReset } from '../serial/port.js';
import type { Port } from '../serial/port.js';
import { printable } from '../serial/printable.js';
import { WebSerialAdapter } from '../serial/web-serial.js';
import { fitToFlash } from './flash-size.js';
import type { InterpreterImage } from './interpreter-image.js';

/** What Espruino's own instructions use. esptool-js falls back if the board cannot keep up. */
const IMAGE_BAUD_RATE = 460_800;

function ignore(): void {}

async function write(
  loader: ESPLoader,
  image: InterpreterImage,
  onProgress: (fraction: number) => void,
): Promise<void> {
  await loader.main();
  const chip = loader.chip.CHIP_NAME.toLowerCase().replace('-', '');
  if (chip !== image.chip) {
    throw new InputError(`this board's chip is ${chip}, not ${image.chip}. Change --board and --image.`);
  }
  const flashSize = (await loader.detectFlashSize()) as FlashSizeValues | undefined;
  await loader.writeFlash({
    fileArray: [flashSize === undefined ? image : fitToFlash(image, loader.flashSizeBytes(flashSize))],
    flashMode: 'keep',
    flashFreq: 'keep',
    flashSize: 'keep',
    eraseAll: false,
    compress: true,
    reportProgress: (_file: number, written: number, total: number): void => onProgress(written / total),
    calculateMD5Hash: (data: Uint8Array): string => createHash('md5').update(data).digest('hex'),
  });
}

/** Verifies the image by the chip's own MD5, and leaves the board starting it. */
export async function writeInterpreter(
  port: Port,
  image: InterpreterImage,
  onProgress: (fraction: number) => void,
): Promise<void> {
  const adapter = new WebSerialAdapter(port);
  const transport = new Transport(adapter);
  // It would print to standard output, even with tracing off.
  transport.trace = ignore;
  const terminal = { clean: ignore, write: ignore, writeLine: ignore };
  const loader = new ESPLoader({ transport, baudrate: IMAGE_BAUD_RATE, romBaudrate: BAUD_RATE, terminal });
  try {
    await write(loader, image, onProgress);
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    if (adapter.lost) throw new UnpluggedError(port.path);
    if (loader.chip === undefined) {
      throw new SilentBoardError(port.path, 'To start its loader, hold its BOOT button, press reset, and try again.');
    }
    const reason = printable((cause as Error).message);
    throw new Error(`the image was not written (${reason}). Try again, with another cable if it recurs.`, { cause });
  } finally {
    await transport.disconnect();
    if (!adapter.lost) {
      await port.setBaudRate(BAUD_RATE);
      await pulseReset(port);
    }
  }
}
