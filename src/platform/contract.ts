/**
 * Everything that the core needs from the machine under it. Node, Espruino and NodeMCU each implement it once.
 *
 * `Memory` is the shape of a module: the core imports `./memory.js`, and the build step puts the board's own module
 * in its place. The rest is handed to each node in a `Host`.
 */

/** A fixed run of integers, indexed from 0. It has no length, and an index outside it is an error on Lua. */
export interface Column {
  [index: number]: number;
}

/** A column of 0 to 255. Lua does not truncate a store, so mask what may be larger. */
export type Bytes = Column;

/** A fixed number of stored frames, in whatever form is smallest on the platform. */
export type Slots = object;

/** Bulk work, which costs 20 to 50 times more as an interpreted loop. Integers on the wire are big-endian. */
export interface Memory {
  allocateBytes(count: number): Bytes;
  /** Signed 16-bit integers, enough for a node id. */
  allocateShorts(count: number, fill: number): Column;
  /** Signed 32-bit integers. */
  allocateInts(count: number, fill: number): Column;
  allocateSlots(count: number, slotBytes: number): Slots;
  store(slots: Slots, slot: number, from: Bytes, length: number): void;
  /** Returns the length that was stored. */
  load(slots: Slots, slot: number, to: Bytes): number;
  /** The two ranges must not overlap. */
  copy(to: Bytes, toAt: number, from: Bytes, fromAt: number, length: number): void;
  /** Takes the same time wherever the first difference is. */
  equal(a: Bytes, aAt: number, b: Bytes, bAt: number, length: number): boolean;
  /** The first index at or after `from` that holds `value`, or -1. `from` may be one past the end. */
  find(column: Column, value: number, from: number): number;
  /** The first index that holds the column's smallest value. */
  findLeast(column: Column): number;
  read16(from: Bytes, at: number): number;
  /** Signed. */
  read32(from: Bytes, at: number): number;
  write16(to: Bytes, at: number, value: number): void;
  write32(to: Bytes, at: number, value: number): void;
  /** The whole quotient of two integers that are not negative. NodeMCU's `/` goes through a 24-bit mantissa. */
  divide(dividend: number, divisor: number): number;
}

/** A tag is HMAC-SHA256 cut to 64 bits: a forger gets one try a frame, and the air carries 1,000 a second. */
export const TAG_BYTES = 8;
/** A broadcast carries one tag for each neighbour, so these are shorter. */
export const LISTED_TAG_BYTES = 4;
/** A neighbour's id and its tag. */
export const LISTED_ENTRY_BYTES = 2 + LISTED_TAG_BYTES;
/** 128 bits. A board keeps one key and one revocation hash for each id, so their size counts. */
export const KEY_BYTES = 16;
/** 128 bits, like the keys. */
export const REVOCATION_SECRET_BYTES = 16;
/** Stands for a peer's id, to pick the key that the whole network shares. */
export const NETWORK_KEY = -1;

/**
 * A node's row of keys. The core names a key by the peer that shares it, and never sees one.
 *
 * Every tag is HMAC-SHA256(key, label as one byte, context as four, frame[from..to)). The label separates the uses
 * of a key. The context is a number that both sides know and the frame need not carry.
 */
export interface Keyring {
  /** Writes a tag at `tagAt`, which may lie inside the message. */
  sign(peer: number, label: number, context: number, frame: Bytes, from: number, to: number, tagAt: number): void;
  verify(peer: number, label: number, context: number, frame: Bytes, from: number, to: number, tagAt: number): boolean;
  /** Tags frame[0..to) for `count` of `peers`, starting with `first`, and writes the listed entries from `to` on. */
  signListed(
    label: number,
    context: number,
    frame: Bytes,
    to: number,
    peers: Column,
    first: number,
    count: number,
  ): void;
  /** Checks the first of the `count` entries at `to` that bears this node's id. False if there is none. */
  verifyListed(peer: number, label: number, context: number, frame: Bytes, to: number, count: number): boolean;
  /** The first 32 bits of a tag under the network key, signed: a name for some bytes that all members agree on. */
  digest(label: number, context: number, frame: Bytes, from: number, to: number): number;
  /** Whether the bytes at `at` are the secret that revokes `node`. */
  revokes(node: number, frame: Bytes, at: number): boolean;
}

/** A MAC address. */
export const ADDRESS_BYTES = 6;

export enum RadioStatus {
  /** One send result will follow, unless the driver loses it. */
  Accepted,
  /** The driver is out of memory. The same frame may do later. */
  Busy,
  /** The address is not in the radio's peer table. */
  UnknownPeer,
  /** Any other refusal. No send result will follow. */
  Refused,
}

/** ESP-NOW, or something that behaves like it. An address is six bytes of `addresses`, from `at`. */
export interface Radio {
  /** Copies the frame, and never calls the node back before it has returned. */
  send(addresses: Bytes, at: number, frame: Bytes, length: number): RadioStatus;
  /** The broadcast address needs a slot like any other. False if the table is full. Adding twice is harmless. */
  addPeer(addresses: Bytes, at: number): boolean;
  /** Removing an address that is not there is harmless. */
  removePeer(addresses: Bytes, at: number): void;
  /** Stops and starts the driver, which forgets its peers and any send result that it still owes. */
  restart(): void;
}

/** Small numbered records in flash. A power cut may leave the record being written short, garbled or missing. */
export interface Storage {
  /** Returns the record's length, or 0 if there is none. */
  read(record: number, into: Bytes): number;
  /** False if the flash refused it. */
  write(record: number, from: Bytes, length: number): boolean;
}

export interface Entropy {
  /** An integer from 0 to `bound` - 1 that no other node can predict. `bound` is at most 65,536. */
  below(bound: number): number;
}

export interface Application {
  /**
   * A message has arrived, or a piece of one: `how` holds the core's `Delivery` bits. With the last piece it may call
   * the node's `send`, and the bytes are valid until it does or returns.
   * Returning false is the verdict "unwanted", on which some stacks cut the flow off.
   */
  deliver(origin: number, frame: Bytes, at: number, length: number, how: number): boolean;
  /** `event` is one of the core's `NodeEvent`. It must not call the node. */
  notify(event: number, subject: number, value: number): void;
}

export interface Host {
  readonly radio: Radio;
  readonly keys: Keyring;
  readonly storage: Storage;
  readonly entropy: Entropy;
  readonly application: Application;
}
