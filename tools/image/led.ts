/** `--led` of `levee build` and `levee flash`. */
import { freeOutputs, roleOf, usualLedPin } from '../../boards/pins.js';
import type { PinRole } from '../../boards/pins.js';
import type { Chip } from '../../boards/chips.js';
import { NO_LED } from '../../firmware/shared/build.js';
import { InputError, quote } from '../input-error.js';

const REASONS: Readonly<Record<PinRole, string>> = {
  absent: 'does not exist',
  input: 'is an input only',
  flash: 'is wired to the flash memory',
  usb: 'is wired to the USB port',
  console: 'carries the serial console',
};

/** Rising numbers, with each run of three or more written as "4 to 9". */
function listOf(pins: readonly number[]): string {
  const runs: number[][] = [];
  for (const pin of pins) {
    if (runs.at(-1)?.at(-1) === pin - 1) runs.at(-1)!.push(pin);
    else runs.push([pin]);
  }
  return runs
    .map((run: number[]): string => (run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.join(', ')))
    .join(', ');
}

/** A GPIO's number, or `NO_LED`. */
export function readLedPin(typed: string | undefined, chip: Chip): number {
  if (typed === undefined) return usualLedPin(chip) ?? NO_LED;
  if (typed === 'none') return NO_LED;
  const fix = `Give "none", or the number of a free GPIO: ${listOf(freeOutputs(chip))}.`;
  if (!/^\d{1,3}$/.test(typed)) throw new InputError(`--led is ${quote(typed)}. ${fix}`);
  const pin = Number(typed);
  const role = roleOf(chip, pin);
  if (role !== undefined) throw new InputError(`--led: on an ${chip}, GPIO ${pin} ${REASONS[role]}. ${fix}`);
  return pin;
}
