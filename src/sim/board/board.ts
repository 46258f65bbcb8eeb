/** One simulated board: the host that powers a node, feeds it frames and time, and shows the judges what it does. */
import type { App } from '../../api/contract.js';
import { deliverMessage, notifyApp } from '../../api/mesh.js';
import type { Rogue } from '../../attacks/contract.js';
import type { Endpoint } from '../../core/endpoint.js';
import { BROADCAST } from '../../core/node-id.js';
import { Delivery, SendResult } from '../../core/outcomes.js';
import type { SendOption } from '../../core/outcomes.js';
import type { Application, Bytes, Host } from '../../platform/contract.js';
import { MICROS_PER_SECOND, Timer } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';
import type { Judges } from '../judges/judges.js';
import type { Cpu } from '../presets.js';
import { writeAddress } from '../radio/address.js';
import { Driver } from '../radio/driver.js';
import type { DriverListener } from '../radio/driver.js';
import type { Frame } from '../radio/frame.js';
import type { Air } from '../radio/station.js';
import { Random } from '../random.js';
import type { Scenario } from '../scenario.js';
import { SimulatedAppHost } from './app-host.js';
import type { AppBoard } from './app-host.js';
import type { AppWatch } from './app-watch.js';
import { Clock } from './clock.js';
import { Flash } from './flash.js';
import { Pins } from './pins.js';
import { Processor } from './processor.js';
import { Workload } from './workload.js';
import type { WatchedKeyring } from './workload.js';

/** Boards that are switched on together come up within this time of each other. */
const BOOT_SPREAD_MICROS = 5000;
const REBOOT_MICROS = MICROS_PER_SECOND;
/** The pause before another tick when one leaves work overdue, so that no node can stop the simulator's time. */
const TICK_PAUSE_MICROS = 20;

/** What all the boards of a run share. */
export interface Site {
  readonly scenario: Scenario;
  readonly air: Air;
  readonly cpu: Cpu;
  readonly judges: Judges;
  readonly onDeliver: ((node: number, origin: number, payload: Uint8Array, how: Delivery) => void) | undefined;
  readonly apps: AppWatch;
}

/** Makes the node that a board runs from one boot to the next. */
export type Firmware = (host: Host, nowMs: number) => Endpoint;

export class Board implements DriverListener, Application, AppBoard {
  /** Undefined while the board is off. */
  endpoint: Endpoint | undefined = undefined;
  readonly processor: Processor;
  readonly driver: Driver;
  readonly flash: Flash;
  readonly pins = new Pins();
  protected readonly loop: EventLoop;
  protected readonly judges: Judges;
  /** Undefined if the board takes no time. */
  protected workload: Workload | undefined;
  private readonly clock: Clock;
  private readonly host: Host;
  private readonly bootTimer = new Timer((): void => this.switchOn());
  private readonly tickTimer = new Timer((): void => this.tick());
  private awaitsFirstBoot = true;
  /** Whether the node is in `sendResult`, so that any frame that it sends has waited in its queue. */
  private isServingResult = false;
  private app: App | undefined = undefined;
  private appHost: SimulatedAppHost | undefined = undefined;
  /** The pieces so far of a message that is arriving. */
  private readonly pieces: number[] = [];

  constructor(
    readonly id: number,
    private readonly site: Site,
    keys: WatchedKeyring,
    private readonly firmware: Firmware,
  ) {
    const hardware = new Random(site.scenario.seed, `board ${id}`);
    this.loop = site.air.loop;
    this.judges = site.judges;
    this.clock = new Clock(site.scenario.clockStartMs, hardware);
    this.processor = new Processor(this.loop, site.cpu.inboxFrames);
    this.workload = site.cpu.micros && new Workload(id, site.cpu.micros, this.processor, keys);
    this.driver = new Driver(id, site.air, this);
    this.flash = new Flash(hardware, (): void => this.reboot());
    const entropy = new Random(site.scenario.seed, `entropy ${id}`);
    this.host = { radio: this.driver, keys, storage: this.flash, entropy, application: this };
    this.loop.set(this.bootTimer, 1 + hardware.below(BOOT_SPREAD_MICROS));
  }

  nowMs(): number {
    return this.clock.readMs(this.loop.nowMicros);
  }

  /** The running node. A board that is needed in the first milliseconds, before its turn to boot, boots now. */
  wake(): Endpoint | undefined {
    if (this.awaitsFirstBoot) this.switchOn();
    return this.endpoint;
  }

  switchOn(): void {
    if (this.flash.powered) return;
    this.setPower(true);
    this.clock.restart(this.loop.nowMicros);
    const endpoint = this.firmware(this.host, this.nowMs());
    // The power may have failed in a write that the node made as it started.
    if (!this.flash.powered) return;
    this.endpoint = endpoint;
    this.afterCall();
    this.startApp();
  }

  /** The application starts now, in place of any other, and again at each boot. */
  install(app: App): void {
    const isOn = this.wake() !== undefined;
    this.app = app;
    if (isOn) this.startApp();
  }

  private startApp(): void {
    if (this.app === undefined) return;
    this.appHost?.stop();
    this.appHost = new SimulatedAppHost(this, this.loop);
    this.appHost.start(this.app);
  }

