/** What Arduino, PlatformIO and ESP-IDF each read at the root of a library. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../package-root.js';
import type { Plan } from './request.js';

export const LIBRARY_NAME = 'Levee';
const AUTHOR = 'The Levee authors';

interface Package {
  readonly version: string;
  readonly description: string;
  readonly license: string;
}

function cmakeOf(sources: readonly string[]): string {
  return `# ESP-IDF 5.3 split the component "driver".
if("\${IDF_VERSION_MAJOR}.\${IDF_VERSION_MINOR}" VERSION_LESS "5.3")
  set(drivers driver vfs)
else()
  set(drivers esp_driver_gpio esp_driver_uart esp_driver_usb_serial_jtag vfs)
endif()

idf_component_register(
  SRCS
${sources.map((name: string): string => `    "${name}"\n`).join('')}  INCLUDE_DIRS "src"
  PRIV_REQUIRES esp_event esp_timer esp_wifi mbedtls nvs_flash \${drivers})

# Levee only asks whether Bluetooth is on.
if(CONFIG_BT_ENABLED)
  target_link_libraries(\${COMPONENT_LIB} PRIVATE idf::bt)
endif()
`;
}

/** By name. `sources` are the paths of the files under src/. */
export function manifests({ board, stack, capacity, rogue }: Plan, sources: readonly string[]): Record<string, string> {
  const { version, description, license } = JSON.parse(
    readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8'),
  ) as Package;
  const kind = rogue === undefined ? 'Built' : `A ROGUE (${rogue.attack}), built`;
  const details = `${kind} for ${board.name}, with the stack ${stack} and up to ${capacity} ids.`;
  const forArduino = {
    name: LIBRARY_NAME,
    version,
    author: AUTHOR,
    maintainer: AUTHOR,
    sentence: `${description}.`,
    paragraph: details,
    category: 'Communication',
    url: '',
    architectures: 'esp32',
    includes: 'Levee.h',
  };
  const forPlatformio = {
    name: LIBRARY_NAME,
    version,
    description: `${description}. ${details}`,
    keywords: ['mesh', 'esp-now'],
    license,
    frameworks: ['arduino', 'espidf'],
    platforms: ['espressif32'],
    headers: ['Levee.h', 'levee_mesh.h'],
  };
  return {
    'library.properties': Object.entries(forArduino)
      .map(([key, value]: [string, string]): string => `${key}=${value}\n`)
      .join(''),
    'library.json': `${JSON.stringify(forPlatformio, undefined, 2)}\n`,
    'idf_component.yml': `version: "${version}"
description: ${JSON.stringify(forPlatformio.description)}
license: ${license}
dependencies:
  idf: ">=4.4"
`,
    'CMakeLists.txt': cmakeOf(sources.filter((name: string): boolean => name.endsWith('.c'))),
  };
}
