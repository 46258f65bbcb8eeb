/** Makes an image for NodeMCU's flash code store with its own compiler, which NodeMCU's build leaves in build/luac_cross. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PROGRAM, STORE_IMAGE_FILE } from '../../image/nodemcu-names.js';
import { findProgram } from '../virtual/programs.js';

export interface StoreImage {
  readonly bytes: Uint8Array;
  /** What it takes of the partition, which is nearly twice its own length. */
  readonly installedBytes: number;
  /** The size of a float in the firmware that the compiler was built with. */
  readonly floatBytes: number;
}

/** Lua 5.3, NodeMCU's format for an image, Lua's check bytes, and 4 bytes for an int, an instruction and an integer. */
const IMAGE_HEAD = Buffer.from('1b4c7561530b19930d0a1a0a040404', 'hex');
const INSTALLED_FILE = 'installed';
/** Any address will do, since only the length of the result is used. */
const FLASH_ADDRESS = '0x3f400000';
const COMPILER_TIMEOUT_MS = 30_000;

export function findCompiler(): string | undefined {
  return findProgram('nodemcu_lua') ?? findProgram('luac.cross');
}

/** Gives the image, or else why there is none, as the end of a sentence about the compiler. */
export function makeStoreImage(compiler: string, program: Uint8Array): StoreImage | string {
  const folder = mkdtempSync(join(tmpdir(), 'levee-'));
  const makes = (name: string, ...parameters: string[]): boolean =>
    spawnSync(compiler, ['-o', name, ...parameters], { cwd: folder, stdio: 'ignore', timeout: COMPILER_TIMEOUT_MS })
      .status === 0 && existsSync(join(folder, name));
  try {
    writeFileSync(join(folder, `${PROGRAM}.lua`), program);
    if (!makes(STORE_IMAGE_FILE, '-f', '-s', `${PROGRAM}.lua`)) return 'made no image of the program';
    const bytes = readFileSync(join(folder, STORE_IMAGE_FILE));
    if (!bytes.subarray(0, IMAGE_HEAD.length).equals(IMAGE_HEAD)) return 'is not for Lua 5.3 with 32-bit integers';
    // This installs the image as a board would, in a store of 256 KB.
    if (!makes(INSTALLED_FILE, '-a', FLASH_ADDRESS, '-F', STORE_IMAGE_FILE))
      return 'could not lay the image out, as happens when it takes more than 256 KB';
    return { bytes, installedBytes: statSync(join(folder, INSTALLED_FILE)).size, floatBytes: bytes[IMAGE_HEAD.length] };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
