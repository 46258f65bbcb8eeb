/** The compiled core of a build: the entry that joins a stack and a profile to a port, and the C files made from it. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LINE_BYTES } from '../../firmware/shared/protocol.js';
import { MESSAGE_BYTES } from '../../src/core/limits.js';
import { STACKS } from '../../src/core/stacks/index.js';
import { RADIO_PRESETS } from '../../src/sim/presets.js';
import { compileToC } from '../compiler/core/c/compile.js';
import type { CompiledC } from '../compiler/core/c/compile.js';
import { PACKAGE_ROOT } from '../package-root.js';
import { cached } from './cache.js';
import { libraryDigest } from './espruino-digest.js';
import type { ImageFile } from './layout.js';
import type { Plan } from './request.js';
import { rogueSource } from './rogue.js';
import { own, withSources } from './sources.js';

export type PortName = 'esp-idf' | 'espruino';

const SHA256_FILES = ['levee_sha256.c', 'levee_sha256.h'];
/** Room for an answer or a greeting, beside the longest strings. */
const SPARE_TEXT_BYTES = 512;

/** The room for strings: a line and the message in it, and on Espruino also the pieces of the line before that. */
function textBytesFor(port: PortName): number {
  return (port === 'espruino' ? 3 : 1) * LINE_BYTES + MESSAGE_BYTES + SPARE_TEXT_BYTES;
}

/** The TypeScript that is compiled. It also runs on Node, with the port's functions as globals. */
export function compiledEntry(plan: Plan, port: PortName): string {
  const { board, stack, capacity } = plan;
  const rogue = plan.rogue && rogueSource(plan, plan.rogue);
  // A native board tells its capacity on its set-up console.
  const library = port === 'espruino' ? ` library=${libraryDigest()} most=${capacity}` : '';
  const profile = Object.entries({
    ...board.tables,
    ...RADIO_PRESETS.espnow,
    capacity: 'device.capacityFor(MOST_CAPACITY)',
  });
  return `
    import type { Host } from ${own('src/platform/contract')};
    import { ${STACKS[stack].name} as create } from ${own(`src/core/stacks/${stack}`)};
    import { OptionalBench } from ${own('firmware/compiled/bench')};
    import { PortDevice } from ${own('firmware/compiled/device')};
    import { setBoard } from ${own('firmware/compiled/running')};
    import { CompiledFirmware } from ${own('firmware/compiled/firmware')};
    import { CompiledKeyring } from ${own('firmware/compiled/keyring')};
    import { pieceBytesOn } from ${own('firmware/espruino/serial-limits')};
    import { SetupConsole } from ${own('firmware/esp-idf/setup')};
    import { BenchHost } from ${own('firmware/shared/bench')};
    import { boundedText } from ${own('firmware/shared/bounded-text')};
    import { NO_LED } from ${own('firmware/shared/build')};
    import type { CommonFirmware as Firmware } from ${own('firmware/shared/common-firmware')};
    import { BENCH_FILE } from ${own('firmware/shared/identity')};
    export * from ${own('firmware/compiled/exports')};
    ${rogue?.source ?? ''}
    export const MOST_CAPACITY = ${capacity};
    const keyring = new CompiledKeyring(MOST_CAPACITY);
    const device = new PortDevice(keyring.store);
    const isBench = leveePortReadFile(BENCH_FILE, keyring.store) > 0;
    class ThisBuild {
      readonly board = boundedText(leveePortBoard(), 32);
      readonly stack = '${stack}';
      readonly radio = 'espnow';
      readonly ledPin = NO_LED;
      readonly profile = { ${profile.map((field: [string, unknown]): string => field.join(': ')).join(', ')} };
      readonly moreFields = ' core=compiled${library}${rogue?.fields ?? ''}';
      readonly bench = new OptionalBench(isBench);
      ${rogue ? 'extension!: RogueConsole;' : 'readonly extension = undefined;'}
      ${port === 'esp-idf' ? 'setup!: SetupConsole;' : 'readonly setup = undefined;'}
      createNode(id: number, boardHost: Host, nowMs: number, firmware: Firmware) {
        const host = new BenchHost(boardHost, this.bench);
        ${rogue ? `return createRogue(this, id, host, nowMs, firmware);` : `return create(id, this.profile, host, nowMs);`}
      }
    }
    const build = new ThisBuild();
    const firmware = new CompiledFirmware(build, device, keyring, MOST_CAPACITY);
    ${port === 'espruino' ? 'firmware.console.pieceBytes = pieceBytesOn(build.board);' : ''}
    ${port === 'esp-idf' ? 'build.setup = new SetupConsole(firmware, MOST_CAPACITY);' : ''}
    setBoard(firmware);
    firmware.start();
    /** Takes bytes from the serial port, in pieces of any size. */
    export function leveeCoreInput(piece: string): void {
      firmware.console.input(piece);
    }`;
}

/** levee_core.c, its header, and the SHA-256 that every port uses. None holds a key. */
export function compiledCore(plan: Plan, port: PortName): ImageFile[] {
  const sources = { 'levee-entry.ts': compiledEntry(plan, port) };
  const textBytes = textBytesFor(port);
  const { source, header } = cached({ sources, textBytes }, (): CompiledC =>
    withSources(sources, (folder: string): CompiledC => compileToC(join(folder, 'levee-entry.ts'), textBytes)),
  );
  const copied = SHA256_FILES.map((name: string): ImageFile => ({
    name,
    bytes: readFileSync(join(PACKAGE_ROOT, 'firmware', 'compiled', name)),
  }));
  return [
    { name: 'levee_core.c', bytes: Buffer.from(source) },
    { name: 'levee_core.h', bytes: Buffer.from(header) },
    ...copied,
  ];
}
