/// <reference path="port.d.ts" />
/** The firmware's device, over the port. */
import type { Bytes } from '../../src/platform/contract.js';
import { read16 } from '../../src/platform/memory.js';
import type { CommonDevice } from '../shared/device.js';
import { IDENTITY_CAPACITY_AT, IDENTITY_FILE, IDENTITY_KEYS_AT } from '../shared/identity.js';
import { atMost, textIn, viewOf } from './builtins.js';

export class PortDevice implements CommonDevice {
  /** When the node's timer is due. */
  timerMs = 0;
  /** Whether the console has had `exit`. */
  hasExited = false;
  /** Whether the identity is that of a larger mesh than the core was built for, and so was not read. */
  hasLongIdentity = false;

  /** The identity is read into `keyStore`, which is the keyring's memory, since a second copy would take up to 8 KB. */
  constructor(private readonly keyStore: Bytes) {}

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
    const length = leveePortReadFile(IDENTITY_FILE, this.keyStore);
    this.hasLongIdentity = length > (this.keyStore as Uint8Array).length;
    return textIn(viewOf(this.keyStore, 0, this.hasLongIdentity ? 0 : length));
  }

  /** The capacity to run with: the identity's, if the core has room for it. Any other makes the board wait. */
  capacityFor(mostCapacity: number): number {
    const isReadable = this.readIdentity().length >= IDENTITY_KEYS_AT;
    return atMost(isReadable ? read16(this.keyStore, IDENTITY_CAPACITY_AT) : 0, mostCapacity);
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
