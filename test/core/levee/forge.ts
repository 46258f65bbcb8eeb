/** Untagged frames that an insider makes with its own keys, and nodes on a bench whose clocks a test can move. */
import { PathProof } from '../../../src/core/routing/path-proof.js';
import * as aodv from '../../../src/core/wire/aodv.js';
import * as discovery from '../../../src/core/wire/discovery.js';
import { HOP_LIMIT_AT, Label, MESSAGE_AT, MessageType } from '../../../src/core/wire/frame.js';
import * as trail from '../../../src/core/wire/trail.js';
import { read16, write16, write32 } from '../../../src/platform/memory.js';
import { BenchNode, carryAlong } from '../../support/bench-node.js';
import type { BenchOptions } from '../../support/bench-node.js';
import { range } from '../../support/mesh.js';
import type { Mesh } from '../../support/mesh.js';

export type Entry = [node: number, nonce: number];

/** A request that claims to have come along `list`, from its first node. */
export function request(mesh: Mesh, by: number, destination: number, id: number, list = [by], sequence = 1) {
  const { node } = mesh.stacks[by];
  const txBuffer = node.txBuffer as Uint8Array;
  const proof = new PathProof(node);
  const flags = aodv.DESTINATION_ONLY_FLAG | aodv.UNKNOWN_SEQUENCE_FLAG;
  aodv.writeRequest(txBuffer, flags, id, destination, 0, list[0], sequence);
  proof.signRequest(0, discovery.AVOID_AT);
  let end = 0;
  for (const entry of list) {
    end = proof.extend(txBuffer, 0);
    write16(txBuffer, end - discovery.PATH_ENTRY_BYTES, entry);
  }
  txBuffer[aodv.HOP_COUNT_AT] = list.length - 1;
  txBuffer[HOP_LIMIT_AT] = 16;
  return txBuffer.slice(0, end);
}

export function entriesOf(message: Uint8Array): Entry[] {
  const first = discovery.proofAt(message) + discovery.ENTRIES_OFFSET;
  return range((message.length - first) / 4).map((i) => [
    read16(message, first + 4 * i),
    read16(message, first + 4 * i + 2),
  ]);
}

/** A reply from the second of `ends` to the first, with tags under the keys of `by`. */
export function reply(
  mesh: Mesh,
  by: number,
  requestId: number,
  path: Entry[],
  ends = [path[0][0], path[path.length - 1][0]],
) {
  const { node } = mesh.stacks[by];
  const txBuffer = node.txBuffer as Uint8Array;
  aodv.writeReply(txBuffer, ends[1], 1000, ends[0], 1000);
  write32(txBuffer, discovery.ATTESTED_REQUEST_AT, requestId);
  aodv.writeExtension(txBuffer, discovery.ATTESTED_PATH_AT, aodv.Extension.Path, 4 * path.length);
  path.flat().forEach((value, i) => write16(txBuffer, discovery.ATTESTED_ENTRIES_AT + 2 * i, value));
  const end = new PathProof(node).signPath(discovery.Direction.Reply, 1);
  txBuffer[aodv.HOP_COUNT_AT] = path.length - 1 - path.findIndex(([id]) => id === by);
  txBuffer[HOP_LIMIT_AT] = 16;
  return txBuffer.slice(0, end);
}

function digestOf(mesh: Mesh, by: number, data: Uint8Array) {
  return mesh.stacks[by].router['watch']['trail'].digestOf(data, data.length);
}

/** A probe after the untagged data frame `data`. */
export function probe(mesh: Mesh, by: number, data: Uint8Array) {
  const message = new Uint8Array(trail.PROBE_END);
  aodv.writeHead(message, MessageType.Probe, 0);
  write16(message, trail.RECEIPT_FROM_AT, by);
  write32(message, trail.DIGEST_AT, digestOf(mesh, by, data));
  return message;
}

/** A receipt for the untagged data frame `data`, with a tag under the keys of `by`. */
export function receipt(
  mesh: Mesh,
  by: number,
  data: Uint8Array,
  says: { verdict: trail.Verdict; from: number; to: number; value: number },
) {
  const message = new Uint8Array(trail.RECEIPT_END);
  aodv.writeHead(message, MessageType.Receipt, 0);
  message[HOP_LIMIT_AT] = 16;
  message[trail.VERDICT_AT] = says.verdict;
  write16(message, trail.RECEIPT_FROM_AT, says.from);
  write16(message, trail.RECEIPT_TO_AT, says.to);
  write32(message, trail.DIGEST_AT, digestOf(mesh, by, data));
  write32(message, trail.RECEIPT_VALUE_AT, says.value);
  mesh.stacks[by].node.keys.sign(
    says.to,
    Label.Receipt,
    0,
    message,
    MESSAGE_AT,
    trail.RECEIPT_TAG_AT,
    trail.RECEIPT_TAG_AT,
  );
  return message;
}

/** A route error about the untagged data frame `data`. */
export function routeError(mesh: Mesh, by: number, destination: number, data: Uint8Array) {
  const message = new Uint8Array(trail.DIGEST_ERROR_END);
  aodv.writeHead(message, MessageType.Error, 0);
  aodv.appendUnreachable(message, destination, 0x7fff0000);
  aodv.writeExtension(message, trail.ERROR_EXTENSION_AT, aodv.Extension.Digest, 4);
  write32(message, trail.ERROR_DIGEST_AT, digestOf(mesh, by, data));
  return message;
}

/** Runs a line of nodes on the bench. */
export function run(line: BenchNode[], ms: number) {
  for (let passedMs = 0; passedMs < ms; passedMs += 10) {
    for (const node of line) node.advance(10);
    carryAlong(line);
  }
}

/** A line of nodes that have met. */
export function benchLine(nodes: number, options: BenchOptions = {}) {
  const line = range(nodes).map((id) => new BenchNode('levee', { ...options, id }));
  run(line, 3000);
  return line;
}
