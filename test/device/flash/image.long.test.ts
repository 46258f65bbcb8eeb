import { createHash, randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadInterpreterImage } from '../../../tools/device/flash/interpreter-image.js';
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
