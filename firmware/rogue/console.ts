/** The `rogue` command, which docs/console.md describes. */
import type { Orders } from '../../src/attacks/contract.js';
import type { Hearsay } from '../../src/attacks/rogue/hearsay.js';
import { SECOND_MS } from '../../src/core/limits.js';
import { NONE } from '../../src/core/node-id.js';
import { divide } from '../../src/platform/memory.js';
import { boundedText } from '../shared/bounded-text.js';
import type { Extension } from '../shared/build.js';
import type { CommonFirmware } from '../shared/common-firmware.js';
import { MOST_ROGUE_PER_SECOND, MOST_ROGUE_SECONDS } from './limits.js';
import type { TimedRogue } from './timed-rogue.js';

/** A word that is neither an id nor `-`. */
const BAD_ID = -2;
/** Twice what `start` and five numbers of nine digits take. */
const ORDERS_BYTES = 110;

/** Until its first orders, a rogue takes every id for an honest board's. */
export class ConsoleOrders implements Orders {
  perSecond = 0;
  target = NONE;
  partner = NONE;
  population: number;

  constructor(
    readonly insider: boolean,
    readonly capacity: number,
  ) {
    this.population = capacity;
  }
}

export class RogueConsole implements Extension {
  /** What is left of the line. */
  private words = '';

  constructor(
    private readonly rogue: TimedRogue,
    private readonly orders: ConsoleOrders,
    private readonly heard: Hearsay,
    private readonly firmware: CommonFirmware,
  ) {}

  answer(command: string, rest: string): string {
    if (command !== 'rogue') return '';
    const nowMs = this.firmware.device.nowMs();
    if (rest === 'status') return this.status(nowMs);
    if (rest === 'stop') {
      this.rogue.stopFor('command', nowMs);
      return 'ok';
    }
    if (rest.length > ORDERS_BYTES) return 'error code=bad-argument';
    this.words = boundedText(rest, ORDERS_BYTES);
    return this.nextWord() === 'start' ? this.start(nowMs) : 'error code=bad-argument';
  }

  private status(nowMs: number): string {
    const orders = this.orders;
    const seconds = divide(this.rogue.remainingMs(nowMs) + SECOND_MS - 1, SECOND_MS);
    if (seconds === 0) return 'ok attacking=0';
    const ids = `target=${this.spell(orders.target)} partner=${this.spell(orders.partner)}`;
    return `ok attacking=1 remaining=${seconds} rate=${orders.perSecond} population=${orders.population} ${ids}`;
  }

  /** A refused command changes nothing. */
  private start(nowMs: number): string {
    const orders = this.orders;
    const seconds = this.nextNumber();
    const perSecond = this.nextNumber();
    const population = this.nextNumber();
    const target = this.nextId();
    const partner = this.nextId();
    if (seconds < 1 || seconds > MOST_ROGUE_SECONDS) return `error code=bad-seconds most=${MOST_ROGUE_SECONDS}`;
    if (perSecond < 1 || perSecond > MOST_ROGUE_PER_SECOND) return `error code=bad-rate most=${MOST_ROGUE_PER_SECOND}`;
    if (population < 1 || population > orders.capacity) return `error code=bad-population most=${orders.capacity}`;
    if (target === BAD_ID || target >= population) return 'error code=bad-target';
    if (partner === BAD_ID || partner >= orders.capacity) return 'error code=bad-partner';
    if (this.words !== '') return 'error code=bad-argument';
    if (this.rogue.remainingMs(nowMs) > 0) return 'error code=attacking';
    orders.perSecond = perSecond;
    orders.population = population;
    orders.target = target;
    orders.partner = partner;
    this.heard.review();
    this.rogue.startFor(seconds, nowMs);
    this.firmware.arm();
    return 'ok';
  }

  private nextWord(): string {
    const word = this.firmware.text.firstWord(this.words);
    this.words = boundedText(this.firmware.text.afterWord(this.words), ORDERS_BYTES);
    return word;
  }

  private nextNumber(): number {
    return this.firmware.text.wholeNumber(this.nextWord());
  }

  /** Another board's id, or `NONE`, or `BAD_ID`. */
  private nextId(): number {
    const word = this.nextWord();
    if (word === '' || word === '-') return NONE;
    const id = this.firmware.text.wholeNumber(word);
    return id < 0 || id === this.firmware.id ? BAD_ID : id;
  }

  private spell(id: number): string {
    return id === NONE ? '-' : `${id}`;
  }
}
