/** What `levee bench` adds to a board: a filter that imposes a layout on a desk, and a tap on the frames that leave. */
import { NONE } from '../../src/core/node-id.js';
import { MessageType, TYPE_AT } from '../../src/core/wire/frame.js';
import { ADDRESS_BYTES, RadioStatus } from '../../src/platform/contract.js';
import type { Application, Bytes, Entropy, Host, Keyring, Radio, Storage } from '../../src/platform/contract.js';
import { allocateBytes, equal, read16, write16 } from '../../src/platform/memory.js';
import { FILTER_LAPSE_SECONDS, MOST_BENCH_BOARDS, SERIAL_BYTES_PER_SECOND } from './bench-limits.js';
import type { Bench } from './build.js';
import type { CommonDevice, Text } from './device.js';

/** A call is this mark, which is no version of Levee's frames, and the number that the host gave. */
const CALL_MARK = 0x0b4c;
const CALL_BYTES = 4;
const LIST_BYTES = MOST_BENCH_BOARDS * ADDRESS_BYTES;

/** What to make of a send result that the radio still owes. Each takes two bits. */
enum Owed {
  AsGiven,
  Failure,
  Nothing,
}
/** A rogue has two frames in the driver at most, and a call is a third. More means that the driver lost results. */
const MOST_OWED = 8;

export class LinkBench implements Bench, Radio {
  driver!: Radio;
  private device!: CommonDevice;
  private text!: Text;
  /** The addresses that this board hears. Those before `mutualEnd` hear it too. */
  private readonly heard = allocateBytes(LIST_BYTES);
  private heardEnd = 0;
  private mutualEnd = 0;
  /** A board starts deaf, so that it meets no false neighbour before the host has given it its links. */
  private secondsLeft = FILTER_LAPSE_SECONDS;
  private readonly call = allocateBytes(CALL_BYTES + ADDRESS_BYTES);
  private owed = 0;
  private owedCount = 0;
  private reportsFrames = false;
  private reportedBytes = 0;
  private routingFrames = 0;
  private routingBytes = 0;
  private skippedFrames = 0;

  attach(device: CommonDevice, text: Text): void {
    this.device = device;
    this.text = text;
  }

  passSecond(): void {
    this.reportedBytes = 0;
    if (this.secondsLeft > 0) this.secondsLeft--;
    if (this.secondsLeft === 0) this.reportsFrames = false;
  }

  answer(rest: string): string {
    const word = this.text.firstWord(rest);
    const more = this.text.afterWord(rest);
    if (word === 'links') return this.setLinks(more);
    if (word === 'call') return this.sendCall(this.text.wholeNumber(more));
    if (word === 'frames') this.reportsFrames = true;
    else if (word === 'lift') {
      this.secondsLeft = 0;
      this.reportsFrames = false;
    } else if (word !== 'status') return 'error code=bad-argument';
    return this.status();
  }

  private status(): string {
    return `ok filter=${this.secondsLeft} frames=${this.routingFrames} bytes=${this.routingBytes} skipped=${this.skippedFrames}`;
  }

  private setLinks(rest: string): string {
    const mutual = this.text.wholeNumber(this.text.firstWord(rest));
    const list = this.text.unescape(this.text.afterWord(rest));
    if (mutual < 0 || mutual > MOST_BENCH_BOARDS || mutual * ADDRESS_BYTES > list.length)
      return 'error code=bad-argument';
    if (list.length > LIST_BYTES || list.length % ADDRESS_BYTES !== 0) return 'error code=bad-argument';
    this.text.putText(this.heard, list);
    this.heardEnd = list.length;
    this.mutualEnd = mutual * ADDRESS_BYTES;
    this.secondsLeft = FILTER_LAPSE_SECONDS;
    return this.status();
  }

