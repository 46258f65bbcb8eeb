import { DELETE_PERIOD_MS, NET_DIAMETER } from '../../core/limits.js';
import type { OpenStack } from '../../core/stacks/open-stack.js';
import {
  ERROR_ENTRY_BYTES,
  REPLY_END,
  appendUnreachable,
  errorEnd,
  writeHead,
  writeReply,
} from '../../core/wire/aodv.js';
import { writeDataHead } from '../../core/wire/data.js';
import { HOP_LIMIT_AT, MessageType, SENDER_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { read16, write16 } from '../../platform/memory.js';
import type { Hearsay } from '../rogue/hearsay.js';
import { Dialect } from './dialect.js';
import type { PathForger } from './path-forger.js';

/** RFC 3561 on the open link: with `paths` for `hmac`, and signed by the link for `saodv`. */
export class OpenDialect extends Dialect {
  constructor(
    private readonly stack: OpenStack,
    heard: Hearsay,
    paths: PathForger | undefined,
  ) {
    super(stack.node, heard, paths, false, true);
  }

  seal(frame: Bytes, end: number, to: number): number {
    const name = read16(frame, SENDER_AT);
    const length = this.stack.link.seal(frame, end, to);
    write16(frame, SENDER_AT, name);
    return length;
  }

  hello(name: number): number {
    writeReply(this.node.txBuffer, name, this.heard.fresher(name), name, DELETE_PERIOD_MS);
    this.node.txBuffer[HOP_LIMIT_AT] = 1;
    return REPLY_END;
  }

  /** The numbers stay behind when the routes go, and make the next true replies look stale. */
  error(destination: number): number {
    const txBuffer = this.node.txBuffer;
    const population = this.heard.orders.population;
    writeHead(txBuffer, MessageType.Error, 0);
    txBuffer[HOP_LIMIT_AT] = 1;
    for (let i = 0; i < population && errorEnd(txBuffer) + ERROR_ENTRY_BYTES <= this.node.profile.frameBytes; i++) {
      const lost = (destination + i) % population;
      appendUnreachable(txBuffer, lost, this.heard.fresher(lost));
    }
    return errorEnd(txBuffer);
  }

  /** The payload is whatever the transmit buffer held. */
  data(origin: number, destination: number): number {
    writeDataHead(this.node.txBuffer, MessageType.Data, origin, destination);
    this.node.txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    return this.node.profile.frameBytes;
  }

  protected ownSequence(): number {
    const routes = this.stack.routes;
    routes.ownSequence = (routes.ownSequence + 1) | 0;
    return routes.ownSequence;
  }
}
