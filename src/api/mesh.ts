/** The one implementation of `Mesh`, for boards and the simulator. */
import { BROADCAST } from '../core/node-id.js';
import { Delivery, NodeEvent, OUTCOME_BITS, OUTCOME_MASK, SendOption, SendResult } from '../core/outcomes.js';
import type {
  App,
  Data,
  InputPin,
  MeshEvent,
  Message,
  Outcome,
  OutputPin,
  SendOptions,
  SendStatus,
} from './contract.js';
import { eventOf, outcomeOf, statusOf } from './names.js';

/** What an application's host does for it. `Payload` is the form in which the host holds a message that has arrived. */
export interface AppHost<Payload> {
  /** `to` may be `BROADCAST`. */
  post(to: number, data: Data, options: SendOption): SendResult;
  ticket(): number;
  textOf(payload: Payload): string;
  bytesOf(payload: Payload): ArrayLike<number>;
  schedule(delayMs: number, repeats: boolean, task: () => void): void;
  /** Both throw if there is no such pin. */
  output(pin: number): OutputPin;
  input(pin: number): InputPin;
  /** Runs the application's code, and reports what it throws. */
  guard(task: () => void): void;
}

/** Undefined until an application starts, so a board without one carries none of this. */
interface Listeners {
  readonly messages: ((message: Message) => void)[];
  readonly events: ((event: MeshEvent) => void)[];
  /** By ticket. */
  readonly outcomes: Record<number, ((this: void, outcome: Outcome) => void) | undefined>;
  /** The node must not be called while it reports, so handlers wait for its call to end. */
  due: (() => void)[];
}

/** Stands between a node and its application, so that no fault of the application reaches the node. */
export class AppRunner<Payload> {
  private listeners: Listeners | undefined = undefined;

  constructor(private readonly host: AppHost<Payload>) {}

  start(app: App, id: number): void {
    const host = this.host;
    const listeners: Listeners = { messages: [], events: [], outcomes: {}, due: [] };
    this.listeners = listeners;
    host.guard((): void =>
      app({
        id,
        send: (to: number, data: Data, options?: SendOptions): SendStatus => this.send(listeners, to, data, options),
        broadcast: (data: Data): SendStatus => statusOf(host.post(BROADCAST, data, SendOption.None)),
        onMessage: (handler: (message: Message) => void): void => {
          listeners.messages.push(handler);
        },
        onEvent: (handler: (event: MeshEvent) => void): void => {
          listeners.events.push(handler);
        },
        every: (intervalMs: number, task: () => void): void =>
          host.schedule(intervalMs, true, (): void => host.guard(task)),
        after: (delayMs: number, task: () => void): void => host.schedule(delayMs, false, (): void => host.guard(task)),
        output: (pin: number): OutputPin => host.output(pin),
        input: (pin: number): InputPin => host.input(pin),
      }),
    );
  }

  private send(listeners: Listeners, to: number, data: Data, given: SendOptions | undefined): SendStatus {
    const options: SendOptions = given === undefined ? {} : given;
    // The core takes whole numbers on trust.
    if (to < 0 || to % 1 !== 0) return 'bad-destination';
    const reliable = options.reliable === true || options.onOutcome !== undefined ? SendOption.Reliable : 0;
    const result = this.host.post(to, data, reliable | (options.copies === true ? SendOption.Copies : 0));
    if (result === SendResult.Accepted && options.onOutcome !== undefined)
      listeners.outcomes[this.host.ticket()] = options.onOutcome;
    return statusOf(result);
  }

  /** Whether the message is wanted. A handler that throws has given no verdict, so its sender is not cut off. */
  deliver(from: number, payload: Payload, how: Delivery): boolean {
    if (this.listeners === undefined) return true;
    let isWanted = true;
    const message: Message = {
      from,
      claimed: (how & Delivery.Claimed) !== 0,
      broadcast: (how & Delivery.Broadcast) !== 0,
      text: this.host.textOf(payload),
      bytes: this.host.bytesOf(payload),
      refuse: (): void => {
        isWanted = false;
      },
    };
    for (const handler of this.listeners.messages) this.tell(handler, message);
    return isWanted;
  }

  notify(event: NodeEvent, subject: number, value: number): void {
    const listeners = this.listeners;
    if (listeners === undefined) return;
    const ticket = value >>> OUTCOME_BITS;
    const onOutcome = event === NodeEvent.Settled ? listeners.outcomes[ticket] : undefined;
    const news = listeners.events.length === 0 ? undefined : eventOf(event, subject, value);
    if (onOutcome !== undefined) {
      delete listeners.outcomes[ticket];
      this.defer(listeners, (): void => this.tell(onOutcome, outcomeOf(value & OUTCOME_MASK)));
    } else if (news !== undefined) {
      this.defer(listeners, (): void => {
        for (const handler of listeners.events) this.tell(handler, news);
      });
    }
  }

  private tell<News>(handler: (news: News) => void, news: News): void {
    this.host.guard((): void => handler(news));
  }

  private defer(listeners: Listeners, task: () => void): void {
    listeners.due.push(task);
    if (listeners.due.length > 1) return;
    this.host.schedule(0, false, (): void => {
      const due = listeners.due;
      listeners.due = [];
      for (const one of due) one();
    });
  }
}
