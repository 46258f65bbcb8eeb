/** What an application sees of its node. It is the same on a board and in the simulator. */

export type SendStatus = 'accepted' | 'bad-destination' | 'too-long' | 'full';

export interface Message {
  /** The origin. Under `levee` it is proven. */
  readonly from: number;
  readonly text: string;
}

/** No call takes `this`, since Lua would pass it only where the caller's type is known. */
export interface Mesh {
  readonly id: number;
  /** Anything but `accepted` is a refusal, and nothing was sent. */
  send(this: void, to: number, text: string): SendStatus;
  /** A handler that returns false calls the message unwanted, and its flow is cut off for a while. */
  onMessage(this: void, handler: (message: Message) => unknown): void;
  /** Calls `task` again and again, `intervalMs` apart. */
  every(this: void, intervalMs: number, task: () => void): void;
}

/** An application is a file whose default export is one of these. It is called once, at power-up. */
export type App = (mesh: Mesh) => void;
