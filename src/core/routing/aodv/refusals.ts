import type { Bytes } from '../../../platform/contract.js';
import { read16, write16 } from '../../../platform/memory.js';
import type { RefusedFlows } from '../../guard/refused-flows.js';
import { NET_DIAMETER } from '../../limits.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import {
  ERROR_ENTRIES_AT,
  ERROR_ENTRY_BYTES,
  EXTENSION_HEADER_BYTES,
  Extension,
  NO_DELETE_FLAG,
  appendUnreachable,
  errorEnd,
  readNode,
  writeExtension,
  writeHead,
} from '../../wire/aodv.js';
import { HOP_LIMIT_AT, MessageType } from '../../wire/frame.js';
import type { AodvErrors } from './errors.js';
import type { AodvRoutes } from './routes.js';

const REFUSAL_AT = ERROR_ENTRIES_AT + ERROR_ENTRY_BYTES;
const REFUSED_ORIGIN_AT = REFUSAL_AT + EXTENSION_HEADER_BYTES;
const REFUSAL_END = REFUSED_ORIGIN_AT + 2;

export function isRefusal(frame: Bytes, end: number): boolean {
  return end === REFUSAL_END && errorEnd(frame) === REFUSAL_AT && frame[REFUSAL_AT] === Extension.Refusal;
}

/**
 * Carries refusals on the open link (PTV section IV.F, FT-AODV section 7.3). A destination whose application does not
 * want a flow sends a RERR that names itself towards the origin, and the origin's neighbour cuts the flow off. Anyone
 * can forge one.
 */
export class Refusals {
  constructor(
    private readonly node: NodeState,
    private readonly routes: AodvRoutes,
    private readonly errors: AodvErrors,
    private readonly transmitter: Transmitter,
    private readonly flows: RefusedFlows,
  ) {}

  isRefused(origin: number, destination: number): boolean {
    return origin === this.node.sender && this.flows.has(origin, destination);
  }

  /** Refuses the flow of the data in hand, which this node's application does not want. */
  refuse(origin: number): void {
    const node = this.node;
    const hop = this.routes.nextHop(origin);
    this.flows.add(origin, node.id);
    if (hop === NONE || hop === origin || !this.errors.admitError()) return;
    // The N flag keeps the routes, since other flows to this node are as welcome as before.
    writeHead(node.txBuffer, MessageType.Error, NO_DELETE_FLAG);
    appendUnreachable(node.txBuffer, node.id, this.routes.ownSequence);
    writeExtension(node.txBuffer, REFUSAL_AT, Extension.Refusal, 2);
    write16(node.txBuffer, REFUSED_ORIGIN_AT, origin);
    node.txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    this.transmitter.send(node.txBuffer, REFUSAL_END, hop, node.id);
  }

  /** Serves the refusal in hand. The origin's neighbour cuts the flow off, and other nodes pass the refusal on. */
  receive(): void {
    const node = this.node;
    const frame = node.frame;
    const origin = read16(frame, REFUSED_ORIGIN_AT);
    const hop = origin < node.capacity ? this.routes.nextHop(origin) : NONE;
    if (hop === NONE || frame[HOP_LIMIT_AT] <= 1) node.drop(Drop.NoRoute);
    else if (hop === origin) this.flows.add(origin, readNode(frame, ERROR_ENTRIES_AT));
    else {
      frame[HOP_LIMIT_AT]--;
      this.transmitter.send(frame, node.end, hop, node.sender);
    }
  }
}
