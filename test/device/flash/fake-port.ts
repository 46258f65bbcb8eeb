import type { Port } from '../../../tools/device/serial/port.js';

/** A port with a test's own board at the other end. */
export class FakePort implements Port {
  readonly path = 'fake';
  baudRate = 115_200;
  onWrite: (bytes: Buffer) => void = () => undefined;
  onSignals: (signals: { dtr: boolean; rts: boolean }) => void = () => undefined;
  private onData: (bytes: Buffer) => void = () => undefined;
  private onLost: () => void = () => undefined;

  say(data: string | Uint8Array) {
    setImmediate(() => this.onData(Buffer.from(data)));
  }

  unplug() {
    this.onWrite = () => undefined;
    setImmediate(() => this.onLost());
  }

  write(bytes: Uint8Array) {
    this.onWrite(Buffer.from(bytes));
  }

  listen(onData: (bytes: Buffer) => void, onLost: () => void) {
    [this.onData, this.onLost] = [onData, onLost];
  }

  setSignals(signals: { dtr: boolean; rts: boolean }) {
    this.onSignals(signals);
    return Promise.resolve(true);
  }

  setBaudRate(baudRate: number) {
    this.baudRate = baudRate;
    return Promise.resolve();
  }

  close() {
    return Promise.resolve();
  }
}
