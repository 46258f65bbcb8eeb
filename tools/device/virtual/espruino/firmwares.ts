/** The firmware that each virtual board has, from the files in Espruino's boards/ folder. */
import type { Chip } from '../../../../boards/chips.js';

export interface BoardFirmware {
  /** As `process.env.BOARD` gives it. */
  readonly name: string;
  readonly modules: readonly string[];
}

const ALWAYS = 'timer Flash Storage heatshrink net dgram http NetworkJS Wifi neopixel crypto'.split(' ');

const STOCK: Readonly<Record<Chip, BoardFirmware>> = {
  esp32: { name: 'ESP32', modules: [...ALWAYS, 'fs', 'tls', 'TelnetServer'] },
  esp32c3: { name: 'ESP32C3_IDF4', modules: [...ALWAYS, 'fs', 'tls'] },
  esp32s3: { name: 'ESP32S3_IDF4', modules: [...ALWAYS, 'fs', 'tls', 'TelnetServer'] },
};

/** The stock `ESP32` cannot take the native library. This board could, if it did not run out of RAM. */
const CLASSIC_ON_IDF_4: BoardFirmware = { name: 'ESP32_IDF4', modules: ALWAYS };

/** `without` names modules that were left out of its build. Without `levee` it is the firmware that users download. */
export function firmwareOf(chip: Chip, without: readonly string[]): BoardFirmware {
  const { name, modules } = chip === 'esp32' && !without.includes('levee') ? CLASSIC_ON_IDF_4 : STOCK[chip];
  return { name, modules: [...modules, 'levee'].filter((module: string): boolean => !without.includes(module)) };
}
