/**
 * Received frames and scheduled tasks wait here, and each has its turn at NodeMCU's lowest priority. NodeMCU itself gives
 * them its highest, so a flood of them would keep send results waiting for ever, with 100 frames in the heap.
 */
import { NODEMCU_INBOX_FRAMES } from '../../boards/nodemcu.js';

type Task = (this: void, packet: EspNowPacket) => void;

interface Turn {
  readonly task: Task;
  readonly packet: EspNowPacket | undefined;
  next: Turn | undefined;
}

let first: Turn | undefined;
let last: Turn | undefined;
let frames = 0;
let isPosted = false;
/** Without a listener NodeMCU frees each frame at once, which is the cheapest way to drop it. */
let isDeaf = false;
let onFrame: Task | undefined;
let onTurn: (this: void) => void;

/** `protect` runs a task and lets no error out. */
export function startTurns(protect: (this: void, task: (this: void) => void) => void): void {
  onTurn = (): void => {
    // First, since a call may have to load its function, and fail for lack of memory.
    isPosted = false;
    protect(runTurn);
    protect(resume);
  };
}

/** `listener` must give each frame to `awaitTurn`, and let no error out. */
export function listenToFrames(listener: Task): void {
  onFrame = listener;
  espnow.on('receive', listener);
}

/** Asks NodeMCU for the next turn. That fails if its queue is full, so each alarm asks again. */
export function postTurn(): void {
  if (isPosted || first === undefined) return;
  const [isTaken] = pcall(node.task.post, node.task.LOW_PRIORITY, onTurn);
  isPosted = isTaken;
}

export function awaitTurn(task: Task, packet: EspNowPacket | undefined): void {
  const turn: Turn = { task, packet, next: undefined };
  if (last === undefined) first = turn;
  else last.next = turn;
  last = turn;
  if (packet !== undefined) frames++;
  if (frames >= NODEMCU_INBOX_FRAMES) {
    isDeaf = true;
    espnow.on('receive');
  }
  postTurn();
}

function runTurn(): void {
  const turn = first;
  if (turn === undefined) return;
  first = turn.next;
  if (first === undefined) last = undefined;
  if (turn.packet !== undefined) frames--;
  turn.task(turn.packet!);
}

function resume(): void {
  postTurn();
  if (!isDeaf || frames >= NODEMCU_INBOX_FRAMES) return;
  espnow.on('receive', onFrame);
  isDeaf = false;
}

export function dropTurns(): void {
  first = undefined;
  last = undefined;
  frames = 0;
  isDeaf = false;
}
