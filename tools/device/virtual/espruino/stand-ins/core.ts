import type { CoreFunctions } from '../../../../../firmware/espruino/native/core-module.js';
import type { RadioFunctions } from '../../../../../firmware/espruino/native/radio-module.js';
import type { Module } from './scope.js';

/** The library as Espruino for Linux has it, with linux/jswrap_levee_air.c in the place of the chip. */
interface LinuxLibrary extends CoreFunctions {
  readonly airJoin: (driver: RadioFunctions) => void;
  readonly airFrame: (source: Uint8Array, frame: Uint8Array, length: number) => void;
  readonly airResult: (acknowledged: boolean) => void;
}

/** The real library's compiled core, on the air through `driver`. */
export function linkedCore(library: LinuxLibrary, driver: RadioFunctions, frameBytes: number): Module {
  const members: Module = {};
  'Digest Capacity Listen Stop Turn Input Post Ticket Report'.split(' ').forEach(function (name: string): void {
    members['core' + name] = (library as unknown as Module)['core' + name];
  });
  members.coreStart = function (host: Parameters<CoreFunctions['coreStart']>[0]): number {
    const frame = new Uint8Array(frameBytes);
    const source = new Uint8Array(6);
    library.airJoin(driver);
    driver.radioListen(
      frame,
      source,
      (length: number): void => library.airFrame(source, frame, length),
      library.airResult,
    );
    return library.coreStart(host);
  };
  return members;
}
