/** The bench's filter as a compiled core has it. A library cannot be built anew for each bench, so a file turns it on. */
import type { Bytes, RadioStatus } from '../../src/platform/contract.js';
import { LinkBench } from '../shared/bench.js';

export class OptionalBench extends LinkBench {
  constructor(private readonly isOn: boolean) {
    super();
  }

  override answer(rest: string): string {
    return this.isOn ? super.answer(rest) : 'error code=unknown-command';
  }

  override admits(source: Bytes, frame: Bytes, length: number): boolean {
    return !this.isOn || super.admits(source, frame, length);
  }

  override send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus {
    return this.isOn ? super.send(addresses, at, frame, length) : this.driver.send(addresses, at, frame, length);
  }
}
