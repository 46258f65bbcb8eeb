import type { InputPin, OutputPin } from '../../src/api/contract.js';
import type { Device } from '../shared/device.js';
import { IDENTITY_FILE } from '../shared/identity.js';
import { nowMs } from './clock.js';
import { stopRadio } from './radio.js';
import { readFile } from './storage.js';
import { awaitTurn, dropTurns, postTurn } from './turns.js';
import { rest } from './watchdog.js';

/** FreeRTOS rounds a timer down to these, and stops the chip if none is left. */
const TICK_MS = 10;
/** Under the limit of `tmr`, which is nearly two hours. A longer wait is made of several. */
const LONGEST_ALARM_MS = 3600000;
/** Twelve days, so that times can still be compared when the clock wraps. */
const LONGEST_INTERVAL_MS = 0x3fffffff;
/** Long enough for the answer to leave the serial port. */
const RESTART_DELAY_MS = 100;
const CONSOLE_UART = 0;

/** The alarm repeats until it is set again, since NodeMCU drops one that finds its task queue full of frames. */
function setAlarm(timer: Timer, delayMs: number, task: (this: void) => void): void {
  const ticks =
    delayMs < 1 ? 1 : floorDivide((delayMs < LONGEST_ALARM_MS ? delayMs : LONGEST_ALARM_MS) + TICK_MS - 1, TICK_MS);
  timer.alarm(ticks * TICK_MS, tmr.ALARM_AUTO, task);
}

/** Gives the serial port's bytes to `listener` one at a time, or with none, back to the prompt. */
export function listenToSerial(listener: SerialListener | undefined): void {
  if (console !== undefined) {
    console.on('data', 1, listener);
    console.mode(listener === undefined ? 1 : 0);
  } else {
    // This reports a failure for the console's own port, but makes the buffer without which a listener hears nothing.
    uart.start(CONSOLE_UART);
    uart.on('data', 1, listener, 0);
  }
}

export class LuaDevice implements Device {
  private readonly timers = new LuaSet<Timer>();
  private tickTimer!: Timer;
  private hasLed = false;
  private hasTimers = false;

  /** An uncaught error restarts the board, so `tick` must be protected already, and `protect` runs other tasks. */
  constructor(
    private readonly ledPin: number,
    private readonly tick: (this: void) => void,
    private readonly protect: (this: void, task: (this: void) => void) => void,
  ) {
    this.hasTimers = _G.tmr !== undefined && _G.time !== undefined && _G.node !== undefined;
    if (!this.hasTimers) return;
    this.tickTimer = tmr.create();
    this.timers.add(this.tickTimer);
  }

  /** False if the chip has no such output. */
  openLed(): boolean {
    const [isOutput] = pcall(gpio.config, { gpio: this.ledPin, dir: gpio.OUT });
    this.hasLed = isOutput;
    return isOutput;
  }

  nowMs(): number {
    return nowMs();
  }

  setTimer(delayMs: number): void {
    setAlarm(this.tickTimer, delayMs, this.tick);
  }

  /** Goes by the clock, since an interval need not be a whole number of ticks. */
  schedule(intervalMs: number, repeats: boolean, task: () => void): void {
    if (!this.hasTimers) return;
    const periodMs =
      intervalMs > LONGEST_INTERVAL_MS ? LONGEST_INTERVAL_MS : intervalMs > TICK_MS ? math.ceil(intervalMs) : TICK_MS;
    const timer = tmr.create();
    let dueMs = nowMs() + periodMs;
    let isWaiting = false;
    const check = (): void => {
      isWaiting = false;
      rest();
      const lateMs = nowMs() - dueMs;
      // Calls that were missed are not made up for.
      if (lateMs >= 0) dueMs += lateMs - (lateMs % periodMs) + periodMs;
      if (lateMs >= 0 && !repeats) {
        timer.unregister();
        this.timers.delete(timer);
      } else setAlarm(timer, dueMs - nowMs(), onAlarm);
      if (lateMs >= 0) task();
    };
    const lineUp = (): void => {
      if (isWaiting) postTurn();
      else awaitTurn(check, undefined);
      isWaiting = true;
    };
    const onAlarm = (): void => this.protect(lineUp);
    this.timers.add(timer);
    setAlarm(timer, periodMs, onAlarm);
  }

  print(line: string): void {
    // `print` leaves a line in the buffer of a USB console.
    if (console !== undefined) console.write(`${line}\n`);
    else print(line);
  }

  setLed(on: boolean): void {
    if (this.hasLed) gpio.write(this.ledPin, on ? 1 : 0);
  }

  output(pin: number): OutputPin {
    // First, since `config` shifts by the number before it checks it, and drives whatever level was left.
    gpio.write(pin, 0);
    gpio.config({ gpio: pin, dir: gpio.OUT });
    return { write: (high: boolean): void => gpio.write(pin, high ? 1 : 0) };
  }

  input(pin: number): InputPin {
    // This too checks the number.
    gpio.read(pin);
    gpio.config({ gpio: pin, dir: gpio.IN, pull: gpio.PULL_UP });
    return { read: (): boolean => gpio.read(pin) === 1 };
  }

  freeBytes(): number {
    return _G.node === undefined ? 0 : node.heap();
  }

  readIdentity(): string {
    return readFile(IDENTITY_FILE);
  }

  exit(): void {
    listenToSerial(undefined);
    for (const timer of this.timers) timer.unregister();
    dropTurns();
    pcall(stopRadio);
    this.setLed(false);
  }

  restart(): void {
    if (this.hasTimers) setAlarm(tmr.create(), RESTART_DELAY_MS, node.restart);
    else node.restart();
  }
}

/** Never empty, whatever was thrown. */
export function describe(fault: unknown): string {
  const [isText, text] = pcall(tostring, fault);
  return isText && text !== '' ? (text as string) : 'unknown';
}
