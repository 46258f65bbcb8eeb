import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadInterpreterImage } from '../../../tools/device/flash/interpreter-image.js';
import type { InterpreterImage } from '../../../tools/device/flash/interpreter-image.js';
import { writeInterpreter } from '../../../tools/device/flash/rom-loader.js';
import { scratchFolder } from '../../support/scratch.js';
import { CHIP_IDS, RomStandIn } from './rom-stand-in.js';

type Chip = keyof typeof CHIP_IDS;

/** Random bytes, with an image of one segment and its digest, and a table whose partition ends at 4 MB. */
function imageFile(chip: Chip, headerAt: number, tableAt?: number, bytes = 0x12000, headerMegabytes = 4) {
  const data = randomBytes(bytes).fill(0xff, 0, headerAt).fill(0, 0x7000, 0x7002).fill(0, 0x8000, 0x8002);
  data.set([0xe9, 1, 2, (Math.log2(headerMegabytes) << 4) | 0xf], headerAt);
  data.writeUInt16LE(CHIP_IDS[chip], headerAt + 12);
  data[headerAt + 23] = 1;
  data.writeUInt32LE(96, headerAt + 28);
  // The headers, the segment and a checksum's byte, rounded up to 16.
  const end = headerAt + 144;
  createHash('sha256').update(data.subarray(headerAt, end)).digest().copy(data, end);
  if (tableAt !== undefined) {
    data.fill(0xff, tableAt, tableAt + 0xc00).writeUInt16BE(0xaa50, tableAt);
    data.writeUInt32LE(0x320000, tableAt + 4);
    data.writeUInt32LE(0xe0000, tableAt + 8);
  }
  return join(scratchFolder({ 'image.bin': data }), 'image.bin');
}

/** Type and subtype, start and length. Arduino's default scheme, with the program moved on to show who reads the table. */
const [NVS, OTA_CHOICE, FIRST_OTA] = [
  [0x0102, 0x9000, 0x5000],
  [0x0100, 0xe000, 0x2000],
  [0x0010, 0x20000, 0x14000],
];

function tableOf(...partitions: number[][]) {
  const table = Buffer.alloc(0xc00, 0xff);
  for (const [index, [kind, start, length]] of partitions.entries()) {
    table.writeUInt32BE(0xaa500000 + kind, 32 * index);
    table.writeUInt32LE(start, 32 * index + 4);
    table.writeUInt32LE(length, 32 * index + 8);
  }
  return table;
}

describe("a sketch's image", () => {
  const write = (board: RomStandIn, image: InterpreterImage) =>
    writeInterpreter(board.port, image, () => undefined, true);
  const tableless = (bytes?: number) => loadInterpreterImage(imageFile('esp32c3', 0, undefined, bytes), 'esp32c3');
  const alone = (bytes?: number) => {
    const image = tableless(bytes);
    image.data.set([0x32, 0x54, 0xcd, 0xab], 32);
    return image;
  };
  const merged = (...partitions: number[][]) => {
    const image = loadInterpreterImage(imageFile('esp32c3', 0, 0x8000), 'esp32c3');
    image.data.fill(0xff, 0x8000, 0xe000).set(tableOf(...partitions), 0x8000);
    return image;
  };
  /** With data in NVS, and an update's choice of partition. */
  const usedBoard = (...partitions: number[][]) => {
    const board = new RomStandIn('esp32c3');
    board.flash.fill(0x5a, 0x9000, 0x10000).set(tableOf(...partitions), 0x8000);
    return board;
  };
  const holds = ({ flash }: RomStandIn, [, start, length]: number[], byte: number) =>
    flash.subarray(start, start + length).every((one) => one === byte);

  test('when merged, is written round NVS unless it has data for it', async () => {
    const [board, image] = [usedBoard(), merged(NVS, OTA_CHOICE, FIRST_OTA)];
    await write(board, image);
    expect(holds(board, NVS, 0x5a)).toBe(true);
    expect(Buffer.from(board.flash).fill(0xff, 0x9000, 0xe000).indexOf(image.data)).toBe(0);
    image.data[0x9000] = 0;
    await write(board, image);
    expect(board.flash.indexOf(image.data)).toBe(0);
  });

  test("by itself, goes where the board's table says and is the one that starts", async () => {
    const [board, image] = [usedBoard(NVS, OTA_CHOICE, FIRST_OTA), alone()];
    await write(board, image);
    expect(board.flash.indexOf(image.data)).toBe(0x20000);
    expect([holds(board, NVS, 0x5a), holds(board, OTA_CHOICE, 0xff)]).toEqual([true, true]);
  });

  test.each([
    ['is neither a sketch alone nor merged', [NVS, FIRST_OTA], tableless],
    ['has no NVS partition', [], () => merged(FIRST_OTA)],
    ['has no partitions for it and for NVS', [], alone],
    ['has no partitions for it and for NVS', [FIRST_OTA], alone],
    ["the board's partition for it has 81,920", [NVS, FIRST_OTA], () => alone(0x14001)],
  ])('is refused with "%s"', async (words, partitions, image) => {
    const board = usedBoard(...partitions);
    const before = Buffer.from(board.flash);
    await expect(write(board, image())).rejects.toThrow(words);
    expect(board.flash.equals(before)).toBe(true);
  });
});

