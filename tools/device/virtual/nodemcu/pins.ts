/** NodeMCU's `gpio`, with its wires on the link to the air. */
import type { Chip } from '../../../../boards/index.js';
import { roleOf } from '../../../../boards/pins.js';
import type { ToAir } from '../contract.js';
import { integerArgument, LuaError, tableArgument } from './lua.js';
import type { Table, Value } from './lua.js';

/** The bits of a pin's direction. */
const IN = 1;
const OUT = 2;

export class Pins {
  private readonly directions = new Map<number, number>();
  /** What was last written to each pin. It reaches the wire only while the pin is an output. */
  private readonly written = new Map<number, boolean>();
  private readonly driven = new Map<number, boolean>();
  private readonly held = new Map<number, boolean>();

  constructor(
    private readonly chip: Chip,
    private readonly post: (message: ToAir) => void,
  ) {}

  hold(pin: number, high: boolean): void {
    this.held.set(pin, high);
  }

  gpioModule(): Table {
    return {
      IN,
      OUT,
      IN_OUT: IN | OUT,
      PULL_UP: 1,
      config: (settings: Value): void => {
        const { gpio, dir } = tableArgument(settings);
        const direction = integerArgument(dir);
        const pin = this.pinArgument(gpio, direction);
        this.directions.set(pin, direction);
        this.drive(pin);
      },
      read: (value: Value): number => {
        const pin = this.pinArgument(value, IN);
        // ESP-IDF reads 0 from a pin that is not set up as an input.
        return this.has(pin, IN) && (this.driven.get(pin) ?? this.held.get(pin) ?? true) ? 1 : 0;
      },
      write: (value: Value, level: Value): void => {
        const pin = this.pinArgument(value, OUT);
        this.written.set(pin, integerArgument(level) !== 0);
        this.drive(pin);
      },
    };
  }

  private has(pin: number, direction: number): boolean {
    return ((this.directions.get(pin) ?? 0) & direction) !== 0;
  }

  private drive(pin: number): void {
    const high = this.written.get(pin) ?? false;
    if (!this.has(pin, OUT)) this.driven.delete(pin);
    else if (this.driven.get(pin) !== high) {
      this.driven.set(pin, high);
      this.post({ type: 'drive', pin, high });
    }
  }

  private pinArgument(value: Value, direction: number): number {
    const pin = integerArgument(value);
    const role = pin < 0 ? 'absent' : roleOf(this.chip, pin);
    if (role !== 'absent' && (role !== 'input' || (direction & OUT) === 0)) return pin;
    throw new LuaError('invalid argument');
  }
}
