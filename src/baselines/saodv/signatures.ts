/**
 * SAODV's extension. After a request or a reply, HELLOs included, it holds
 *
 *     | most hops | top hash | signature | hash |
 *
 * The signature is the originator's, or for a reply the destination's. It covers the message but for its hop count, and
 * the two fields before it. Hashing the last field once for each hop that is left must give the top hash.
 * After an error there is only a signature, by the node that sends it.
 */
import type { Outgoing } from '../../core/link/link.js';
import type { NodeState } from '../../core/node-state.js';
import {
  ERROR_COUNT_AT,
  EXTENSION_HEADER_BYTES,
  FLAGS_AT,
  HOP_COUNT_AT,
  REPLY_END,
  REQUEST_END,
  errorEnd,
  isHello,
} from '../../core/wire/aodv.js';
import { HOP_LIMIT_AT, MESSAGE_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes } from '../../platform/contract.js';
import { allocateBytes, copy, equal } from '../../platform/memory.js';
import type { Signer } from '../equipment.js';
import { CHAIN_BYTES, SIGNATURE_BYTES } from '../limits.js';
import { SIGNATURE_EXTENSION } from '../wire.js';

/** These count from the start of the extension. */
const MOST_HOPS_OFFSET = EXTENSION_HEADER_BYTES;
const TOP_OFFSET = MOST_HOPS_OFFSET + 1;
const SIGNATURE_OFFSET = TOP_OFFSET + CHAIN_BYTES;
const HASH_OFFSET = SIGNATURE_OFFSET + SIGNATURE_BYTES;
const OFFER_BYTES = HASH_OFFSET + CHAIN_BYTES;
const ERROR_BYTES = EXTENSION_HEADER_BYTES + SIGNATURE_BYTES;

function fieldsEnd(frame: Bytes): number {
  return frame[TYPE_AT] === MessageType.Request ? REQUEST_END : REPLY_END;
}

function writeHeader(frame: Bytes, at: number, bytes: number): number {
  frame[at] = SIGNATURE_EXTENSION;
  frame[at + 1] = bytes - EXTENSION_HEADER_BYTES;
  return at + bytes;
}

function isWhole(frame: Bytes, at: number, bytes: number, end: number): boolean {
  return end === at + bytes && frame[at] === SIGNATURE_EXTENSION && frame[at + 1] === bytes - EXTENSION_HEADER_BYTES;
}

export class Signatures implements Outgoing {
  private readonly message: Bytes;
  private readonly value: Bytes;
  /** The last HELLO signed. It serves again until this node's sequence number changes. */
  private readonly hello: Bytes;

  constructor(
    private readonly node: NodeState,
    private readonly signer: Signer,
  ) {
    this.message = allocateBytes(node.profile.frameBytes);
    this.value = allocateBytes(CHAIN_BYTES);
    this.hello = allocateBytes(REPLY_END + OFFER_BYTES);
  }

  /** Signs a message that starts here, and moves the hash of a relayed one on to its new hop count. */
  finish(frame: Bytes, end: number): number {
    const type = frame[TYPE_AT];
    if (type === MessageType.Error) return this.signError(frame);
    if (type !== MessageType.Request && type !== MessageType.Reply) return end;
    const at = fieldsEnd(frame);
    if (end === at) return isHello(frame) ? this.signHello(frame) : this.sign(frame, at);
    if (!isWhole(frame, at, OFFER_BYTES, end)) return end;
    for (let hops = this.hopsShown(frame, at); hops < frame[HOP_COUNT_AT]; hops++)
      this.signer.hash(frame, at + HASH_OFFSET);
    return end;
  }

  /** Whether the request or the reply in hand is the word of `signer`, and has come as many hops as it says. */
  verifyOffer(signer: number): boolean {
    const frame = this.node.frame;
    const at = fieldsEnd(frame);
    return (
      isWhole(frame, at, OFFER_BYTES, this.node.end) &&
      frame[HOP_COUNT_AT] <= frame[at + MOST_HOPS_OFFSET] &&
      this.hopsShown(frame, at) === frame[HOP_COUNT_AT] &&
      this.signer.verify(signer, this.message, this.gather(frame, at), frame, at + SIGNATURE_OFFSET)
    );
  }

  verifyError(): boolean {
    const node = this.node;
    const at = errorEnd(node.frame);
    if (!isWhole(node.frame, at, ERROR_BYTES, node.end)) return false;
    copy(this.message, 0, node.frame, MESSAGE_AT, at - MESSAGE_AT);
    return this.signer.verify(node.sender, this.message, at - MESSAGE_AT, node.frame, at + EXTENSION_HEADER_BYTES);
  }

  private sign(frame: Bytes, at: number): number {
    const mostHops = (frame[HOP_COUNT_AT] + frame[HOP_LIMIT_AT]) & 0xff;
    const end = writeHeader(frame, at, OFFER_BYTES);
    frame[at + MOST_HOPS_OFFSET] = mostHops;
    for (let i = 0; i < CHAIN_BYTES; i++) frame[at + TOP_OFFSET + i] = this.node.entropy.below(256);
    for (let hops = 0; hops < mostHops; hops++) {
      if (hops === frame[HOP_COUNT_AT]) copy(frame, at + HASH_OFFSET, frame, at + TOP_OFFSET, CHAIN_BYTES);
      this.signer.hash(frame, at + TOP_OFFSET);
    }
    this.signer.sign(this.message, this.gather(frame, at), frame, at + SIGNATURE_OFFSET);
    return end;
  }

  private signHello(frame: Bytes): number {
    if (equal(frame, MESSAGE_AT, this.hello, MESSAGE_AT, REPLY_END - MESSAGE_AT))
      copy(frame, REPLY_END, this.hello, REPLY_END, OFFER_BYTES);
    else copy(this.hello, 0, frame, 0, this.sign(frame, REPLY_END));
    return REPLY_END + OFFER_BYTES;
  }

  /** Destinations that leave no room for the signature are left out. Data for them brings an error of its own. */
  private signError(frame: Bytes): number {
    while (errorEnd(frame) + ERROR_BYTES > this.node.profile.frameBytes) frame[ERROR_COUNT_AT]--;
    const at = errorEnd(frame);
    copy(this.message, 0, frame, MESSAGE_AT, at - MESSAGE_AT);
    this.signer.sign(this.message, at - MESSAGE_AT, frame, at + EXTENSION_HEADER_BYTES);
    return writeHeader(frame, at, ERROR_BYTES);
  }

  /** The hop count that the hash stands for, or one more than the most if it is not of this chain. */
  private hopsShown(frame: Bytes, at: number): number {
    copy(this.value, 0, frame, at + HASH_OFFSET, CHAIN_BYTES);
    for (let hops = frame[at + MOST_HOPS_OFFSET]; hops >= 0; hops--) {
      if (equal(this.value, 0, frame, at + TOP_OFFSET, CHAIN_BYTES)) return hops;
      this.signer.hash(this.value, 0);
    }
    return frame[at + MOST_HOPS_OFFSET] + 1;
  }

  /** Copies what the signature covers, and returns its length. Each relay sets a reply's flags anew. */
  private gather(frame: Bytes, at: number): number {
    const length = at + SIGNATURE_OFFSET - MESSAGE_AT;
    copy(this.message, 0, frame, MESSAGE_AT, length);
    this.message[HOP_COUNT_AT - MESSAGE_AT] = 0;
    if (frame[TYPE_AT] === MessageType.Reply) this.message[FLAGS_AT - MESSAGE_AT] = 0;
    return length;
  }
}
