/** An application's timers, of any length, on the firmware's alarms, which are short and cannot be cancelled. */
import { toNumber } from '../language/convert.js';
import { runJobs } from './guard.js';

/** An alarm is always set, so the firmware's clock is read long before it wraps. */
const LONGEST_ALARM_MS = 3600000;

interface Timer {
  dueMs: number;
  /** 0 if it does not repeat. */
  readonly periodMs: number;
  readonly task: () => void;
}

/** In the order in which they fall due. */
const timers: Timer[] = [];
/** When each alarm that is set will ring, the earliest last. */
const alarmsMs: number[] = [];
let lastReadMs = 0;
let elapsedMs = 0;

export function startClock(): void {
  lastReadMs = leveeNowMs();
  setAlarm();
}

export function uptimeMs(): number {
  const readMs = leveeNowMs();
  elapsedMs += int32(readMs - lastReadMs);
  lastReadMs = readMs;
  return elapsedMs;
}

function setAlarm(): void {
  const nowMs = uptimeMs();
  const dueMs = timers.length > 0 && timers[0].dueMs < nowMs + LONGEST_ALARM_MS ? timers[0].dueMs : Infinity;
  if (alarmsMs.length > 0 && alarmsMs[alarmsMs.length - 1] <= dueMs) return;
  const delayMs = dueMs === Infinity ? LONGEST_ALARM_MS : dueMs > nowMs ? int32(dueMs - nowMs) : 0;
  append(alarmsMs, dueMs === Infinity ? nowMs + delayMs : dueMs);
  // An interpreter's timer and its clock may round differently, and ringing early would take a second alarm.
  leveeAlarm(delayMs + 1, toFirmware(ring));
}

function insert(timer: Timer): void {
  let at = timers.length;
  for (; at > 0 && timers[at - 1].dueMs > timer.dueMs; at--) timers[at] = timers[at - 1];
  timers[at] = timer;
}

/** A timer that is set meanwhile waits for the next alarm, so that the mesh has a turn. */
function ring(): void {
  resize(alarmsMs, alarmsMs.length - 1);
  const nowMs = uptimeMs();
  for (let left = timers.length; left > 0 && timers.length > 0 && timers[0].dueMs <= nowMs; left--) {
    const timer = timers[0];
    removeAt(timers, 0);
    if (timer.periodMs > 0) {
      // Calls that were missed are not made up for.
      timer.dueMs = nowMs + timer.periodMs - modulo(nowMs - timer.dueMs, timer.periodMs);
      insert(timer);
    }
    timer.task();
    runJobs();
  }
  setAlarm();
}

export function schedule(delay: unknown, repeats: boolean, task: () => void): () => void {
  const leastMs = repeats ? 1 : 0;
  const delayMs = toNumber(delay) > leastMs ? toNumber(delay) : leastMs;
  const timer = { dueMs: uptimeMs() + delayMs, periodMs: repeats ? delayMs : 0, task };
  insert(timer);
  setAlarm();
  return (): void => {
    const at = indexIn(timers, timer);
    if (at >= 0) removeAt(timers, at);
  };
}
