/** A system's serial driver beneath the real `serialport`, with the rules of @serialport/bindings-cpp 13. */
import type { SerialSystem } from '../../../tools/device/serial/device.js';
import type { FakePort } from './fake-port.js';

export const CP210X = { vendorId: '10c4', productId: 'ea60' };
/** The USB port in a C3 or S3 itself. Its serial number is the chip's MAC. */
export const CHIP_USB = { vendorId: '303a', productId: '1001' };

interface Plug {
  readonly board: FakePort;
  readonly usb: object;
  lose?: () => void;
}

export class DriverStandIn {
  private readonly plugs = new Map<string, Plug>();
  readonly system: SerialSystem;

  constructor(private readonly platform: NodeJS.Platform) {
    const list = () => Promise.resolve([...this.plugs].map(([path, { usb }]) => ({ path, ...usb })));
    this.system = { platform, binding: { list, open: this.open.bind(this) } as never };
  }

  plugIn(path: string, board: FakePort, usb: object) {
    this.plugs.set(path, { board, usb });
  }

  /** The device leaves the bus, and whoever has it open can only close it. */
  unplug(path: string) {
    this.plugs.get(path)?.lose?.();
    this.plugs.delete(path);
  }

  private async open({ path, baudRate, hupcl = true }: { path: string; baudRate: number; hupcl?: boolean }) {
    const plug = this.plugs.get(path);
    if (!plug) throw new Error('No such file or directory');
    const { board } = plug;
    const isWindows = this.platform === 'win32';
    // Unix raises both lines. serialport_win.cpp raises DTR if `hupcl` is set, and RTS only for flow control.
    const atOpening = isWindows ? { dtr: hupcl, rts: false } : { dtr: true, rts: true };
    await board.setSignals(atOpening);
    await board.setBaudRate(baudRate);

    let waiting = Buffer.alloc(0);
    let fault: Error | undefined;
    let wake = () => {};
    const fail = (error: Error) => {
      fault ??= error;
      wake();
    };
    const whileThere = <T>(task: () => T) => (fault ? Promise.reject(fault) : Promise.resolve(task()));
    plug.lose = () => fail(new Error('Input/output error'));
    board.listen((bytes) => {
      waiting = Buffer.concat([waiting, bytes]);
      wake();
    }, plug.lose);
    const binding = {
      isOpen: true,
      async read(buffer: Buffer, offset: number, length: number) {
        while (waiting.length === 0 && !fault) await new Promise<void>((resolve) => (wake = resolve));
        if (fault) throw fault;
        const bytesRead = waiting.copy(buffer, offset, 0, length);
        waiting = waiting.subarray(bytesRead);
        return { buffer, bytesRead };
      },
      write: (bytes: Buffer) => whileThere(() => board.write(bytes)),
      set: ({ dtr, rts }: { dtr: boolean; rts: boolean }) => whileThere(() => board.setSignals({ dtr, rts })),
      update: (options: { baudRate: number }) => whileThere(() => board.setBaudRate(options.baudRate)),
      get: () => whileThere(() => ({})),
      drain: () => whileThere(() => {}),
      close() {
        binding.isOpen = false;
        fail(Object.assign(new Error('Canceled'), { canceled: true }));
        return Promise.resolve();
      },
    };
    return binding;
  }
}
