/** Virtual time, in whole microseconds. Timers that fall due together fire in the order in which they were set. */

export const MICROS_PER_MS = 1000;
export const MICROS_PER_SECOND = 1_000_000;

export function toMicros(seconds: number): number {
  return Math.round(seconds * MICROS_PER_SECOND);
}

const NOT_QUEUED = -1;

/** Made once and set many times, so that an event allocates nothing. Only the loop writes its fields. */
export class Timer {
  /** Infinity while it is not set. */
  atMicros = Infinity;
  order = 0;
  heapIndex = NOT_QUEUED;

  constructor(readonly fire: () => void) {}
}

function precedes(a: Timer, b: Timer): boolean {
  return a.atMicros < b.atMicros || (a.atMicros === b.atMicros && a.order < b.order);
}

export class EventLoop {
  nowMicros = 0;
  private readonly heap: Timer[] = [];
  private timersSet = 0;

  /** Sets or moves a timer. A time in the past means now. */
  set(timer: Timer, atMicros: number): void {
    timer.atMicros = Math.max(atMicros, this.nowMicros);
    timer.order = this.timersSet++;
    if (timer.heapIndex === NOT_QUEUED) timer.heapIndex = this.heap.push(timer) - 1;
    this.settle(timer, timer.heapIndex);
  }

  cancel(timer: Timer): void {
    timer.atMicros = Infinity;
    this.remove(timer);
  }

  /** For what happens too seldom to keep a timer for. */
  at(atMicros: number, action: () => void): void {
    this.set(new Timer(action), atMicros);
  }

  /** Fires every timer that is due before `endMicros`, and leaves the time there. */
  runUntil(endMicros: number): void {
    while (this.fireNext(endMicros));
    this.nowMicros = Math.max(this.nowMicros, endMicros);
  }

  /** Fires the next timer, or returns false if none is due before `endMicros`. */
  fireNext(endMicros: number): boolean {
    if (this.heap.length === 0 || this.heap[0].atMicros >= endMicros) return false;
    const timer = this.heap[0];
    this.nowMicros = timer.atMicros;
    this.cancel(timer);
    timer.fire();
    return true;
  }

  private remove(timer: Timer): void {
    const index = timer.heapIndex;
    if (index === NOT_QUEUED) return;
    timer.heapIndex = NOT_QUEUED;
    const last = this.heap.pop() as Timer;
    if (last !== timer) this.settle(last, index);
  }

  /** Puts `timer` in the binary heap's hole at `index`, then moves it up or down to its place. */
  private settle(timer: Timer, index: number): void {
    const heap = this.heap;
    while (index > 0) {
      const parentIndex = (index - 1) >> 1;
      const parent = heap[parentIndex];
      if (!precedes(timer, parent)) break;
      heap[index] = parent;
      parent.heapIndex = index;
      index = parentIndex;
    }
    for (let childIndex = 2 * index + 1; childIndex < heap.length; childIndex = 2 * index + 1) {
      if (childIndex + 1 < heap.length && precedes(heap[childIndex + 1], heap[childIndex])) childIndex++;
      const child = heap[childIndex];
      if (!precedes(child, timer)) break;
      heap[index] = child;
      child.heapIndex = index;
      index = childIndex;
    }
    heap[index] = timer;
    timer.heapIndex = index;
  }
}
