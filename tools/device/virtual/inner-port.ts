/** A virtual board's console as a port inside this process, which leaves its pseudo-terminal free for the user. */
import type { Port } from '../serial/port.js';

export class InnerPort implements Port {
  private onData: ((bytes: Buffer) => void) | undefined;
  private onLost: (() => void) | undefined;

  /** It is one of `open` until it is closed or lost. */
  constructor(
    readonly path: string,
    private readonly open: Set<InnerPort>,
    private readonly type: (bytes: Uint8Array) => void,
  ) {
    open.add(this);
  }

  write(bytes: Uint8Array): void {
    if (this.open.has(this)) this.type(bytes);
  }

  listen(onData: (bytes: Buffer) => void, onLost: () => void): void {
    this.onData = onData;
    this.onLost = onLost;
    if (!this.open.has(this)) onLost();
  }

  setSignals(): Promise<boolean> {
    return Promise.resolve(false);
  }

  setBaudRate(): Promise<void> {
    return Promise.resolve();
  }

  close(): Promise<void> {
    this.open.delete(this);
    return Promise.resolve();
  }

  receive(bytes: Buffer): void {
    this.onData?.(bytes);
  }

  lose(): void {
    if (this.open.delete(this)) this.onLost?.();
  }
}
