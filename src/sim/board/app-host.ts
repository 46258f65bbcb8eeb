/** Runs an application on a simulated board, for one boot. */
import type { App, Data, InputPin, OutputPin } from '../../api/contract.js';
import { newRunner, startApp } from '../../api/mesh.js';
import type { AppHost } from '../../api/mesh.js';
import { SendResult } from '../../core/outcomes.js';
import type { SendOption } from '../../core/outcomes.js';
import { MICROS_PER_MS, Timer } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import type { Pins } from './pins.js';

/** No board's timer repeats faster, and one that took no time would stop the simulator's. */
const SHORTEST_INTERVAL_MS = 1;

/** What an application needs of its board. */
export interface AppBoard {
  readonly id: number;
  readonly pins: Pins;
  post(to: number, payload: Uint8Array, options: SendOption): SendResult;
  ticket(): number;
  /** Runs the application's code. The board outlives what it throws, as a real one does. */
  runApp(task: () => unknown): void;
}

export class SimulatedAppHost implements AppHost<Uint8Array> {
  readonly runner = newRunner<Uint8Array>(this);
  private readonly startMicros: number;
  private isRunning = true;

  constructor(
    private readonly board: AppBoard,
    private readonly loop: EventLoop,
  ) {
    this.startMicros = loop.nowMicros;
  }

  start(app: App): void {
    this.guard((): unknown => startApp(this.runner, app, this.board.id));
  }

  /** The power has gone, and with it every timer. A `Mesh` that somebody has kept sends nothing more. */
  stop(): void {
    this.isRunning = false;
    this.board.pins.release();
  }

  post(to: number, data: Data, options: SendOption): SendResult {
    const payload = typeof data === 'string' ? new TextEncoder().encode(data) : Uint8Array.from(data);
    return this.isRunning ? this.board.post(to, payload, options) : SendResult.Full;
  }

  ticket(): number {
    return this.board.ticket();
  }

  textOf(payload: Uint8Array): string {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(payload);
  }

  bytesOf(payload: Uint8Array): Uint8Array {
    return payload;
  }

  schedule(delayMs: number, repeats: boolean, task: () => void): () => void {
    const leastMs = repeats ? SHORTEST_INTERVAL_MS : 0;
    // One microsecond more, so that a task that sets itself again still lets time pass.
    const waitMicros = Math.round((delayMs > leastMs ? delayMs : leastMs) * MICROS_PER_MS) || 1;
    const timer = new Timer((): void => {
      if (!this.isRunning) return;
      if (repeats) this.loop.set(timer, this.loop.nowMicros + waitMicros);
      task();
    });
    this.loop.set(timer, this.loop.nowMicros + waitMicros);
    return (): void => this.loop.cancel(timer);
  }

  uptimeMs(): number {
    return Math.floor((this.loop.nowMicros - this.startMicros) / MICROS_PER_MS);
  }

  output(pin: number): OutputPin {
    const write = (high: boolean): void => {
      if (this.isRunning) this.board.pins.drive(pin, high);
    };
    write(false);
    return { write };
  }

  input(pin: number): InputPin {
    const { pins } = this.board;
    pins.input(pin);
    return { read: (): boolean => pins.input(pin) };
  }

  guard(task: () => unknown): void {
    this.board.runApp(task);
  }
}
