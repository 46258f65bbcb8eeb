import type { InputPin, OutputPin } from '../../src/api/contract.js';
import type { Device } from '../shared/device.js';
import { IDENTITY_FILE } from '../shared/identity.js';
import type { BoardRadio } from './board-radio.js';
import { nowMs } from './clock.js';
import { readFile } from './storage.js';

/** Long enough for the answer to leave the serial port. */
const RESTART_DELAY_MS = 100;

/** Once its mode is set by hand, reading a pin leaves its pull-up on. */
function openPin(gpio: number, mode: PinMode): Pin {
  const pin = global[`D${gpio}`] as Pin | undefined;
  if (pin === undefined) throw new Error(`no pin ${gpio}`);
  pin.mode(mode);
  return pin;
}

export class EspruinoDevice implements Device {
  /** Wherever the console is at power-up: `Serial1` on the ESP32 family, which a C3 carries over its own USB. */
  private readonly port = global[E.getConsole()] as Serial;
  readonly led: Pin | undefined;
  private timer = 0;

  constructor(
    ledPin: number,
    private readonly radio: Pick<BoardRadio, 'stop'>,
    private readonly tick: () => void,
  ) {
    this.led = global[`D${ledPin}`] as Pin | undefined;
  }

  /** Forced, or a Bluetooth or Telnet connection would get a prompt, and with it the keys. */
  takeConsole(input: (piece: string) => void): void {
    E.setConsole(null, { force: true });
    this.port.on('data', input);
    // Ends whatever line the interpreter has begun.
    this.print('');
  }

  nowMs(): number {
    return nowMs();
  }

  setTimer(delayMs: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.tick, delayMs);
  }

  schedule(delayMs: number, repeats: boolean, task: () => void): void {
    if (repeats) setInterval(task, delayMs);
    else setTimeout(task, delayMs);
  }

  print(line: string): void {
    this.port.println(line);
  }

  setLed(on: boolean): void {
    if (this.led !== undefined) this.led.write(on);
  }

  output(gpio: number): OutputPin {
    const pin = openPin(gpio, 'output');
    pin.write(false);
    return { write: (high: boolean): void => pin.write(high) };
  }

  input(gpio: number): InputPin {
    const pin = openPin(gpio, 'input_pullup');
    return { read: (): boolean => pin.read() };
  }

  freeBytes(): number {
    const memory = process.memory();
    return memory.free * memory.blocksize;
  }

  readIdentity(): string {
    return readFile(IDENTITY_FILE);
  }

  exit(): void {
    this.radio.stop();
    // With no argument it clears every timer, the application's too.
    clearTimeout();
    this.setLed(false);
    process.removeAllListeners('uncaughtException');
    this.port.removeAllListeners('data');
    E.setConsole(this.port, { force: true });
  }

  restart(): void {
    setTimeout(E.reboot, RESTART_DELAY_MS);
  }
}

/** Never empty, whatever was thrown. */
export function describe(error: unknown): string {
  return `${error as string}` || 'unknown';
}
