/** NodeMCU's prompt, and the two modules through which a program takes the serial port from it. */
import { Handle, integerArgument, LuaError, textArgument } from './lua.js';
import type { Table, Value } from './lua.js';
import type { Machine } from './machine.js';
import { LOW_PRIORITY } from './tasks.js';

/** The prompt drops the start of a longer line, and a program gets it in parts. */
const LINE_BYTES = 255;
const CONSOLE_UART = 0;

export class Serial {
  private isInteractive = true;
  private typed = '';
  private lastEnd = '';
  /** The lines so far of a statement that is not complete. */
  private statement = '';
  private listener: Value;
  /** A length, or the character that ends a part. */
  private until: Value;
  private part = '';
  private hasBuffer = false;

  constructor(private readonly machine: Machine) {}

  /** Firmware since late 2024. */
  consoleModule(): Table {
    return {
      INTERACTIVE: 1,
      NONINTERACTIVE: 0,
      write: (text: Value): void => this.machine.write(textArgument(text)),
      mode: (mode: Value): void => {
        if (mode !== 0 && mode !== 1) throw new LuaError('invalid mode');
        this.isInteractive = mode === 1;
      },
      on: (method: Value, until: Value, listener: Value): void => {
        this.listen(method, until, listener);
        this.hasBuffer = true;
      },
    };
  }

  /** Older firmware, in which a listener hears nothing until `start` has given it a buffer. */
  uartModule(): Table {
    return {
      start: (id: Value): boolean => {
        this.hasBuffer ||= integerArgument(id) === CONSOLE_UART;
        return id !== CONSOLE_UART;
      },
      on: (method: Value, until: Value, listener: Value, runsInput: Value): void => {
        this.listen(method, until, listener);
        this.isInteractive = this.listener === undefined || runsInput !== 0;
      },
    };
  }

  receive(text: string): void {
    for (const character of text) {
      if (this.isInteractive) this.edit(character);
      if (this.listener !== undefined && this.hasBuffer) this.collect(character);
    }
  }

  prompt(): void {
    this.machine.write(this.statement === '' ? '> ' : '>> ');
  }

  private listen(method: Value, until: Value, listener: Value): void {
    if (method !== 'data') throw new LuaError('method not supported');
    if (typeof until === 'string' && until.length !== 1) throw new LuaError('wrong arg range');
    this.until = until;
    this.listener = listener instanceof Handle ? listener : undefined;
  }

  private collect(character: string): void {
    this.part += character;
    const wanted = typeof this.until === 'number' ? this.until : LINE_BYTES;
    if (character !== this.until && this.part.length < wanted) return;
    const part = this.part;
    this.part = '';
    this.machine.callBack(this.listener, part);
  }

  private edit(character: string): void {
    const isEnd = character === '\r' || character === '\n';
    if (isEnd && this.lastEnd !== '' && this.lastEnd !== character) return;
    this.lastEnd = isEnd ? character : '';
    if (character === '\b' || character === '\x7f') {
      if (this.typed !== '') this.machine.write('\b \b');
      this.typed = this.typed.slice(0, -1);
    } else if (isEnd) {
      const line = this.typed;
      this.typed = '';
      this.machine.write('\n');
      if (line === '') this.prompt();
      else this.machine.tasks.postWaiting(LOW_PRIORITY, (): void => this.run(line));
    } else {
      this.machine.write(character);
      this.typed = (this.typed.length === LINE_BYTES ? '' : this.typed) + character;
    }
  }

  private run(line: string): void {
    const { lua, write } = this.machine;
    const text = this.statement === '' ? line.replace(/^=/, 'return ') : `${this.statement}\n${line}`;
    this.statement = '';
    try {
      lua.call(
        lua.compile('(function(...) if select("#", ...) > 0 then print(...) end end)((...)())', '=stdin'),
        lua.compile(text, '=stdin'),
      );
    } catch (error) {
      if (!(error instanceof LuaError)) throw error;
      if (error.message.endsWith('<eof>')) this.statement = text;
      else write(`Lua error: \t${error.message}\n`);
    }
    this.prompt();
  }
}
