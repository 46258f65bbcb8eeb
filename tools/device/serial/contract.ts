/** A serial port, as the tools use it. */

export interface Signals {
  readonly dtr: boolean;
  readonly rts: boolean;
}

export interface Port {
  readonly path: string;
  /** Only a port that the system lists as on USB has them. */
  readonly usbIds?: UsbIds;
  write(bytes: Uint8Array): void;
  /** Replaces any earlier listeners. `onLost` is called once, if the port closes by itself. */
  listen(onData: (bytes: Buffer) => void, onLost: () => void): void;
  /** False on a port that has no such lines, like a pseudo-terminal. */
  setSignals(signals: Signals): Promise<boolean>;
  setBaudRate(baudRate: number): Promise<void>;
  close(): Promise<void>;
}

export interface UsbIds {
  readonly usbVendorId?: number;
  readonly usbProductId?: number;
}