  switchOff(): void {
    if (this.flash.powered) this.judges.switchedOff(this.id);
    this.setPower(false);
    this.endpoint = undefined;
    this.appHost?.stop();
    this.appHost = undefined;
    this.loop.cancel(this.tickTimer);
    this.driver.restart();
  }

  reboot(): void {
    this.switchOff();
    this.loop.set(this.bootTimer, this.loop.nowMicros + REBOOT_MICROS);
  }

  /** A board that is off takes nothing, which the caller sees as `Full`. */
  send(to: number, payload: Uint8Array, options: SendOption): SendResult {
    const result = this.wake()?.send(to, payload, payload.length, this.nowMs(), options) ?? SendResult.Full;
    this.afterCall();
    return result;
  }

  /** Sends a message from outside the flows, or broadcasts it. */
  post(to: number, payload: Uint8Array, options: SendOption): SendResult {
    if (to === BROADCAST) {
      const result = this.wake()?.broadcast(payload, payload.length, this.nowMs()) ?? SendResult.Full;
      this.afterCall();
      return result;
    }
    const result = this.send(to, payload, options);
    if (result === SendResult.Accepted) this.judges.deliveries.sentExtra(this.id, to, payload);
    return result;
  }

  ticket(): number {
    return this.endpoint?.ticket() ?? 0;
  }

  runApp(task: () => unknown): void {
    this.site.apps.run(this.id, task);
  }

  revoke(node: number, secret: Uint8Array): boolean {
    const accepted = this.wake()?.revoke(node, secret, this.nowMs()) ?? false;
    this.afterCall();
    return accepted;
  }

  heard(frame: Frame, addressed: boolean): void {
    const endpoint = this.endpoint;
    if (endpoint === undefined) return;
    if (!this.processor.admit()) {
      if (addressed) this.judges.deliveries.lost(frame, 'overloaded');
      return;
    }
    (endpoint.frame as Uint8Array).set(frame.content());
    writeAddress(endpoint.source, 0, frame.source);
    this.judges.beforeReceive(this.id, frame, addressed);
    if (this.workload === undefined) this.handOver(endpoint, frame.length, addressed);
    else this.workload.receive(frame, endpoint, (): void => this.handOver(endpoint, frame.length, addressed));
    this.judges.afterReceive(this.id);
    this.afterCall();
  }

  prepare(frame: Frame): number {
    return this.workload?.send(frame, this.isServingResult) ?? this.processor.caughtUpMicros;
  }

  discarded(frame: Frame): void {
    this.judges.deliveries.lost(frame, 'radioFault');
  }

  unacknowledged(frame: Frame): void {
    this.judges.deliveries.lost(frame, 'linkFailed');
  }

  sendResult(acknowledged: boolean): void {
    this.isServingResult = true;
    this.endpoint?.sendResult(acknowledged, this.nowMs());
    this.isServingResult = false;
    this.afterCall();
  }

  deliver(origin: number, frame: Bytes, at: number, length: number, how: Delivery): boolean {
    if (this.endpoint === undefined) return false;
    let payload = (frame as Uint8Array).slice(at, at + length);
    if ((how & Delivery.More) !== 0) {
      this.pieces.push(...payload);
      return true;
    }
    if (this.pieces.length > 0) payload = Uint8Array.of(...this.pieces.splice(0), ...payload);
    const isExpected =
      (how & Delivery.Broadcast) !== 0 || this.judges.delivered(this.id, origin, payload, 0, payload.length);
    this.site.onDeliver?.(this.id, origin, payload, how);
    return this.appHost === undefined ? isExpected : deliverMessage(this.appHost.runner, origin, payload, how);
  }

  notify(event: number, subject: number, value: number): void {
    this.judges.hint(this.id, event, subject);
    if (this.appHost !== undefined) notifyApp(this.appHost.runner, event, subject, value);
  }

  /** Only a node that has made its radio promiscuous is handed frames for others. */
  private handOver(endpoint: Endpoint, length: number, addressed: boolean): void {
    if (addressed) endpoint.receive(length, this.nowMs());
    else (endpoint as Rogue).overhear(length, this.nowMs());
  }

  /** Follows every call into the node. The timer only ever moves earlier, and `tick` looks again when it fires. */
  protected afterCall(pauseMicros: number = 0): void {
    this.judges.followHints();
    if (this.endpoint === undefined) return;
    const nowMicros = this.loop.nowMicros;
    const dueMicros = Math.max(this.clock.microsAt(this.endpoint.deadlineMs(), nowMicros), nowMicros + pauseMicros);
    if (dueMicros < this.tickTimer.atMicros) this.loop.set(this.tickTimer, dueMicros);
  }

  private tick(): void {
    const nowMs = this.nowMs();
    if (this.endpoint !== undefined && ((this.endpoint.deadlineMs() - nowMs) | 0) <= 0) this.endpoint.tick(nowMs);
    this.afterCall(TICK_PAUSE_MICROS);
  }

  private setPower(on: boolean): void {
    this.awaitsFirstBoot = false;
    this.loop.cancel(this.bootTimer);
    this.flash.powered = on;
    this.driver.station.on = on;
  }
}
