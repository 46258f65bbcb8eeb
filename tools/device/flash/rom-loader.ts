/** Writes an interpreter or a sketch through the loader in the chip's ROM. */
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
import { PARTITIONS_AT, PARTITION_TABLE_BYTES } from './partitions.js';
import { placeSketch } from './sketch-image.js';
import type { Stretch } from './sketch-image.js';

/** What Espruino's own instructions use. esptool-js falls back if the board cannot keep up. */
const IMAGE_BAUD_RATE = 460_800;

const DIGEST_TIMEOUT_MS = 3000;

function ignore(): void {}

function md5(data: Uint8Array): string {
  return createHash('md5').update(data).digest('hex');
}

async function readTable(loader: ESPLoader): Promise<Buffer> {
  const table = Buffer.from(await loader.readFlash(PARTITIONS_AT, PARTITION_TABLE_BYTES));
  // The flasher ends a read with its MD5, which esptool-js leaves unread.
  const digest = Buffer.from(await loader.transport.read(DIGEST_TIMEOUT_MS));
  if (digest.toString('hex') !== md5(table)) throw new Error("the board's partition table was damaged on its way");
  return table;
}

async function write(
  loader: ESPLoader,
  image: InterpreterImage,
  onProgress: (fraction: number) => void,
  isSketch: boolean,
): Promise<void> {
  await loader.main();
  const chip = loader.chip.CHIP_NAME.toLowerCase().replace('-', '');
  if (chip !== image.chip) {
    throw new InputError(`this board's chip is ${chip}, not ${image.chip}. Change --board and --image.`);
  }
  const flashSize = (await loader.detectFlashSize()) as FlashSizeValues | undefined;
  const fitted = flashSize === undefined ? image : fitToFlash(image, loader.flashSizeBytes(flashSize));
  const stretches = isSketch ? await placeSketch(fitted, (): Promise<Buffer> => readTable(loader)) : [fitted];
  const bytesBefore = (index: number): number =>
    stretches.slice(0, index).reduce((sum: number, { data }: Stretch): number => sum + data.length, 0);
  await loader.writeFlash({
    fileArray: stretches,
    flashMode: 'keep',
    flashFreq: 'keep',
    flashSize: 'keep',
    eraseAll: false,
    compress: true,
    reportProgress: (index: number, written: number, total: number): void =>
      onProgress((bytesBefore(index) + (stretches[index].data.length * written) / total) / bytesBefore(Infinity)),
    calculateMD5Hash: md5,
  });
}

/** Verifies the image by the chip's own MD5, and leaves the board starting it. */
export async function writeInterpreter(
  port: Port,
  image: InterpreterImage,
  onProgress: (fraction: number) => void,
  isSketch: boolean = false,
): Promise<void> {
  const adapter = new WebSerialAdapter(port);
  const transport = new Transport(adapter);
  // It would print to standard output, even with tracing off.
  transport.trace = ignore;
  const terminal = { clean: ignore, write: ignore, writeLine: ignore };
  const loader = new ESPLoader({ transport, baudrate: IMAGE_BAUD_RATE, romBaudrate: BAUD_RATE, terminal });
  try {
    await write(loader, image, onProgress, isSketch);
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
