/** A board in its part as one node of a running scenario. Its orders take turns, and none is waited for. */
import type { EventLoop } from '../../../src/sim/event-loop.js';
import type { Observer } from './observer.js';
import { ignoreRefusal } from './station.js';
import type { Counts, Station } from './station.js';

function isSame(a: readonly Station[], b: readonly Station[]): boolean {
  return a.length === b.length && a.every((station: Station, at: number): boolean => station === b[at]);
}

export class Player {
  /** A board cannot cut its own power. While it is off, it has no links and nothing that it reports counts. */
  isOn: boolean = true;
  private isPowered: boolean = true;
  /** Counts the times that it was switched, so that a start which was overtaken does not switch it on. */
  private switches: number = 0;
  private isDone: boolean = false;
  private mutual: readonly Station[] = [];
  private oneWay: readonly Station[] = [];
  private attackOrder: (() => string) | undefined;
  private counted: Counts | undefined;
  private turn: Promise<void> = Promise.resolve();

  constructor(
    readonly node: number,
    readonly station: Station,
    private readonly observer: Observer,
    private readonly reportsFrames: boolean,
    private readonly onFault: (error: unknown) => void,
  ) {}

  begin(): void {
    if (this.isOn) this.queue((): Promise<void> => this.brief());
  }

  setLinks(mutual: readonly Station[], oneWay: readonly Station[]): void {
    if (isSame(mutual, this.mutual) && isSame(oneWay, this.oneWay)) return;
    this.mutual = mutual;
    this.oneWay = oneWay;
    this.renewLinks();
  }

  renewLinks(): void {
    this.queue(async (): Promise<void> => {
      await this.station.setLinks(this.mutual, this.oneWay);
      this.count();
    });
  }

  /** A command that the board may refuse, and that is lost on one which is off. */
  offer(command: string): void {
    if (this.isOn) this.queue((): Promise<unknown> => this.station.command(command).catch(ignoreRefusal));
  }

  /** `order` gives the command, with the time that is then left. */
  startAttack(order: () => string): void {
    this.attackOrder = order;
    if (this.isOn) this.queue((): Promise<unknown> => this.station.command(order()));
  }

  stopAttack(): void {
    this.attackOrder = undefined;
    this.offer('rogue stop');
  }

  switchOff(): void {
    this.switches++;
    if (this.attackOrder !== undefined) this.offer('rogue stop');
    this.isOn = this.isPowered = false;
    this.observer.switchedOff(this.node);
    this.queue(async (): Promise<void> => {
      await this.station.bench('status');
      this.count();
      this.counted = undefined;
    });
  }

  switchOn(): void {
    if (this.isPowered) return;
    this.isPowered = true;
    const switches = ++this.switches;
    this.queue(async (): Promise<void> => {
      await this.station.restart();
      if (switches !== this.switches || this.isDone) return;
      this.isOn = true;
      if (this.attackOrder !== undefined) this.startAttack(this.attackOrder);
      await this.brief();
    });
  }

  switchOnAfter(loop: EventLoop, delayMicros: number): void {
    const switches = this.switches;
    loop.at(loop.nowMicros + delayMicros, (): void => {
      if (switches === this.switches) this.switchOn();
    });
  }

  /** Drops the orders that still wait, stops any attack and lifts the filter. */
  async release(): Promise<void> {
    this.isDone = true;
    await this.turn;
    try {
      if (!this.observer.roster.isHonest(this.node)) await this.station.command('rogue stop');
      await this.station.bench('lift');
      this.count();
      await this.station.command('events off');
    } catch (error) {
      this.onFault(error);
    }
  }

  /** Asks for the reports that the run needs, and starts to count. */
  private async brief(): Promise<void> {
    await this.station.bench(this.reportsFrames ? 'frames' : 'status');
    this.counted = this.station.counts;
    if (this.observer.roster.isHonest(this.node)) await this.station.command('events on');
  }

  private count(): void {
    if (this.counted === undefined) return;
    this.observer.counted(this.node, this.counted, this.station.counts);
    this.counted = this.station.counts;
  }

  private queue(task: () => Promise<unknown>): void {
    this.turn = this.turn
      .then(async (): Promise<void> => {
        if (!this.isDone) await task();
      })
      .catch(this.onFault);
  }
}
