/** What the baselines need of a board beyond the platform contract. Only the simulator has it. */
import type { Bytes } from '../platform/contract.js';

/** A node's private key, and every node's public one. Signing and verifying take the processor's time. */
export interface Signer {
  sign(message: Bytes, length: number, frame: Bytes, signatureAt: number): void;
  verify(signer: number, message: Bytes, length: number, frame: Bytes, signatureAt: number): boolean;
  /** Replaces the `CHAIN_BYTES` at `at` by their hash. */
  hash(bytes: Bytes, at: number): void;
}

export interface Equipment {
  readonly signer: Signer;
  /** A node's group, which in an IP network its address would show. */
  groupOf(node: number): number;
  /** From now on, unicast frames for others go to the node's `overhear`. */
  listenToAll(): void;
}
