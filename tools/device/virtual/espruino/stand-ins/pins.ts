import type { FromAir } from '../../contract.js';
import type { Facts, Link, Module, Scope } from './scope.js';

/** Gives the interpreter the chip's pins and no others, wired to the link. Pulses, watches and analogue levels are not. */
export function pins(scope: Scope, link: Link, facts: Facts): void {
  const modes: Record<number, string> = {};
  const written: Record<number, boolean> = {};
  const driven: Record<number, boolean | undefined> = {};
  const held: Record<number, boolean> = {};
  facts.lowPins.forEach((gpio: number): unknown => (held[gpio] = false));
  link.listeners.push(function (message: FromAir): void {
    if (message.type === 'hold') held[message.pin] = message.high;
  });

  function gpioOf(pin: unknown): number {
    const gpio = parseInt(String(pin).replace('D', ''), 10);
    if (facts.pins.indexOf(gpio) < 0) throw new Error('Invalid pin');
    return gpio;
  }

  /** Until a pin's mode is set by hand, a write makes it an output and a read makes it an input. */
  function settle(gpio: number, usualMode: string): void {
    const isOutput = /output|opendrain/.test(modes[gpio] ?? usualMode) && facts.inputOnlyPins.indexOf(gpio) < 0;
    const level = isOutput ? written[gpio] === true : undefined;
    if (level !== undefined && level !== driven[gpio]) link.post({ type: 'drive', pin: gpio, high: level });
    driven[gpio] = level;
  }

  function setMode(pin: unknown, mode: string | undefined): void {
    const gpio = gpioOf(pin);
    if (mode === undefined || mode === 'auto') delete modes[gpio];
    else modes[gpio] = mode;
    settle(gpio, 'input');
  }

  function write(pin: unknown, value: unknown): void {
    const gpio = gpioOf(pin);
    written[gpio] = !!value;
    settle(gpio, 'output');
  }

  function read(pin: unknown): boolean {
    const gpio = gpioOf(pin);
    settle(gpio, 'input');
    return driven[gpio] ?? held[gpio] !== false;
  }

  const unwired = (): number => 0;
  const actions: Record<string, (pin: unknown, value: never) => unknown> = {
    mode: setMode,
    write: write,
    read: read,
    set: (pin: unknown): void => write(pin, true),
    reset: (pin: unknown): void => write(pin, false),
    toggle: function (pin: unknown): boolean {
      write(pin, !written[gpioOf(pin)]);
      return written[gpioOf(pin)];
    },
    pulse: unwired,
  };
  Object.keys(actions).forEach(function (name: string): void {
    scope.Pin.prototype[name] = function (this: unknown, value: never): unknown {
      return actions[name](this, value);
    };
  });
  scope.pinMode = setMode;
  scope.digitalWrite = write;
  scope.digitalRead = (pin: unknown): number => (read(pin) ? 1 : 0);
  scope.digitalPulse = scope.analogWrite = scope.analogRead = scope.setWatch = unwired;

  function makePin(gpio: number): Module {
    const pin = Object.create(scope.Pin.prototype) as Module;
    pin.toString = (): string => 'D' + gpio;
    pin.valueOf = (): number => gpio;
    return pin;
  }

  // Espruino for Linux has D0 to D32 built in, and a global of the same name hides one.
  for (let gpio = 0; gpio <= Math.max(32, facts.pins[facts.pins.length - 1]); gpio++) {
    if (facts.pins.indexOf(gpio) < 0) scope['D' + gpio] = undefined;
    else if (scope['D' + gpio] === undefined) scope['D' + gpio] = makePin(gpio);
  }
}
