/** What an application sees of its node. It is the same on a board and in the simulator. */

/** Text, which travels as UTF-8, or bytes: an array, a `Uint8Array`, or a message's `bytes`. */
export type Data = string | ArrayLike<number>;

/** Anything but `accepted` is a refusal: nothing was sent, and no outcome follows. */
export type SendStatus = 'accepted' | 'bad-destination' | 'too-long' | 'full' | 'rate-limited';

/** A message that `failed` has had no effect. One that is `unknown` may have arrived, once at most. */
export type Outcome =
  | { readonly status: 'delivered' }
  | { readonly status: 'failed'; readonly reason: 'unreachable' | 'unwanted' }
  | { readonly status: 'unknown'; readonly reason: 'restarted' | 'unacknowledged' };

export interface SendOptions {
  /** Try until the destination acknowledges it, for up to 45 s. A message too long for one frame always is. */
  readonly reliable?: boolean;
  /** Called once, unless this node restarts first. It makes the message reliable. */
  readonly onOutcome?: (this: void, outcome: Outcome) => void;
  /** Send a second copy on a path that shares no relay with the first, where there is one. */
  readonly copies?: boolean;
}

export interface Message {
  readonly from: number;
  /** False if `from` is proven. A broadcast's origin is only claimed, and so is every origin under another stack. */
  readonly claimed: boolean;
  readonly broadcast: boolean;
  /** On a board a string is a run of bytes, so a character outside ASCII counts as several. */
  readonly text: string;
  readonly bytes: ArrayLike<number>;
  /** Calls the message unwanted, from inside the handler. Its sender's flow to this node is cut off for 20 s. */
  refuse(this: void): void;
}

/** Later versions may add types. */
export type MeshEvent =
  | { readonly type: 'neighbour-found' | 'neighbour-lost' | 'route-lost' | 'revoked'; readonly node: number }
  /** 2 is normal, 1 low and 0 blocked. */
  | { readonly type: 'trust'; readonly node: number; readonly trust: 0 | 1 | 2 };

export interface OutputPin {
  write(this: void, high: boolean): void;
}

export interface InputPin {
  /** True while the pin is high. */
  read(this: void): boolean;
}

/** It counts as `void` too, so a function that is declared to return nothing may end with `mesh.after(...)`. */
export type Timer = void & {
  /** The task is not called again. It does nothing to a timer that has ended. */
  cancel(this: void): void;
};

export interface Mesh {
  readonly id: number;
  /** Up to 1,024 bytes. */
  send(this: void, to: number, data: Data, options?: SendOptions): SendStatus;
  /** Up to 200 bytes to every other node, with no acknowledgement. Four at once, then one a second. */
  broadcast(this: void, data: Data): SendStatus;
  onMessage(this: void, handler: (message: Message) => void): void;
  onEvent(this: void, handler: (event: MeshEvent) => void): void;
  /** Calls `task` again and again, `intervalMs` apart. */
  every(this: void, intervalMs: number, task: () => void): Timer;
  /** Calls `task` once. */
  after(this: void, delayMs: number, task: () => void): Timer;
  /** Whole milliseconds since the application started. It never wraps, and follows simulated time in the simulator. */
  uptimeMs(this: void): number;
  /** Makes a GPIO an output, which starts low. */
  output(this: void, pin: number): OutputPin;
  /** Makes a GPIO an input with its pull-up on, so it is high until a button or a contact joins it to ground. */
  input(this: void, pin: number): InputPin;
}

/** An application is a file whose default export is one of these. It is called once, at power-up. */
export type App = (mesh: Mesh) => unknown;
