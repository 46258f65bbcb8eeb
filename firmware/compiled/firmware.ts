/// <reference path="port.d.ts" />
/** The firmware of a compiled core. Its port has one timer and no functions to hand over, so it keeps both its times itself. */
import { REFUSAL_MS, SECOND_MS } from '../../src/core/limits.js';
import { isAfter } from '../../src/core/node-state.js';
import { Delivery } from '../../src/core/outcomes.js';
import type { Bytes } from '../../src/platform/contract.js';
import { allocateBytes, divide } from '../../src/platform/memory.js';
import type { Build } from '../shared/build.js';
import { CommonFirmware, STEP_MS } from '../shared/common-firmware.js';
import { faultCount, faultLine } from './builtins.js';
import type { PortDevice } from './device.js';
import { PortRadio, PortStorage } from './drivers.js';
import type { CompiledKeyring } from './keyring.js';
import { CompiledText } from './text.js';

export class CompiledFirmware extends CommonFirmware {
  /** When the LED's next step is due. */
  private stepMs = 0;
  /** For each sender, the seconds for which the application's late refusal still waits for its next message. */
  private readonly refusals: Bytes;
  private reportedFaults = 0;

  constructor(
    build: Build,
    override readonly device: PortDevice,
    readonly keyring: CompiledKeyring,
    private readonly mostCapacity: number,
  ) {
    super(build, device, new CompiledText(), new PortStorage());
    this.refusals = allocateBytes(mostCapacity);
  }

  start(): void {
    let problem = leveePortProblem();
    if (problem === '') problem = this.readIdentity(this.device.readIdentity());
    if (problem === 'no-identity' && this.device.hasLongIdentity) problem = 'identity-capacity';
    const error = problem === '' ? leveePortRadioStart(this.channel) : 0;
    if (error !== 0) problem = `radio-error-${error}`;
    if (problem === '') {
      const radio = new PortRadio();
      this.loadKeys();
      this.run(radio, this.keyring, radio);
    } else this.wait(problem);
  }

  private loadKeys(): void {
    const identity = this.device.readIdentity();
    this.keyring.load(this.id, this.keysIn(identity), this.hashesIn(identity));
  }

  /** The test's key overwrites the identity, which is read into the keyring's own memory. So it is read once more. */
  override selfTest(key: string): string {
    const answer = super.selfTest(key);
    this.loadKeys();
    return answer;
  }

  isRunning(): boolean {
    return this.problem === '' && !this.device.hasExited;
  }

  /** How long until `runDue` has work. */
  idleMs(): number {
    if (this.device.hasExited) return STEP_MS;
    const isNodeFirst = this.isRunning() && isAfter(this.stepMs, this.device.timerMs);
    const remainingMs = ((isNodeFirst ? this.device.timerMs : this.stepMs) - this.device.nowMs()) | 0;
    return remainingMs > 0 ? remainingMs : 0;
  }

  runDue(): void {
    if (this.device.hasExited) return;
    const nowMs = this.device.nowMs();
    if (this.isRunning() && !isAfter(this.device.timerMs, nowMs)) this.tick();
    if (isAfter(this.stepMs, nowMs)) return;
    this.stepMs = (this.stepMs + STEP_MS) | 0;
    const before = this.seconds;
    this.passStep();
    if (this.seconds !== before) this.passSecond();
  }

  refuse(origin: number): void {
    if (origin >= 0 && origin < this.mostCapacity) this.refusals[origin] = divide(REFUSAL_MS, SECOND_MS);
  }

  override details(): string {
    return `${super.details()} faults=${faultCount()}`;
  }

  protected startSteps(): void {
    this.stepMs = (this.device.nowMs() + STEP_MS) | 0;
  }

  protected handOver(origin: number, text: string, how: Delivery): boolean {
    if ((how & Delivery.Broadcast) !== 0 || this.refusals[origin] === 0) return leveePortDeliver(origin, text, how);
    this.refusals[origin] = 0;
    return false;
  }

  protected announce(event: number, subject: number, value: number): void {
    leveePortNotify(event, subject, value);
  }

  /** Faults are reported once a second at most, so that hostile frames cannot fill the console with them. */
  private passSecond(): void {
    for (let id = 0; id < this.mostCapacity; id++) if (this.refusals[id] > 0) this.refusals[id]--;
    if (faultCount() === this.reportedFaults) return;
    this.reportedFaults = faultCount();
    this.device.print(`! fault count=${this.reportedFaults} line=${faultLine()}`);
  }
}
