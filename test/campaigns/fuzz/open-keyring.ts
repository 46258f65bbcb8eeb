import { NETWORK_KEY, REVOCATION_SECRET_BYTES } from '../../../src/platform/contract.js';
import type { Bytes } from '../../../src/platform/contract.js';
import { OpenTags } from './open-tags.js';

/** The open tags on Node. Like the native library, it throws on an id or a range that is outside what it has. */
export class OpenKeyring extends OpenTags {
  override revokes(node: number, frame: Bytes, at: number) {
    this.checkId(node);
    bytesIn(frame, at, at + REVOCATION_SECRET_BYTES);
    return super.revokes(node, frame, at);
  }

  protected override setMessage(label: number, context: number, frame: Bytes, from: number, to: number) {
    super.setMessage(label, context, bytesIn(frame, from, to), 0, to - from);
  }

  protected override macFor(peer: number) {
    if (peer !== NETWORK_KEY) this.checkId(peer);
    return super.macFor(peer);
  }

  private checkId(id: number) {
    if (!(id >= 0 && id < this.capacity)) throw new RangeError(`There is no key for ${id}`);
  }
}

export function bytesIn(frame: Bytes, from: number, to: number) {
  const bytes = frame as Uint8Array;
  if (!(from >= 0 && from <= to && to <= bytes.length)) throw new RangeError(`${from} to ${to} is outside the frame`);
  return bytes.slice(from, to);
}