describe("an interpreter's image", () => {
  test.each<[string, Chip, number, number | undefined, number]>([
    ['merged from 0', 'esp32', 0x1000, 0x8000, 0],
    ['merged from its boot loader', 'esp32', 0, 0x7000, 0x1000],
    ['merged', 'esp32c3', 0, 0x8000, 0],
    ['the program alone', 'esp32s3', 0, undefined, 0x10000],
  ])('%s, is written to an %s', async (_kind, chip, headerAt, tableAt, address) => {
    const image = loadInterpreterImage(imageFile(chip, headerAt, tableAt), chip);
    const board = new RomStandIn(chip);
    const progress: number[] = [];
    await writeInterpreter(board.port, image, (fraction) => progress.push(fraction));
    expect(board.flash.indexOf(image.data)).toBe(address);
    expect([progress[0], progress.at(-1), progress.length > 2]).toEqual([0, 1, true]);
    expect([board.mode, board.port.baudRate]).toEqual(['program', 115_200]);
  });

  test.each<[Chip, number, number, number, number]>([
    ['esp32s3', 8, 4, 0, 0x8000],
    ['esp32', 8, 4, 0x1000, 0x8000],
    ['esp32', 16, 8, 0, 0x7000],
    ['esp32c3', 2, 4, 0, 0x8000],
  ])('for an %s with %i MB starts on a board with %i', async (chip, made, has, headerAt, tableAt) => {
    const board = new RomStandIn(chip, has);
    const image = loadInterpreterImage(imageFile(chip, headerAt, tableAt, undefined, made), chip);
    await writeInterpreter(board.port, image, () => undefined);
    expect([board.mode, board.bootFault]).toEqual(['program', undefined]);
    expect(board.flash[image.address + headerAt + 3]).toBe((Math.log2(has) << 4) | 0xf);
  });

  test('is not written to a flash that its partitions do not fit, unless the size cannot be told', async () => {
    const board = new RomStandIn('esp32c3', 2);
    const image = loadInterpreterImage(imageFile('esp32c3', 0, 0x8000), 'esp32c3');
    const write = () => writeInterpreter(board.port, image, () => undefined);
    await expect(write()).rejects.toThrow('this image needs 4 MB of flash, and the board has 2 MB');
    expect(board.flash.every((byte) => byte === 0xff)).toBe(true);
    board.hidesSize = true;
    await write();
    expect(board.flash.indexOf(image.data)).toBe(0);
  });

  test('is refused if it is for another chip, or is no interpreter', () => {
    expect(() => loadInterpreterImage(imageFile('esp32c3', 0), 'esp32')).toThrow('is for esp32c3, not esp32');
    expect(() => loadInterpreterImage(imageFile('esp32', 0, 0x8000), 'esp32')).toThrow('Merge it again');
    expect(() => loadInterpreterImage(imageFile('esp32', 0, undefined, 0x9000), 'esp32')).toThrow('not an interpreter');
    expect(() => loadInterpreterImage(imageFile('esp32', 8), 'esp32')).toThrow('not an interpreter');
    expect(() => loadInterpreterImage(scratchFolder(), 'esp32')).toThrow('it is not a file');
  });

  const writeTo = (board: RomStandIn) =>
    writeInterpreter(board.port, loadInterpreterImage(imageFile('esp32', 0), 'esp32'), () => undefined);

  test('is not written to a board with another chip', async () => {
    const board = new RomStandIn('esp32c3');
    await expect(writeTo(board)).rejects.toThrow("this board's chip is esp32c3");
    expect([board.flash.every((byte) => byte === 0xff), board.mode]).toEqual([true, 'program']);
  });

  test('fails if the flash does not hold it afterwards', async () => {
    const board = new RomStandIn('esp32');
    board.stuckAt = 0x11111;
    await expect(writeTo(board)).rejects.toThrow('MD5 of file does not match');
  });

  test('fails when the cable is pulled', async () => {
    const board = new RomStandIn('esp32');
    board.onBlock = () => board.port.unplug();
    await expect(writeTo(board)).rejects.toThrow('is gone');
  });
});
