/**
 * The USB port of a C3 or S3 is part of the chip. ESP-IDF keeps it up through a restart by software, with a setting
 * that Espruino has on. But the reset button, or a dip in power, takes it off the bus, and it may return under another
 * name. This is such a port, as if it had stayed.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Port, Signals, UsbIds } from './contract.js';

/** Time for a finger to leave the button and the system to find the device. A pulled cable is told this much later. */
const RETURN_MS = 4000;
const LOOK_MS = 100;

export class ReturningPort implements Port {
  /** The name that it had at first. */
  readonly path: string;
  readonly usbIds: UsbIds | undefined;
  /** Undefined while the port is away, and once it is lost. */
  private device: Port | undefined;
  private returning: Promise<void> = Promise.resolve();
  private hasEnded: boolean = false;
  private baudRate: number | undefined;
  private onData: ((bytes: Buffer) => void) | undefined;
  private onLost: (() => void) | undefined;

  /** `reopen` gives the same board's port, or fails if that is not there yet. */
  constructor(
    device: Port,
    private readonly reopen: () => Promise<Port>,
  ) {
    ({ path: this.path, usbIds: this.usbIds } = device);
    this.adopt(device);
  }

  /** What is written while the chip is away is dropped, as a chip in reset would drop it. */
  write(bytes: Uint8Array): void {
    this.device?.write(bytes);
  }

  listen(onData: (bytes: Buffer) => void, onLost: () => void): void {
    [this.onData, this.onLost] = [onData, onLost];
    if (this.hasEnded) onLost();
  }

  async setSignals(signals: Signals): Promise<boolean> {
    await this.returning;
    return this.device?.setSignals(signals) ?? false;
  }

  async setBaudRate(baudRate: number): Promise<void> {
    this.baudRate = baudRate;
    await this.returning;
    await this.device?.setBaudRate(baudRate);
  }

  async close(): Promise<void> {
    this.hasEnded = true;
    await this.returning;
    await this.device?.close();
  }

  private adopt(device: Port): void {
    this.device = device;
    device.listen(
      (bytes: Buffer): void => this.onData?.(bytes),
      (): void => {
        this.device = undefined;
        this.returning = this.awaitReturn(device);
      },
    );
  }

  private async awaitReturn(gone: Port): Promise<void> {
    await gone.close();
    const untilMs = performance.now() + RETURN_MS;
    while (!this.hasEnded && performance.now() < untilMs) {
      await sleep(LOOK_MS);
      // A port that has just appeared may not have its permissions yet, so any failure is worth another try.
      const device = await this.reopen().catch((): undefined => undefined);
      if (!device) continue;
      if (this.baudRate !== undefined) await device.setBaudRate(this.baudRate).catch((): undefined => undefined);
      return this.adopt(device);
    }
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.onLost?.();
  }
}
