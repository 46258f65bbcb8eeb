/**
 * The name of the sources from which this Levee makes Espruino's native library. A board's firmware is built apart from
 * its program, and only this shows that the two belong together. It needs no compiler, so `levee doctor` can have it.
 */
import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { COMPILED_SIZES } from '../../boards/tables.js';
import { RADIO_PRESETS } from '../../src/sim/presets.js';
import { PACKAGE_ROOT } from '../package-root.js';

export const LIBRARY_FOLDER = 'firmware/espruino/native';
/** What the library shares with that of a native board. */
export const SHARED_FILES: readonly string[] = ['levee_espnow', 'levee_port_radio', 'levee_ring', 'levee_sha_engine']
  .flatMap((name: string): string[] => [`${name}.c`, `${name}.h`])
  .map((name: string): string => `firmware/esp-idf/${name}`);

const CORE_FOLDERS = ['src/core', 'src/platform', 'firmware/compiled', 'firmware/shared'];
const CORE_FILES = ['src/api/names.ts', 'firmware/espruino/serial-limits.ts', 'tools/image/compiled.ts'];
/** It guards against a mistake and not an attacker, and has to fit a console's line. */
const DIGEST_DIGITS = 12;

let digest: string | undefined;

function sourcesIn(folder: string): string[] {
  return readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name: string): boolean => /\.(ts|c|h)$/.test(name))
    .map((name: string): string => `${folder}/${name.replaceAll(sep, '/')}`);
}

export function libraryDigest(): string {
  if (digest !== undefined) return digest;
  const hash = createHash('sha256').update(JSON.stringify([COMPILED_SIZES, RADIO_PRESETS.espnow]));
  const paths = [...[LIBRARY_FOLDER, ...CORE_FOLDERS].flatMap(sourcesIn), ...CORE_FILES, ...SHARED_FILES];
  // Git on Windows may have changed the ends of lines.
  for (const path of paths.sort())
    hash.update(`${path}\0${readFileSync(join(PACKAGE_ROOT, path), 'utf8').replaceAll('\r\n', '\n')}`);
  return (digest = hash.digest('hex').slice(0, DIGEST_DIGITS));
}
