/// <reference path="port.d.ts" />
/** The firmware's device, over the port. */
import type { CommonDevice } from '../shared/device.js';
import { IDENTITY_FILE } from '../shared/identity.js';

export class PortDevice implements CommonDevice {
  /** When the node's timer is due. */
  timerMs = 0;
  /** Whether the console has had `exit`. */
  hasExited = false;

  nowMs(): number {
    return leveePortNowMs();
  }

  setTimer(delayMs: number): void {
    this.timerMs = (leveePortNowMs() + delayMs) | 0;
  }

  print(line: string): void {
    leveePortPrint(line);
  }

  setLed(on: boolean): void {
    leveePortSetLed(on);
  }

  freeBytes(): number {
    return leveePortFreeBytes();
  }

  readIdentity(): string {
    return leveePortReadFile(IDENTITY_FILE);
  }

  exit(): void {
    this.hasExited = true;
    leveePortRadioStop();
    leveePortSetLed(false);
    leveePortExit();
  }

  restart(): void {
    leveePortRestart();
  }
}
