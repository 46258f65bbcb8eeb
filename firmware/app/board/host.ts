/** Joins an application to the firmware. */
import type { App, Data, InputPin, OutputPin } from '../../../src/api/contract.js';
import { deliverMessage, newRunner, notifyApp, startApp } from '../../../src/api/mesh.js';
import type { AppHost } from '../../../src/api/mesh.js';
import { bytesOfText, textOfBytes } from '../globals/typed-array.js';
import { rangeError } from '../language/errors.js';
import { guard, runJobs } from './guard.js';
import { schedule, startClock, uptimeMs } from './timers.js';

/** A member is built in only if the application names it. So one that reads no `bytes` holds no typed arrays. */
export class JsPayload {
  get bytes(): unknown {
    return bytesOfText(this as unknown as string);
  }

  get refuse(): boolean {
    return true;
  }
}

function pinNumber(pin: unknown): number {
  if (typeof pin === 'number' && pin >= 0 && pin === (pin | 0)) return pin | 0;
  throw rangeError('A pin is the number of a GPIO');
}

function openOutput(pin: number): OutputPin {
  const write = fromFirmware(leveeOutput(pinNumber(pin)));
  return { write: (high: boolean): void => write(isTruthy(high)) };
}

function openInput(pin: number): InputPin {
  return { read: fromFirmware(leveeInput(pinNumber(pin))) };
}

/** `load` runs the application's files, and returns its default export. A waiting board runs none of it. */
export function runOnBoard(load: () => App): void {
  const host: AppHost<string> = {
    post: (to: number, data: Data, options: number): number =>
      leveePost(to, typeof data === 'string' ? data : textOfBytes(data), options),
    ticket: (): number => leveeTicket(),
    textOf: (payload: string): string => payload,
    bytesOf: (payload: string): ArrayLike<number> => builtIn('Payload', 'bytes', payload) as ArrayLike<number>,
    schedule,
    uptimeMs,
    output: openOutput,
    input: openInput,
    guard,
  };
  const runner = newRunner(host);
  const id = leveeAttach(
    toFirmware((from: number, text: string, how: number): boolean => {
      // The firmware's own calls fill half of a board's stack, so only a handler that may refuse is run on top of them.
      if (builtIn('Payload', 'refuse', text) === undefined) {
        schedule(0, false, (): void => void deliverMessage(runner, from, text, how));
        return true;
      }
      const isWanted = deliverMessage(runner, from, text, how);
      runJobs();
      return isWanted;
    }),
    toFirmware((event: number, subject: number, value: number): void => notifyApp(runner, event, subject, value)),
  );
  if (id < 0) return;
  startClock();
  guard((): unknown => startApp(runner, load(), id));
  runJobs();
}
