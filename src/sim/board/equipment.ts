/** What a simulated board lends a baseline: signatures that take time, its group, and a promiscuous radio. */
import { sign, verify } from 'node:crypto';
import { sha256 } from '@noble/hashes/sha2.js';
import type { Equipment, Signer } from '../../baselines/equipment.js';
import { CHAIN_BYTES, SIGNATURE_BYTES, SIGN_MICROS, VERIFY_MICROS } from '../../baselines/limits.js';
import type { Bytes } from '../../platform/contract.js';
import { copy } from '../../platform/memory.js';
import { nodeCount } from '../scenario.js';
import type { Attacker, Scenario } from '../scenario.js';
import type { Board } from './board.js';
import { keyPairOf } from './rsa.js';

function part(bytes: Bytes, at: number, length: number): Uint8Array {
  return (bytes as Uint8Array).subarray(at, at + length);
}

/** Every node has the public keys of the mesh beforehand. An attacker has a computer, and so takes no time. */
class RsaSigner implements Signer {
  constructor(
    private readonly board: Board,
    private readonly nodes: number,
    private readonly attacker: Attacker | undefined,
  ) {}

  sign(message: Bytes, length: number, frame: Bytes, signatureAt: number): void {
    const { privateKey } = keyPairOf(this.attacker?.insider === false ? 'outsider' : `node ${this.board.id}`);
    this.spend(SIGN_MICROS);
    copy(frame, signatureAt, sign('sha256', part(message, 0, length), privateKey), 0, SIGNATURE_BYTES);
  }

  verify(signer: number, message: Bytes, length: number, frame: Bytes, signatureAt: number): boolean {
    if (signer >= this.nodes) return false;
    this.spend(VERIFY_MICROS);
    const { publicKey } = keyPairOf(`node ${signer}`);
    return verify('sha256', part(message, 0, length), publicKey, part(frame, signatureAt, SIGNATURE_BYTES));
  }

  hash(bytes: Bytes, at: number): void {
    copy(bytes, at, sha256(part(bytes, at, CHAIN_BYTES)), 0, CHAIN_BYTES);
  }

  private spend(micros: number): void {
    if (this.attacker === undefined) this.board.processor.spend(micros);
  }
}

/** The index of each listed node's group. */
export function groupsOf({ groups = [] }: Scenario): Map<number, number> {
  return new Map(
    groups.flatMap((members: readonly number[], group: number): [number, number][] =>
      members.map((node: number): [number, number] => [node, group]),
    ),
  );
}

export function equip(board: Board, scenario: Scenario, groups: ReadonlyMap<number, number>): Equipment {
  const attacker = scenario.attackers.find(({ node }: Attacker): boolean => node === board.id);
  return {
    signer: new RsaSigner(board, nodeCount(scenario.layout), attacker),
    groupOf: (node: number): number => groups.get(node) ?? -1,
    listenToAll: (): void => void (board.driver.station.promiscuous = true),
  };
}
