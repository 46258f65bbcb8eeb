/** Tells which of the measured kinds of work a node has done, and books its time. docs/performance.md gives the rules. */
import type { Costs } from '../../../boards/costs.js';
import type { Endpoint } from '../../core/endpoint.js';
import { Drop } from '../../core/outcomes.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../../core/wire/data.js';
import { HostKeyring } from '../../platform/keyring.js';
import { read16 } from '../../platform/memory.js';
import { isData, isHello } from '../judges/reading.js';
import type { Frame } from '../radio/frame.js';
import type { Processor } from './processor.js';

/** Notes how far a frame got: to no tag, to a false one, or past a true one. */
export class WatchedKeyring extends HostKeyring {
  checked = false;
  passed = false;

  override verify(...all: Parameters<HostKeyring['verify']>): boolean {
    return this.note(super.verify(...all));
  }

  override verifyListed(...all: Parameters<HostKeyring['verifyListed']>): boolean {
    return this.note(super.verifyListed(...all));
  }

  private note(isValid: boolean): boolean {
    this.checked = true;
    this.passed ||= isValid;
    return isValid;
  }
}

/** What the link has turned away. These reasons come first in `Drop`. */
function rejections({ drops }: Endpoint): number {
  let sum = 0;
  for (let reason = Drop.Malformed; reason <= Drop.Blocked; reason++) sum += drops[reason];
  return sum;
}

export class Workload {
  constructor(
    private readonly id: number,
    private readonly micros: Costs,
    private readonly processor: Processor,
    private readonly keys: WatchedKeyring,
  ) {}

  /** The whole cost is booked first, so that an answer leaves after it. A frame that is rejected gets no answer. */
  receive(frame: Frame, endpoint: Endpoint, handOver: () => void): void {
    const { keys, micros } = this;
    const [wholeMicros, before] = [this.microsToServe(frame), rejections(endpoint)];
    keys.checked = keys.passed = false;
    this.processor.spend(wholeMicros);
    handOver();
    if (keys.passed || rejections(endpoint) === before) return;
    if (!keys.checked) this.processor.spend(micros.replayed - wholeMicros);
    else if (!isHello(frame)) this.processor.spend(micros.forged - wholeMicros);
  }

  /**
   * Books a frame that the node sends, and returns when it is ready. Relayed data was paid for as it came. A message
   * that has waited in the queue was made while the radio was busy, so only its link tag holds it up.
   */
  send(frame: Frame, hasWaited: boolean): number {
    const { micros, processor } = this;
    const isOwn = isData(frame) && read16(frame.bytes, DATA_ORIGIN_AT) === this.id;
    if (!isData(frame)) processor.spend(isHello(frame) ? micros.beat : micros.request - micros.repeat);
    else if (isOwn) processor.spend(micros.originate);
    // Making a tag takes as long as rejecting a false one.
    return processor.caughtUpMicros - (isOwn && hasWaited ? Math.max(0, micros.originate - micros.forged) : 0);
  }

  private microsToServe(frame: Frame): number {
    const { micros } = this;
    if (isData(frame)) return read16(frame.bytes, DATA_DESTINATION_AT) === this.id ? micros.deliver : micros.forward;
    return isHello(frame) ? micros.hello : micros.repeat;
  }
}
