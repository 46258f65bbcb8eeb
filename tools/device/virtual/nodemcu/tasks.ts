/** NodeMCU's three task queues, the heap that their frames take, and the watchdog that waits for them to be empty. */
import { NODEMCU_QUEUE_SLOTS } from '../../../../boards/nodemcu.js';

export const LOW_PRIORITY = 0;
export const MEDIUM_PRIORITY = 1;
export const HIGH_PRIORITY = 2;

/** By priority, as task.c divides its default of 2,000 bytes. */
const SLOTS = [25, 125, NODEMCU_QUEUE_SLOTS];
/** ESP-IDF's default. NodeMCU's configuration makes the chip restart when it is up. */
const WATCHDOG_MS = 5000;

interface Task {
  readonly run: () => void;
  readonly heapBytes: number;
}

/** The watchdog counts the time that this process has worked, so that a busy computer does not set it off. */
function workedMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export class Tasks {
  /** What the tasks that are waiting or running hold. */
  heapBytes = 0;
  private readonly queues: Task[][] = SLOTS.map((): Task[] => []);
  private isPumping = false;
  private restedMs = 0;

  constructor(private readonly panic: (reason: string) => void) {}

  /** False if the queue is full, and then the task is lost. */
  post(priority: number, run: () => void, heapBytes: number = 0): boolean {
    if (this.queues[priority].length >= SLOTS[priority]) return false;
    this.postWaiting(priority, run, heapBytes);
    return true;
  }

  /** For a sender that waits for a slot, as the console does. */
  postWaiting(priority: number, run: () => void, heapBytes: number = 0): void {
    this.queues[priority].push({ run, heapBytes });
    this.heapBytes += heapBytes;
    if (this.isPumping) return;
    this.isPumping = true;
    this.rest();
    setImmediate((): void => this.pump());
  }

  /** The idle task has run. */
  rest(): void {
    this.restedMs = workedMs();
  }

  /** Called between tasks, and now and then within one. */
  checkWatchdog(): void {
    if (workedMs() - this.restedMs > WATCHDOG_MS) this.panic('E task_wdt: Task watchdog got triggered.');
  }

  /** One task a turn of Node's loop, so that what arrives meanwhile is posted before the next is chosen. */
  private pump(): void {
    const task = this.queues.findLast((queue: Task[]): boolean => queue.length > 0)?.shift();
    this.isPumping = task !== undefined;
    if (task === undefined) return;
    task.run();
    this.heapBytes -= task.heapBytes;
    this.checkWatchdog();
    setImmediate((): void => this.pump());
  }
}
