import { MICROS_PER_SECOND } from '../event-loop.js';
import type { EventLoop } from '../event-loop.js';

/** How long what a node said counts as news: RFC 3561's ACTIVE_ROUTE_TIMEOUT, after which an unused route is stale. */
export const FRESH_MICROS = 3 * MICROS_PER_SECOND;

/** A map that keeps an entry for at least `keepMicros` after it was set, and so stays flat over a long run. */
export class Recent<Value> {
  private newer = new Map<number, Value>();
  private older = new Map<number, Value>();
  private turnMicros = 0;

  constructor(
    private readonly loop: EventLoop,
    private readonly keepMicros: number,
  ) {}

  get(key: number): Value | undefined {
    return this.newer.get(key) ?? this.older.get(key);
  }

  set(key: number, value: Value): void {
    if (this.loop.nowMicros >= this.turnMicros) {
      this.older = this.newer;
      this.newer = new Map();
      this.turnMicros = this.loop.nowMicros + this.keepMicros;
    }
    this.newer.set(key, value);
  }
}
