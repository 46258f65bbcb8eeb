import { UnpluggedError } from './port.js';
import type { Port } from './port.js';

/** Noise at the wrong baud rate has no line ends. The console's longest line is under a quarter of this. */
const LONGEST_LINE_BYTES = 16_384;

export interface LineListener {
  /** A character for each byte, without the line's end. It is the board's own text: see `printable`. */
  line(text: string): void;
  lost(error: UnpluggedError): void;
}

/** A port as lines of text. A line that nobody is listening for is dropped. */
export class Lines {
  private readonly listeners: Set<LineListener> = new Set();
  private partial: string = '';
  private unplugged: UnpluggedError | undefined;

  constructor(readonly port: Port) {
    port.listen(
      (bytes: Buffer): void => this.receive(bytes),
      (): void => {
        this.unplugged = new UnpluggedError(port.path);
        for (const listener of [...this.listeners]) listener.lost(this.unplugged);
      },
    );
  }

  /** Sends a byte for each character, and adds no line end. */
  write(text: string): void {
    if (text !== '') this.port.write(Buffer.from(text, 'latin1'));
  }

  /** Returns the function that stops listening. */
  listen(listener: LineListener): () => void {
    this.listeners.add(listener);
    return (): void => void this.listeners.delete(listener);
  }

  /**
   * Sends `text`, and shows each line that follows to `match` until that returns something or throws. Gives undefined
   * after `timeoutMs`, and fails with `UnpluggedError` if the port goes.
   */
  async ask<T>(text: string, match: (line: string) => T | undefined, timeoutMs: number): Promise<T | undefined> {
    if (this.unplugged) throw this.unplugged;
    return new Promise((resolve: (answer: T | undefined) => void, reject: (error: unknown) => void): void => {
      const settle = <V>(how: (value: V) => void, value: V): void => {
        clearTimeout(timer);
        stop();
        how(value);
      };
      const timer = setTimeout((): void => settle(resolve, undefined), timeoutMs);
      const stop = this.listen({
        line: (line: string): void => {
          try {
            const answer = match(line);
            if (answer !== undefined) settle(resolve, answer);
          } catch (error) {
            settle(reject, error);
          }
        },
        lost: (error: UnpluggedError): void => settle(reject, error),
      });
      this.write(text);
    });
  }

  private receive(bytes: Buffer): void {
    const pieces = (this.partial + bytes.toString('latin1')).split(/[\r\n]/);
    this.partial = (pieces.pop() ?? '').slice(-LONGEST_LINE_BYTES);
    for (const piece of pieces) {
      if (piece !== '') for (const listener of [...this.listeners]) listener.line(piece);
    }
  }
}
