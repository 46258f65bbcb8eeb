import { UnpluggedError } from './port.js';
import type { Port, UsbIds } from './port.js';

interface Signals {
  readonly dataTerminalReady?: boolean;
  readonly requestToSend?: boolean;
}

/** An open port as the part of Web Serial's `SerialPort` that esptool-js uses. Closing it leaves the port open. */
export class WebSerialAdapter {
  readable: ReadableStream<Uint8Array> | null = null;
  /** Whether the port has gone. */
  lost: boolean = false;
  private signals: { dtr: boolean; rts: boolean } = { dtr: false, rts: false };

  constructor(private readonly port: Port) {}

  /** A new stream each time, as esptool-js leaves one locked when a write fails and would wait for it for ever. */
  get writable(): WritableStream<Uint8Array> {
    return new WritableStream({
      write: (bytes: Uint8Array): void => {
        if (this.lost) throw new UnpluggedError(this.port.path);
        this.port.write(bytes);
      },
    });
  }

  getInfo(): UsbIds {
    return this.port.usbIds ?? {};
  }

  async open({ baudRate }: { baudRate: number }): Promise<void> {
    await this.setBaudRate(baudRate);
    let reading = true;
    this.readable = new ReadableStream({
      start: (controller: ReadableStreamDefaultController<Uint8Array>): void =>
        this.port.listen(
          (bytes: Buffer): void => {
            if (reading) controller.enqueue(bytes);
          },
          (): void => {
            this.lost = true;
            if (reading) controller.close();
            reading = false;
          },
        ),
      cancel: (): void => {
        reading = false;
      },
    });
  }

  /** Not in Web Serial. With it esptool-js need not reopen the port, which resets some boards. */
  setBaudRate(baudRate: number): Promise<void> {
    return this.port.setBaudRate(baudRate);
  }

  /** Web Serial keeps a line that is not named, and serialport would raise it. */
  async setSignals({ dataTerminalReady, requestToSend }: Signals): Promise<void> {
    this.signals = { dtr: dataTerminalReady ?? this.signals.dtr, rts: requestToSend ?? this.signals.rts };
    await this.port.setSignals(this.signals);
  }

  close(): Promise<void> {
    this.readable = null;
    return Promise.resolve();
  }
}
