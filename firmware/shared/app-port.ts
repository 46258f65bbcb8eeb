/**
 * What a bundle exports for an application, which is built apart and runs after it. Only numbers, strings, booleans and
 * functions cross over. firmware/app/board has the other side.
 */
import { NONE } from '../../src/core/node-id.js';
import type { SendOption, SendResult } from '../../src/core/outcomes.js';
import type { Deliver, Firmware, Notify } from './firmware.js';

let board: Firmware;

export function openAppPort(firmware: Firmware): void {
  board = firmware;
}

/** Returns the node's id, or -1 on a board that is waiting. */
export function leveeAttach(deliver: Deliver, notify: Notify): number {
  board.deliverToApp = deliver;
  board.notifyApp = notify;
  return board.problem === '' ? board.id : NONE;
}

/** `to` may be `BROADCAST`. */
export function leveePost(to: number, text: string, options: SendOption): SendResult {
  return board.post(to, text, options);
}

/** The ticket of the last message that was accepted. */
export function leveeTicket(): number {
  return board.ticket();
}

/** A signed 32-bit integer that wraps. */
export function leveeNowMs(): number {
  return board.device.nowMs();
}

export function leveeAlarm(delayMs: number, task: () => void): void {
  board.device.schedule(delayMs, false, task);
}

export function leveeOutput(pin: number): (high: boolean) => void {
  return board.device.output(pin).write;
}

export function leveeInput(pin: number): () => boolean {
  return board.device.input(pin).read;
}

/** Prints an event on the console. */
export function leveeReport(event: string, text: string): void {
  board.report(event, text);
}