  /** Shows the other boards which address this radio sends from. */
  private sendCall(caller: number): string {
    if (caller < 0 || caller >= MOST_BENCH_BOARDS) return 'error code=bad-argument';
    const call = this.call;
    write16(call, 0, CALL_MARK);
    write16(call, 2, caller);
    for (let i = 0; i < ADDRESS_BYTES; i++) call[CALL_BYTES + i] = 0xff;
    this.driver.addPeer(call, CALL_BYTES);
    if (this.driver.send(call, CALL_BYTES, call, CALL_BYTES) !== RadioStatus.Accepted) return 'error code=full';
    this.owe(Owed.Nothing);
    return 'ok';
  }

  admits(source: Bytes, frame: Bytes, length: number): boolean {
    if (length !== CALL_BYTES || read16(frame, 0) !== CALL_MARK) return this.passes(source, 0, this.heardEnd);
    this.device.print(`! call from=${read16(frame, 2)} address=${this.spell(source, 0, ADDRESS_BYTES)}`);
    return false;
  }

  private passes(addresses: Bytes, at: number, end: number): boolean {
    for (let listedAt = 0; listedAt < end; listedAt += ADDRESS_BYTES)
      if (equal(this.heard, listedAt, addresses, at, ADDRESS_BYTES)) return true;
    return this.secondsLeft === 0;
  }

  private spell(bytes: Bytes, at: number, length: number): string {
    return this.text.escape(this.text.textOf(bytes, at, at + length));
  }

  /** A radio acknowledges a unicast before any filter sees it, so the sender has to take the acknowledgement back. */
  send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    const status = this.driver.send(addresses, at, frame, length);
    if (status !== RadioStatus.Accepted) return status;
    const isBroadcast = (addresses[at] & 1) === 1;
    this.owe(isBroadcast || this.passes(addresses, at, this.mutualEnd) ? Owed.AsGiven : Owed.Failure);
    const type = length > TYPE_AT ? frame[TYPE_AT] : NONE;
    if (type !== (MessageType.Data as number) && type !== (MessageType.SealedData as number)) {
      this.routingFrames++;
      this.routingBytes += length;
    }
    if (this.reportsFrames) this.report(addresses, at, frame, length);
    return status;
  }

  private report(addresses: Bytes, at: number, frame: Bytes, length: number): void {
    if (this.reportedBytes >= SERIAL_BYTES_PER_SECOND) {
      this.skippedFrames++;
      return;
    }
    const line = `! frame to=${this.spell(addresses, at, ADDRESS_BYTES)} data=${this.spell(frame, 0, length)}`;
    this.reportedBytes += line.length;
    this.device.print(line);
  }

  private owe(owed: Owed): void {
    if (this.owedCount === MOST_OWED) this.takeOwed();
    this.owed |= owed << (2 * this.owedCount);
    this.owedCount++;
  }

  private takeOwed(): Owed {
    const owed: Owed = this.owed & 3;
    this.owed = this.owed >>> 2;
    if (this.owedCount > 0) this.owedCount--;
    return owed;
  }

  verdict(acknowledged: boolean): number {
    const owed = this.takeOwed();
    if (owed === Owed.Nothing) return NONE;
    return acknowledged && owed === Owed.AsGiven ? 1 : 0;
  }

  addPeer(addresses: Bytes, at: number): boolean {
    return this.driver.addPeer(addresses, at);
  }

  removePeer(addresses: Bytes, at: number): void {
    this.driver.removePeer(addresses, at);
  }

  restart(): void {
    this.owed = 0;
    this.owedCount = 0;
    this.driver.restart();
  }
}

/** The board's host, with the bench between the node and the radio. */
export class BenchHost implements Host {
  readonly radio: Radio;
  readonly keys: Keyring;
  readonly storage: Storage;
  readonly entropy: Entropy;
  readonly application: Application;

  constructor(host: Host, bench: LinkBench) {
    bench.driver = host.radio;
    this.radio = bench;
    this.keys = host.keys;
    this.storage = host.storage;
    this.entropy = host.entropy;
    this.application = host.application;
  }
}
