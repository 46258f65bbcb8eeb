/** Stands in for Espruino's serial port and its prompt, without the editing keys and the history. */
import { EventEmitter } from 'node:events';
import { APPENDABLE_BYTES, EVENT_BYTES, USB_RING_BYTES } from '../../../../../firmware/espruino/serial-limits.js';
import { textOf } from './bytes.js';

export const PORT_NAME = 'Serial1';

const CTRL_C = '\x03';
/** Turns the echo off for the line that it starts. */
const DATA_LINK_ESCAPE = '\x10';
const STRINGS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;

function isOpen(code: string): boolean {
  const bare = code.replace(STRINGS, '');
  return bare.split(/[([{]/).length > bare.split(/[)\]}]/).length;
}

function show(value: unknown): string {
  if (typeof value === 'function') return 'function () { ... }';
  if (typeof value === 'number' || value === undefined) return String(value);
  return JSON.stringify(value);
}

function transmit(text: string): void {
  process.stdout.write(Buffer.from(text, 'latin1'));
}

export class Terminal {
  /** Where the prompt is. While it is elsewhere, what is typed goes to the port's `data` listeners. */
  device: string | null = PORT_NAME;
  echoes = true;
  readonly port = Object.assign(new EventEmitter(), {
    write: (...data: unknown[]): void => transmit(textOf(data)),
    print: (text: unknown): void => transmit(String(text)),
    println: (text: unknown): void => transmit(`${String(text)}\r\n`),
    setConsole: (): void => void (this.device = PORT_NAME),
    toString: (): string => PORT_NAME,
  });
  /** Espruino's `process`, as far as its events go. */
  readonly process = new EventEmitter();
  private line = '';
  private isQuiet = false;
  private previous = '';
  private ringAt = 0;

  constructor(
    private readonly evaluate: (code: string) => unknown,
    private readonly isUsb: boolean,
  ) {}

  print(text: string): void {
    if (this.device === PORT_NAME) transmit(`${text}\r\n`);
  }

  /** Prints what `task` throws, as Espruino does with an error that nothing catches. */
  attempt(task: () => unknown): void {
    try {
      task();
    } catch (error) {
      this.report(error);
    }
  }

  private report(error: unknown): void {
    try {
      if (!this.process.emit('uncaughtException', error)) this.print(`Uncaught ${String(error)}`);
    } catch (second) {
      this.print(`Uncaught ${String(second)}`);
    }
  }

  prompt(): void {
    this.echo('>');
  }

  receive(text: string): void {
    let at = 0;
    while (at < text.length && this.device === PORT_NAME) this.type(text[at++]);
    const heard = this.survivorsOf(text.slice(at), (this.ringAt + at) % USB_RING_BYTES);
    this.ringAt = (this.ringAt + text.length) % USB_RING_BYTES;
    if (heard !== '') this.attempt((): boolean => this.port.emit('data', heard));
  }

  /** What the release gives a listener, of bytes that came together. serial-limits.ts has the rule. */
  private survivorsOf(text: string, ringAt: number): string {
    const firstEvent = text.slice(0, Math.min(EVENT_BYTES, this.isUsb ? USB_RING_BYTES - ringAt : Infinity));
    return firstEvent.length > APPENDABLE_BYTES ? firstEvent : text;
  }

  private echo(text: string): void {
    if (this.echoes && !this.isQuiet && this.device === PORT_NAME) transmit(text);
  }

  private type(character: string): void {
    const endsPair = character === '\n' && this.previous === '\r';
    this.previous = character;
    if (character === CTRL_C) this.finishLine();
    else if (character === DATA_LINK_ESCAPE) this.isQuiet ||= this.line === '';
    else if (character === '\r' || character === '\n') {
      if (!endsPair) this.enter();
    } else if (character >= ' ') {
      this.line += character;
      this.echo(character);
    }
  }

  private enter(): void {
    if (isOpen(this.line)) {
      this.line += '\n';
      return this.echo('\r\n:');
    }
    this.echo('\r\n');
    this.attempt((): void => {
      const value = this.evaluate(this.line);
      if (this.echoes && !this.isQuiet) this.print(`=${show(value)}`);
    });
    this.finishLine();
  }

  private finishLine(): void {
    this.line = '';
    this.isQuiet = false;
    this.prompt();
  }
}
