/// <reference path="port.d.ts" />
/** What a compiled core offers its port. The build declares all of it in levee_core.h. */
import { MESSAGE_BYTES } from '../../src/core/limits.js';
import { BROADCAST, NONE } from '../../src/core/node-id.js';
import { SendResult } from '../../src/core/outcomes.js';
import type { SendOption } from '../../src/core/outcomes.js';
import { board } from './running.js';

export { MESSAGE_BYTES } from '../../src/core/limits.js';
export { BROADCAST } from '../../src/core/node-id.js';
export { Delivery, NodeEvent, Outcome, OUTCOME_BITS, OUTCOME_MASK } from '../../src/core/outcomes.js';
export { SendOption, SendResult, Trust } from '../../src/core/outcomes.js';
export { FRAME_VERSION } from '../../src/core/wire/frame.js';
export { RadioStatus } from '../../src/platform/contract.js';
export { LINE_BYTES } from '../shared/protocol.js';

/** Serves a frame from the radio, which it fetches with leveePortRadioTake. It does nothing unless the node runs. */
export function leveeCoreReceive(): void {
  if (board.isRunning()) board.receive(leveePortRadioTake(board.node.source, board.node.frame));
}

/** Takes the radio's verdict on the frame that it last accepted. */
export function leveeCoreSendResult(acknowledged: boolean): void {
  if (board.isRunning()) board.sendResult(acknowledged);
}

/** How long until leveeCoreTick is due, which is 125 ms at most. Ask again after every other call. */
export function leveeCoreIdleMs(): number {
  return board.idleMs();
}

/** Runs the timers. An early call is harmless. */
export function leveeCoreTick(): void {
  board.runDue();
}

/** The node's id, or -1 while the board waits and after `exit`. */
export function leveeCoreId(): number {
  return board.isRunning() ? board.id : NONE;
}

/** Sends a message, to LEVEE_BROADCAST for every node. Returns a SendResult, which is Full unless the node runs. */
export function leveeCorePost(to: number, data: string, options: SendOption): SendResult {
  if (to < 0 && to !== BROADCAST) return SendResult.BadDestination;
  return board.isRunning() ? board.post(to, data, options) : SendResult.Full;
}

/** The ticket of the last reliable message that was accepted. */
export function leveeCoreTicket(): number {
  return board.isRunning() ? board.ticket() : 0;
}

/** Prints an event with a text on the console, such as `log`. The text is cut to the length of a message. */
export function leveeCoreReport(event: string, text: string): void {
  board.report(event, board.text.cut(text, 0, MESSAGE_BYTES));
}

/** Calls a sender unwanted after its message was taken. Its next one within 20 s gets that verdict. */
export function leveeCoreRefuse(from: number): void {
  board.refuse(from);
}

/** While the application is full, reliable messages are not acknowledged, so that their senders try again. */
export function leveeCoreSetFull(isFull: boolean): void {
  if (board.isRunning()) board.node.setApplicationFull(isFull);
}
