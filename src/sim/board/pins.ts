/** The ESP32-S3 has the most. Which of them a given board brings out is not modelled. */
const LAST_PIN = 48;

function known(pin: number): number {
  if (Number.isInteger(pin) && pin >= 0 && pin <= LAST_PIN) return pin;
  throw new RangeError(`There is no pin ${pin}. GPIO numbers run from 0 to ${LAST_PIN} at most.`);
}

/** A board's GPIOs: the levels that its application drives, and those that the world outside holds. */
export class Pins {
  private readonly driven = new Map<number, boolean>();
  private readonly held = new Map<number, boolean>();

  drive(pin: number, high: boolean): void {
    this.driven.set(known(pin), Boolean(high));
  }

  /** The application has stopped. */
  release(): void {
    this.driven.clear();
  }

  hold(pin: number, high: boolean): void {
    this.held.set(known(pin), Boolean(high));
  }

  output(pin: number): boolean | undefined {
    return this.driven.get(known(pin));
  }

  /** A pin that nothing holds is pulled up. */
  input(pin: number): boolean {
    return this.held.get(known(pin)) ?? true;
  }
}
