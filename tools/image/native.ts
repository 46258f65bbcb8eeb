/** The files of the library for Arduino, PlatformIO and ESP-IDF. None of them holds a key. */
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { NO_LED } from '../../firmware/shared/build.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { compiledCore } from './compiled.js';
import type { ImageFile } from './layout.js';
import { manifests } from './native-manifests.js';
import type { Plan } from './request.js';

export const PORT_FOLDER = join(PACKAGE_ROOT, 'firmware', 'esp-idf');

/** The C and the sketches at any depth, with a slash between folders in each name. */
export function filesIn(folder: string): ImageFile[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name: string): boolean => /\.(c|cpp|h|ino)$/.test(name) && statSync(join(folder, name)).isFile())
    .sort()
    .map((name: string): ImageFile => ({ name: name.replaceAll(sep, '/'), bytes: readFileSync(join(folder, name)) }));
}

function isExample({ name }: ImageFile): boolean {
  return name.startsWith('examples/');
}

function configOf({ board, ledPin }: Plan): string {
  return `/* Written by "levee build". Pin -1 is no LED. */
#include "sdkconfig.h"

#ifdef CONFIG_IDF_TARGET_${board.chip.toUpperCase()}
#define LEVEE_BOARD "${board.name}"
#define LEVEE_LED_PIN (${ledPin === NO_LED ? -1 : ledPin})
#else
/* Arduino has one copy of a library for all boards. On another chip, the LED's pin may have another use. */
#define LEVEE_BOARD CONFIG_IDF_TARGET "-native"
#define LEVEE_LED_PIN (-1)
#endif
`;
}

/** What goes under src/. */
export function librarySources(plan: Plan): ImageFile[] {
  const port = filesIn(PORT_FOLDER).filter((file: ImageFile): boolean => !isExample(file));
  return [...compiledCore(plan, 'esp-idf'), { name: 'levee_config.h', bytes: Buffer.from(configOf(plan)) }, ...port];
}

/** With their paths in the library's folder. */
export function libraryFiles(plan: Plan): ImageFile[] {
  const sources = librarySources(plan).map(({ name, bytes }: ImageFile): ImageFile => ({ name: `src/${name}`, bytes }));
  const names = sources.map(({ name }: ImageFile): string => name).sort();
  return [
    ...Object.entries(manifests(plan, names)).map(([name, text]: [string, string]): ImageFile => ({
      name,
      bytes: Buffer.from(text),
    })),
    { name: 'LICENSE', bytes: readFileSync(join(PACKAGE_ROOT, 'LICENSE')) },
    ...sources,
    ...filesIn(PORT_FOLDER).filter(isExample),
  ];
}
