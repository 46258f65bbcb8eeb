/** Each chip's GPIOs, from ESP-IDF's `soc_caps.h`, `uart_pins.h` and GPIO guide. */
import type { Chip } from './chips.js';

/** Why a GPIO cannot drive an LED. Driving a pin of the flash stops the chip, and one of the console cuts it off. */
export type PinRole = 'absent' | 'input' | 'flash' | 'usb' | 'console';

interface Pins {
  readonly count: number;
  readonly roles: Readonly<Partial<Record<PinRole, readonly number[]>>>;
  /** Where most boards have a plain LED, if they agree. */
  readonly led?: number;
}

/**
 * Espruino's board files name GPIO 2 as `LED1` on all three chips. But Espressif's C3 and S3 boards have only an
 * addressable LED, which a steady level does not light, and other makers' boards differ.
 * Pins that only some modules give to their memory are left to the user: docs/console.md names them.
 */
const PINS: Readonly<Record<Chip, Pins>> = {
  esp32: {
    count: 40,
    roles: {
      // Only the PICO-V3 package has GPIO 20.
      absent: [20, 24, 28, 29, 30, 31],
      input: [34, 35, 36, 37, 38, 39],
      flash: [6, 7, 8, 9, 10, 11],
      console: [1, 3],
    },
    led: 2,
  },
  // GPIO 11 powers the flash.
  esp32c3: { count: 22, roles: { flash: [11, 12, 13, 14, 15, 16, 17], usb: [18, 19], console: [20, 21] } },
  esp32s3: {
    count: 49,
    roles: { absent: [22, 23, 24, 25], flash: [26, 27, 28, 29, 30, 31, 32], usb: [19, 20], console: [43, 44] },
  },
};

/** Undefined for a pin that is free to be an output. */
export function roleOf(chip: Chip, pin: number): PinRole | undefined {
  const { count, roles } = PINS[chip];
  if (pin >= count) return 'absent';
  return (Object.keys(roles) as PinRole[]).find((role: PinRole): boolean => roles[role]!.includes(pin));
}

export function gpiosOf(chip: Chip): number[] {
  return [...Array(PINS[chip].count).keys()].filter((pin: number): boolean => roleOf(chip, pin) !== 'absent');
}

export function freeOutputs(chip: Chip): number[] {
  return gpiosOf(chip).filter((pin: number): boolean => roleOf(chip, pin) === undefined);
}

export function usualLedPin(chip: Chip): number | undefined {
  return PINS[chip].led;
}
