import { DATA_HOP_LIMIT, NEIGHBOUR_SILENCE_MS, PRESSURE_HOPS } from '../../core/limits.js';
import { BROADCAST, NONE } from '../../core/node-id.js';
import { SendOption } from '../../core/outcomes.js';
import { parkingKey } from '../../core/routing/attested/requests.js';
import type { LeveeStack } from '../../core/stacks/levee.js';
import {
  Extension,
  REPLY_END,
  appendUnreachable,
  writeExtension,
  writeHead,
  writeReply,
} from '../../core/wire/aodv.js';
import { DATA_ORIGIN_AT, PINNED_COUNT_AT } from '../../core/wire/data.js';
import { hasProof } from '../../core/wire/discovery.js';
import {
  COUNTER_AT,
  FORMAT_AT,
  Format,
  HOP_LIMIT_AT,
  Label,
  MESSAGE_AT,
  MessageType,
  SENDER_AT,
  TYPE_AT,
} from '../../core/wire/frame.js';
import { HELLO_BOOT_AT, HELLO_END, HELLO_REVOKED_AT, HELLO_TAG_AT } from '../../core/wire/link.js';
import { ERROR_EXTENSION_AT, ERROR_DIGEST_AT, DIGEST_ERROR_END } from '../../core/wire/trail.js';
import { LISTED_ENTRY_BYTES, NETWORK_KEY, TAG_BYTES } from '../../platform/contract.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { divide, read16, write16, write32 } from '../../platform/memory.js';
import type { Hearsay } from '../rogue/hearsay.js';
import { Dialect } from './dialect.js';
import { PathForger } from './path-forger.js';

/** The authenticated link and attested routing. An insider's frames in its own name carry valid link tags. */
export class LeveeDialect extends Dialect {
  constructor(
    private readonly stack: LeveeStack,
    heard: Hearsay,
  ) {
    super(stack.node, heard, new PathForger(stack.node, heard), true, heard.orders.insider);
  }

  /** In another's name, all is as that node would send it now but for the keys. */
  seal(frame: Bytes, end: number, to: number): number {
    const node = this.node;
    const heard = this.heard;
    const name = read16(frame, SENDER_AT);
    if (name === node.id) return this.stack.sessions.seal(frame, end, to);
    write32(frame, COUNTER_AT, heard.counterOf(name));
    if (to !== BROADCAST) {
      frame[FORMAT_AT] = Format.TaggedUnicast;
      node.keys.sign(to, Label.Link, heard.boots[name], frame, 0, end, end);
      return end + TAG_BYTES;
    }
    const room = divide(node.profile.frameBytes - end - 1, LISTED_ENTRY_BYTES);
    const count = heard.count < room ? heard.count : room;
    frame[FORMAT_AT] = Format.TaggedBroadcast;
    node.keys.signListed(Label.Link, heard.boots[name], frame, end, heard.neighbours, 0, count);
    frame[end + count * LISTED_ENTRY_BYTES] = count;
    return end + count * LISTED_ENTRY_BYTES + 1;
  }

  /** Each claims a new boot, which would end a live session. An insider's has a valid tag under the network key. */
  hello(name: number): number {
    const txBuffer = this.node.txBuffer;
    this.heard.boots[name] = (this.heard.boots[name] + 1) | 0;
    writeReply(txBuffer, name, 0, name, NEIGHBOUR_SILENCE_MS);
    writeExtension(txBuffer, REPLY_END, Extension.Membership, HELLO_END - HELLO_BOOT_AT);
    write32(txBuffer, HELLO_BOOT_AT, this.heard.boots[name]);
    write32(txBuffer, HELLO_REVOKED_AT, 0);
    this.node.keys.sign(NETWORK_KEY, Label.Hello, name, txBuffer, MESSAGE_AT, HELLO_TAG_AT, HELLO_TAG_AT);
    txBuffer[HOP_LIMIT_AT] = 1;
    return HELLO_END;
  }

  error(destination: number, digest: number): number {
    const txBuffer = this.node.txBuffer;
    writeHead(txBuffer, MessageType.Error, 0);
    appendUnreachable(txBuffer, destination, this.heard.fresher(destination));
    writeExtension(txBuffer, ERROR_EXTENSION_AT, Extension.Digest, 4);
    write32(txBuffer, ERROR_DIGEST_AT, digest);
    txBuffer[HOP_LIMIT_AT] = 1;
    return DIGEST_ERROR_END;
  }

  /** The payload is whatever the frame in hand holds. */
  data(origin: number, destination: number): number {
    const node = this.node;
    const router = this.stack.router;
    const end = router.envelopes.write(destination, node.frame, router.payloadBytes, SendOption.None);
    write16(node.txBuffer, DATA_ORIGIN_AT, origin);
    router.envelopes.seal(node.txBuffer, end, true);
    node.txBuffer[HOP_LIMIT_AT] = DATA_HOP_LIMIT;
    return end;
  }

  override hurry(): void {
    const frame = this.node.frame;
    if (frame[TYPE_AT] !== MessageType.Request || !hasProof(frame, this.node.end)) return;
    const slot = this.stack.parking.slotOf(parkingKey(this.stack.router.ledger.digestOf(frame)));
    if (slot === NONE) return;
    this.stack.parking.take(slot);
    this.stack.router.resume();
  }

  override claimCongestion(): void {
    const pressure = this.stack.guard.pressure;
    // Hearing a level renews its time, which nothing else outside the part can do.
    pressure.level = 0;
    pressure.heard(PRESSURE_HOPS);
    pressure.level = PRESSURE_HOPS;
  }

  /** Its tag is left as it lies, since no relay can check it. In another's name, the rogue lists itself as the first relay. */
  override pinned(origin: number, destination: number, path: Column, hops: number): number {
    const node = this.node;
    const txBuffer = node.txBuffer;
    const pathAt = this.stack.router.envelopes.write(destination, node.frame, 0, SendOption.None);
    const count = origin === node.id ? hops : hops + 1;
    write16(txBuffer, DATA_ORIGIN_AT, origin);
    write16(txBuffer, pathAt + 2 * hops, node.id);
    for (let i = 0; i < hops; i++) write16(txBuffer, pathAt + 2 * (hops - 1 - i), path[i]);
    txBuffer[PINNED_COUNT_AT] = count;
    txBuffer[HOP_LIMIT_AT] = hops - 1;
    return pathAt + 2 * count;
  }

  protected ownSequence(): number {
    return this.stack.sessions.boot.current;
  }
}
