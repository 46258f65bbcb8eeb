import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { RecentRequests } from '../../core/routing/recent-requests.js';
import {
  DESTINATION_ONLY_FLAG,
  HOP_COUNT_AT,
  REPLY_END,
  REPLY_ORIGINATOR_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_END,
  REQUEST_ID_AT,
  REQUEST_ORIGINATOR_AT,
  UNKNOWN_SEQUENCE_FLAG,
  isHello,
  readNode,
  requestDigest,
  writeReply,
  writeRequest,
} from '../../core/wire/aodv.js';
import { DELETE_PERIOD_MS, NET_DIAMETER } from '../../core/limits.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { copy, read16 } from '../../platform/memory.js';
import type { Hearsay } from '../rogue/hearsay.js';
import type { PathForger } from './path-forger.js';

/** How a family of stacks words its messages. Each is composed in the node's transmit buffer, and its end is returned. */
export abstract class Dialect {
  /** The low half of a forged request's id. The high half is the rogue's id plus one, which no honest count reaches. */
  private requests = 0;
  protected readonly recent: RecentRequests;

  constructor(
    protected readonly node: NodeState,
    protected readonly heard: Hearsay,
    /** Undefined unless the stack has HMAC discovery. */
    readonly paths: PathForger | undefined,
    /** Whether neighbours check who sent a frame. */
    readonly authenticated: boolean,
    /** Whether neighbours take frames in the rogue's own name. */
    readonly joins: boolean,
  ) {
    this.recent = new RecentRequests(node);
  }

  /** Completes the header of a frame whose sender is filled in, adds its best tags, and returns its length. */
  abstract seal(frame: Bytes, end: number, to: number): number;
  abstract hello(name: number): number;
  /** Says that `destination` is lost, with as many others as fit. `digest` is that of the data frame that it is about. */
  abstract error(destination: number, digest: number): number;
  /** A full frame. */
  abstract data(origin: number, destination: number): number;
  /** The rogue's own sequence number, for a new request. */
  protected abstract ownSequence(): number;

  /** A request at full TTL that only `destination` may answer, as `sender` would send it after `hops` hops. */
  request(originator: number, destination: number, hops: number, sender: number): number {
    const node = this.node;
    const sequence = originator === node.id ? this.ownSequence() : this.heard.fresher(originator);
    this.requests = (this.requests + 1) & 0xffff;
    const id = ((node.id + 1) << 16) | this.requests;
    writeRequest(
      node.txBuffer,
      DESTINATION_ONLY_FLAG | UNKNOWN_SEQUENCE_FLAG,
      id,
      destination,
      0,
      originator,
      sequence,
    );
    node.txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    node.txBuffer[HOP_COUNT_AT] = hops;
    return this.paths === undefined ? REQUEST_END : this.paths.completeRequest(originator, hops, sender);
  }

  /** Answers the request in hand, which can be relayed, as if `name` were a neighbour of its destination. */
  answer(name: number): number {
    const frame = this.node.frame;
    this.beginReply(readNode(frame, REQUEST_DESTINATION_AT), readNode(frame, REQUEST_ORIGINATOR_AT));
    return this.paths === undefined ? REPLY_END : this.paths.completeAnswer(name);
  }

  /** A reply that nobody asked for, to be sent to `hop`. */
  reply(destination: number, originator: number, hop: number): number {
    this.beginReply(destination, originator);
    return this.paths === undefined ? REPLY_END : this.paths.completeReply(destination, originator, hop);
  }

  /** Who made the request in `frame`, or `NONE` if it holds none. */
  originatorOf(frame: Bytes): number {
    return frame[TYPE_AT] === MessageType.Request ? readNode(frame, REQUEST_ORIGINATOR_AT) : NONE;
  }

  /** The node that the request in hand looks for. */
  sought(): number {
    return readNode(this.node.frame, REQUEST_DESTINATION_AT);
  }

  /** Whether the frame in hand is a reply that this node could only pass on. */
  isReplyForOthers(): boolean {
    const frame = this.node.frame;
    return (
      frame[TYPE_AT] === MessageType.Reply && !isHello(frame) && readNode(frame, REPLY_ORIGINATOR_AT) !== this.node.id
    );
  }

  /** The request in hand, which has been taken, as this node would relay it, but with its TTL as it was. */
  relay(): number {
    const node = this.node;
    copy(node.txBuffer, 0, node.frame, 0, node.end);
    node.txBuffer[HOP_COUNT_AT]++;
    return this.paths === undefined ? node.end : this.paths.proof.extend(node.txBuffer, 0);
  }

  /** Has the honest stack relay the request that it has just served at once, if it is holding it. */
  hurry(): void {}

  /** Has the honest stack's HELLOs say that it is congested, if they can. */
  claimCongestion(): void {}

  /** Data with no payload that is pinned to the first `hops` of `path`. Returns 0 where a source cannot choose a path. */
  pinned(_origin: number, _destination: number, _path: Column, _hops: number): number {
    return 0;
  }

  /** Hands the frame in hand, which is for another address, to an honest stack that wants such frames. */
  overhear(_length: number): void {}

  /** Whether the frame in hand is a request of this rogue's own making, which a neighbour has relayed. */
  isEcho(): boolean {
    const frame = this.node.frame;
    return frame[TYPE_AT] === MessageType.Request && read16(frame, REQUEST_ID_AT) === this.node.id + 1;
  }

  /** Whether the frame in hand is the first copy of a request between two others, with room for this node. */
  takeRequest(): boolean {
    const node = this.node;
    const frame = node.frame;
    if (frame[TYPE_AT] !== MessageType.Request || node.end < REQUEST_END) return false;
    const originator = readNode(frame, REQUEST_ORIGINATOR_AT);
    const destination = readNode(frame, REQUEST_DESTINATION_AT);
    if (!node.isNode(originator) || !node.isNode(destination) || originator === node.id || destination === node.id)
      return false;
    const digest = requestDigest(frame);
    if (frame[HOP_COUNT_AT] >= NET_DIAMETER || this.recent.has(digest)) return false;
    if (this.paths !== undefined && !this.paths.canJoin()) return false;
    this.recent.add(digest);
    return true;
  }

  private beginReply(destination: number, originator: number): void {
    const txBuffer = this.node.txBuffer;
    writeReply(txBuffer, destination, this.heard.fresher(destination), originator, DELETE_PERIOD_MS);
    txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
    txBuffer[HOP_COUNT_AT] = 1;
  }
}
