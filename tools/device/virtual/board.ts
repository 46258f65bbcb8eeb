/** Starts a virtual board of any kind. contract.ts shows how the pieces join. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileFault, InputError, quote } from '../../input-error.js';
import type { Port } from '../serial/port.js';
import { MAC_PATTERN, randomMac } from './addresses.js';
import { startChild } from './child.js';
import type { Child } from './child.js';
import { RESET_EXIT_CODE } from './contract.js';
import type { BoardOptions, Launch, Runtime, VirtualBoard, Wires } from './contract.js';
import { InnerPort } from './inner-port.js';
import { openPty } from './pty.js';
import type { Pty } from './pty.js';
import { runtimeFor } from './runtimes.js';

/** Stands for the chip's fuses. */
const MAC_FILE = 'mac';
/** Bytes that either end is too far behind to take are lost, since a serial line has no flow control. */
const BACKLOG_BYTES = 1024 * 1024;

function prepareFolder({ folder, mac }: BoardOptions): string {
  const file = join(folder, MAC_FILE);
  try {
    // It will hold the board's keys.
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (!existsSync(file)) writeFileSync(file, mac ?? randomMac());
    return mac ?? readFileSync(file, 'utf8').trim();
  } catch (error) {
    throw new InputError(`${folder} cannot hold a virtual board's flash: ${fileFault(error)}. Choose another folder.`);
  }
}

function checkMac(mac: string): string {
  if (MAC_PATTERN.test(mac)) return mac;
  throw new InputError(`${quote(mac)} is not a MAC address. Write one like 02:00:00:00:00:0a.`);
}

function pass(bytes: Uint8Array, to: Child | undefined): void {
  if (to !== undefined && to.process.stdin.writableLength < BACKLOG_BYTES) to.process.stdin.write(bytes);
}

class Board implements VirtualBoard {
  readonly port: string;
  readonly mac: string;
  readonly runtime: string;
  private chip: Child | undefined;
  private isClosed = false;
  private readonly borrowers = new Set<InnerPort>();
  private readonly overhearers = new Set<InnerPort>();

  constructor(
    private readonly pty: Pty,
    private readonly command: Runtime,
    private readonly launch: Launch,
    private readonly folder: string,
    private readonly wires: Wires,
  ) {
    this.port = pty.path;
    this.mac = launch.mac;
    this.runtime = command.description;
    pty.relay.process.stdout.on('data', (bytes: Buffer): void => {
      if (this.borrowers.size === 0) pass(bytes, this.chip);
    });
    this.powerUp();
  }

  borrowConsole(): Port {
    const port = new InnerPort(this.port, this.borrowers, (bytes: Uint8Array): void => pass(bytes, this.chip));
    if (this.chip === undefined) port.lose();
    return port;
  }

  overhearConsole(): Port {
    const port = new InnerPort(this.port, this.overhearers, (): void => undefined);
    if (this.isClosed) port.lose();
    return port;
  }

  output(pin: number): boolean | undefined {
    const level = this.wires.output(pin);
    // The air hears of a board's end a moment after it.
    return this.chip === undefined ? undefined : level;
  }

  setInput(pin: number, high: boolean): void {
    this.wires.hold(pin, high);
  }

  async kill(): Promise<void> {
    const chip = this.chip;
    this.chip = undefined;
    await chip?.end();
  }

  async restart(): Promise<void> {
    await this.kill();
    this.powerUp();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.loseInnerPorts();
    await Promise.all([this.kill(), this.pty.relay.end()]);
  }

  powerUp(): void {
    if (this.isClosed || this.chip !== undefined) return;
    const launch: Launch = { ...this.launch, lowPins: this.wires.lowPins() };
    const parameters = [...this.command.arguments, JSON.stringify(launch)];
    const chip = (this.chip = startChild(this.command.program, parameters, this.folder));
    // A chip that crashes says why on its console too.
    for (const output of [chip.process.stdout, chip.process.stderr])
      output.on('data', (bytes: Buffer): void => this.print(bytes));
    void chip.ended.then((code: number | null): void => {
      if (this.chip !== chip) return;
      this.chip = undefined;
      if (code === RESET_EXIT_CODE) this.powerUp();
      else this.loseInnerPorts();
    });
  }

  private print(bytes: Buffer): void {
    if (this.borrowers.size === 0) pass(bytes, this.pty.relay);
    for (const port of [...this.borrowers, ...this.overhearers]) port.receive(bytes);
  }

  private loseInnerPorts(): void {
    for (const port of [...this.borrowers, ...this.overhearers]) port.lose();
  }
}

/** The board is booting when this returns. What is typed meanwhile waits for it. */
export async function startVirtualBoard(options: BoardOptions): Promise<VirtualBoard> {
  if (options.mac !== undefined) checkMac(options.mac);
  const mac = checkMac(prepareFolder(options));
  const runtime = runtimeFor(options);
  const launch: Launch = { airPort: options.air.port, mac, board: options.board, without: options.without ?? [] };
  return new Board(await openPty(), runtime, launch, options.folder, options.air.wiresOf(mac));
}
