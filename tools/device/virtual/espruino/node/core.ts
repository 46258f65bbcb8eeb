/** Stands in for the C round the compiled core in the native library. The core itself runs from its TypeScript. */
import { compileFunction } from 'node:vm';
import type { CoreFunctions, CoreHost } from '../../../../../firmware/espruino/native/core-module.js';
import type { RadioFunctions } from '../../../../../firmware/espruino/native/radio-module.js';
import type { Deliver, Notify } from '../../../../../firmware/shared/firmware.js';
import { NONE } from '../../../../../src/core/node-id.js';
import { SendResult } from '../../../../../src/core/outcomes.js';
import { ADDRESS_BYTES } from '../../../../../src/platform/contract.js';
import { ESP_NOW_FRAME_BYTES } from '../../contract.js';
import type { Core as RelayCore } from '../../native/node/core.js';
import { sha256Functions } from '../../native/node/sha256.js';
import type { NodeCore } from '../script.js';
import { bytesOf } from './bytes.js';
import type { Storage } from './storage.js';

/** With what an application needs. */
interface Core extends RelayCore {
  leveeCoreId(): number;
  leveeCorePost(to: number, text: string, options: number): SendResult;
  leveeCoreTicket(): number;
  leveeCoreReport(event: string, text: string): void;
}

type Port = Record<string, unknown>;

function radioPort(radio: RadioFunctions, enter: (task: (core: Core) => void) => void): Port {
  const [frame, source] = [new Uint8Array(ESP_NOW_FRAME_BYTES), new Uint8Array(ADDRESS_BYTES)];
  let heardBytes = 0;
  const onFrame = (length: number): void => {
    heardBytes = length;
    enter((core: Core): void => core.leveeCoreReceive());
  };
  radio.radioListen(frame, source, onFrame, (acknowledged: boolean): void =>
    enter((core: Core): void => core.leveeCoreSendResult(acknowledged)),
  );
  return {
    leveePortRadioTake(sourceInto: Uint8Array, frameInto: Uint8Array): number {
      sourceInto.set(source);
      frameInto.set(frame.subarray(0, heardBytes));
      return heardBytes;
    },
    leveePortRandom: radio.randomBelow,
    leveePortRadioStart: radio.radioStart,
    leveePortRadioStop: radio.radioStop,
    leveePortRadioRestart: radio.radioRestart,
    leveePortRadioSend: (address: Uint8Array, frame: Uint8Array): number =>
      radio.radioSend(address, 0, frame, frame.length),
    leveePortRadioAddPeer: (address: Uint8Array): boolean => radio.radioAddPeer(address, 0),
    leveePortRadioRemovePeer: (address: Uint8Array): void => radio.radioRemovePeer(address, 0),
  };
}

function filePort(storage: Storage): Port {
  return {
    leveePortReadFile(name: string, into: Uint8Array): number {
      const content = bytesOf(storage.read(name) ?? '');
      if (content.length <= into.length) into.set(content);
      return content.length;
    },
    leveePortWriteFile(name: string, content: Uint8Array): boolean {
      try {
        return storage.write(name, content);
      } catch {
        return false;
      }
    },
  };
}

export function coreFunctions(
  { code, digest, capacity }: NodeCore,
  radio: RadioFunctions,
  storage: Storage,
): CoreFunctions {
  let running: { readonly core: Core; readonly host: CoreHost } | undefined;
  let application: { readonly deliver: Deliver; readonly notify: Notify } | undefined;
  let depth = 0;

  /** Calls the core if it runs, and then sets its timer. A call that has a `name` may not come from inside another. */
  function enter<Result>(task: (core: Core) => Result, name?: string): Result | undefined {
    if (running === undefined) return undefined;
    if (name !== undefined && depth > 0)
      throw new Error(`levee.${name}: it cannot be called from a handler of the mesh`);
    depth++;
    try {
      return task(running.core);
    } finally {
      if (--depth === 0) running?.host.setTimer(running.core.leveeCoreIdleMs());
    }
  }

  function hostPort(host: CoreHost): Port {
    let isLedOn: boolean | undefined;
    return {
      leveePortNowMs: (): number => performance.now() | 0,
      leveePortPrint: host.print,
      leveePortSetLed: (on: boolean): void => (on === isLedOn ? undefined : host.setLed((isLedOn = on))),
      leveePortFreeBytes: host.freeBytes,
      leveePortBoard: (): string => host.board,
      leveePortProblem: (): string => host.problem,
      leveePortExit: host.exit,
      leveePortRestart: host.restart,
      leveePortDeliver: (from: number, text: string, how: number): boolean =>
        application?.deliver(from, text, how) ?? true,
      leveePortNotify: (event: number, subject: number, value: number): void =>
        application?.notify(event, subject, value),
    };
  }

  function coreStop(): void {
    if (running !== undefined) radio.radioStop();
    running = application = undefined;
  }

  function coreStart(host: CoreHost): number {
    enter(coreStop, 'coreStart');
    const port = { ...sha256Functions(), ...radioPort(radio, enter), ...filePort(storage), ...hostPort(host) };
    const start = compileFunction(code, Object.keys(port)) as (...functions: unknown[]) => Core;
    running = { core: start(...Object.values(port)), host };
    return enter((core: Core): number => core.leveeCoreId()) ?? NONE;
  }

  return {
    coreDigest: (): string => digest,
    coreCapacity: (): number => capacity,
    coreStart,
    coreListen: (deliver: Deliver, notify: Notify): void => void (application = { deliver, notify }),
    coreStop,
    coreTurn: (): void => enter((core: Core): void => core.leveeCoreTick(), 'coreTurn'),
    coreInput: (piece: string): void => enter((core: Core): void => core.leveeCoreInput(piece), 'coreInput'),
    corePost: (to: number, text: string, options: number): SendResult =>
      enter((core: Core): SendResult => core.leveeCorePost(to, text, options)) ?? SendResult.Full,
    coreTicket: (): number => running?.core.leveeCoreTicket() ?? 0,
    coreReport: (event: string, text: string): void => enter((core: Core): void => core.leveeCoreReport(event, text)),
  };
}
