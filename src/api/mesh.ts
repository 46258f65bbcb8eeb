/**
 * The one implementation of `Mesh`, for boards and the simulator. It stands between a node and its application, so that
 * no fault of the application reaches the node.
 *
 * On a board it is a part of the library in firmware/app, so it keeps the rules in that folder's machine.d.ts.
 */
import { BROADCAST } from '../core/node-id.js';
import { Delivery, NodeEvent, OUTCOME_BITS, OUTCOME_MASK, SendOption, SendResult } from '../core/outcomes.js';
import type { App, Data, InputPin, MeshEvent, Message, Outcome, OutputPin } from './contract.js';
import type { SendOptions, SendStatus, Timer } from './contract.js';
import { eventOf, outcomeOf, statusOf } from './names.js';

/** What an application's host does for it. `Payload` is the form in which the host holds a message that has arrived. */
export interface AppHost<Payload> {
  /** `to` may be `BROADCAST`. */
  post(to: number, data: Data, options: SendOption): SendResult;
  ticket(): number;
  textOf(payload: Payload): string;
  bytesOf(payload: Payload): ArrayLike<number>;
  /** Returns the function that cancels it. */
  schedule(delayMs: number, repeats: boolean, task: () => void): () => void;
  uptimeMs(): number;
  /** Both throw if there is no such pin. */
  output(pin: number): OutputPin;
  input(pin: number): InputPin;
  /** Runs the application's code, and reports what it throws. */
  guard(task: () => unknown): void;
}

type Handler<News> = (news: News) => unknown;

/** An application's handlers, for one boot. */
export interface Runner<Payload> {
  readonly host: AppHost<Payload>;
  readonly messages: Handler<Message>[];
  readonly events: Handler<MeshEvent>[];
  /** By ticket. */
  readonly outcomes: Record<number, Handler<Outcome> | undefined>;
  /** The node must not be called while it reports, so handlers wait for its call to end. */
  due: (() => void)[];
}

export function newRunner<Payload>(host: AppHost<Payload>): Runner<Payload> {
  return { host, messages: [], events: [], outcomes: {}, due: [] };
}

/** Returns what the application does, which may be a promise. Call it under the host's guard. */
export function startApp<Payload>(runner: Runner<Payload>, app: App, id: number): unknown {
  const host = runner.host;
  return app({
    id,
    send: (to: number, data: Data, options?: SendOptions): SendStatus => sendMessage(runner, to, data, options ?? {}),
    broadcast: (data: Data): SendStatus => statusOf(host.post(BROADCAST, data, SendOption.None)),
    onMessage: (handler: Handler<Message>): void => {
      runner.messages[runner.messages.length] = handler;
    },
    onEvent: (handler: Handler<MeshEvent>): void => {
      runner.events[runner.events.length] = handler;
    },
    every: (intervalMs: number, task: () => void): Timer => startTimer(host, intervalMs, true, task),
    after: (delayMs: number, task: () => void): Timer => startTimer(host, delayMs, false, task),
    uptimeMs: (): number => host.uptimeMs(),
    output: (pin: number): OutputPin => host.output(pin),
    input: (pin: number): InputPin => host.input(pin),
  });
}

function startTimer<Payload>(host: AppHost<Payload>, delayMs: number, repeats: boolean, task: () => void): Timer {
  return { cancel: host.schedule(delayMs, repeats, (): void => host.guard(task)) } as Timer;
}

function sendMessage<Payload>(runner: Runner<Payload>, to: number, data: Data, options: SendOptions): SendStatus {
  // The core takes 32-bit integers on trust.
  if (typeof to !== 'number' || to < 0 || to !== (to | 0)) return 'bad-destination';
  const reliable = options.reliable === true || options.onOutcome !== undefined ? SendOption.Reliable : 0;
  const result = runner.host.post(to | 0, data, reliable | (options.copies === true ? SendOption.Copies : 0));
  if (result === SendResult.Accepted && options.onOutcome !== undefined)
    runner.outcomes[runner.host.ticket()] = options.onOutcome;
  return statusOf(result);
}

/** Whether the message is wanted. A handler that throws has given no verdict, so its sender is not cut off. */
export function deliverMessage<Payload>(
  runner: Runner<Payload>,
  from: number,
  payload: Payload,
  how: Delivery,
): boolean {
  let isWanted = true;
  const message: Message = {
    from,
    claimed: (how & Delivery.Claimed) !== 0,
    broadcast: (how & Delivery.Broadcast) !== 0,
    text: runner.host.textOf(payload),
    bytes: runner.host.bytesOf(payload),
    refuse: (): void => {
      isWanted = false;
    },
  };
  for (let i = 0; i < runner.messages.length; i++) runner.host.guard(withNews(runner.messages[i], message));
  return isWanted;
}

export function notifyApp<Payload>(runner: Runner<Payload>, event: NodeEvent, subject: number, value: number): void {
  const ticket = value >>> OUTCOME_BITS;
  const onOutcome = event === NodeEvent.Settled ? runner.outcomes[ticket] : undefined;
  const news = runner.events.length === 0 ? undefined : eventOf(event, subject, value);
  if (onOutcome !== undefined) {
    delete runner.outcomes[ticket];
    defer(runner, [onOutcome], outcomeOf(value & OUTCOME_MASK));
  } else if (news !== undefined) defer(runner, runner.events, news);
}

function withNews<News>(handler: Handler<News>, news: News): () => unknown {
  return (): unknown => handler(news);
}

function defer<Payload, News>(runner: Runner<Payload>, handlers: readonly Handler<News>[], news: News): void {
  runner.due[runner.due.length] = (): void => {
    for (let i = 0; i < handlers.length; i++) runner.host.guard(withNews(handlers[i], news));
  };
  if (runner.due.length > 1) return;
  runner.host.schedule(0, false, (): void => {
    const due = runner.due;
    runner.due = [];
    for (let i = 0; i < due.length; i++) due[i]();
  });
}
