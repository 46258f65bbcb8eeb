/** The firmware of a board whose interpreter runs the core, and gives the application its handlers as functions. */
import type { Delivery } from '../../src/core/outcomes.js';
import type { Storage } from '../../src/platform/contract.js';
import type { Build } from './build.js';
import { CommonFirmware, STEP_MS } from './common-firmware.js';
import type { Device, Text } from './device.js';

/** An application's side of `Application`. A message comes whole, and the answer is whether it is wanted. */
export type Deliver = (this: void, from: number, text: string, how: Delivery) => boolean;
export type Notify = (this: void, event: number, subject: number, value: number) => void;

export class Firmware extends CommonFirmware {
  /** The application's handlers, which are undefined unless one runs. */
  deliverToApp: Deliver | undefined = undefined;
  notifyApp: Notify | undefined = undefined;

  constructor(
    build: Build,
    override readonly device: Device,
    text: Text,
    storage: Storage,
  ) {
    super(build, device, text, storage);
  }

  protected startSteps(): void {
    this.device.schedule(STEP_MS, true, (): void => this.passStep());
  }

  protected handOver(origin: number, text: string, how: Delivery): boolean {
    return this.deliverToApp === undefined || this.deliverToApp(origin, text, how);
  }

  protected announce(event: number, subject: number, value: number): void {
    if (this.notifyApp !== undefined) this.notifyApp(event, subject, value);
  }
}
