/** The files that make a board a member of a mesh, and what those on a board say. */
import { sha256 } from '@noble/hashes/sha2.js';
import {
  IDENTITY_CAPACITY_AT,
  IDENTITY_CHANNEL_AT,
  IDENTITY_FILE,
  IDENTITY_KEYS_AT,
  IDENTITY_NODE_AT,
  IDENTITY_VERSION,
  RECORD_FILE_PREFIX,
  identityBytes,
  identityHashesAt,
} from '../../../firmware/shared/identity.js';
import {
  BOOT_CHECK_AT,
  BOOT_COUNT_AT,
  BOOT_RECORD,
  BOOT_RECORD_BYTES,
  FIRST_REVOCATION_RECORD,
  SAVED_VERSION,
} from '../../../src/core/wire/saved.js';
import { keyRow, revocationSecret } from '../../../src/keys/derive.js';
import type { Mesh } from '../../../src/keys/mesh.js';
import { KEY_BYTES } from '../../../src/platform/contract.js';
import type { Holdings } from '../keys/enrol.js';
import { CAPACITIES } from '../keys/limits.js';
import type { IdentitySummary, Uploader } from './uploader.js';

export interface BoardFile {
  readonly name: string;
  readonly content: Uint8Array;
}

export const BOOT_FILES: readonly string[] = [BOOT_RECORD, BOOT_RECORD + 1].map(recordName);

function recordName(record: number): string {
  return `${RECORD_FILE_PREFIX}${record}`;
}

export function identityFile({ master, capacity, channel }: Mesh, id: number): BoardFile {
  const row = keyRow(master, id);
  const content = Buffer.alloc(identityBytes(capacity));
  content[0] = IDENTITY_VERSION;
  content.writeUInt16BE(id, IDENTITY_NODE_AT);
  content.writeUInt16BE(capacity, IDENTITY_CAPACITY_AT);
  content[IDENTITY_CHANNEL_AT] = channel;
  content.set(row.networkKey(), IDENTITY_KEYS_AT);
  for (let peer = 0; peer < capacity; peer++) {
    content.set(row.pairKey(peer), IDENTITY_KEYS_AT + (peer + 1) * KEY_BYTES);
    content.set(row.revocationHash(peer), identityHashesAt(capacity) + peer * KEY_BYTES);
  }
  return { name: IDENTITY_FILE, content };
}

/** It is the record that the core would have written for this count, so the next boot writes the other. */
export function bootFile(count: number): BoardFile {
  const content = Buffer.alloc(BOOT_RECORD_BYTES, SAVED_VERSION);
  content.writeInt32BE(count, BOOT_COUNT_AT);
  content.writeInt32BE(~count, BOOT_CHECK_AT);
  return { name: BOOT_FILES[count & 1], content };
}

export function revocationFile(mesh: Mesh, id: number): BoardFile {
  const content = Uint8Array.of(SAVED_VERSION, ...revocationSecret(mesh.master, id));
  return { name: recordName(FIRST_REVOCATION_RECORD + id), content };
}

async function readListed(uploader: Uploader, names: readonly string[], name: string): Promise<Buffer> {
  return Buffer.from((names.includes(name) ? await uploader.read(name) : undefined) ?? []);
}

/** 0 if the board has no sound record. */
export async function readBootCount(uploader: Uploader, names: readonly string[]): Promise<number> {
  let highest = 0;
  for (const name of BOOT_FILES) {
    const record = await readListed(uploader, names, name);
    const count = record.length === BOOT_RECORD_BYTES ? record.readInt32BE(BOOT_COUNT_AT) : 0;
    if (record.equals(bootFile(count).content)) highest = Math.max(highest, count);
  }
  return highest;
}

/** A board proves its id by the key that it shares with itself, which no other board has. */
function provenId(mesh: Mesh, identity: Buffer): number | undefined {
  if (identity.length < IDENTITY_KEYS_AT) return undefined;
  const id = identity.readUInt16BE(IDENTITY_NODE_AT);
  const at = IDENTITY_KEYS_AT + (id + 1) * KEY_BYTES;
  const proven = identity.subarray(at, at + KEY_BYTES).equals(keyRow(mesh.master, id).pairKey(id));
  return proven && id < mesh.capacity ? id : undefined;
}

/** The digest is that of the file which this mesh gives the id in the head, or else the keys are another mesh's. */
function summarisedId(mesh: Mesh, { head, digest }: IdentitySummary): number | undefined {
  if (head.length !== IDENTITY_KEYS_AT) return undefined;
  const [id, capacity] = [head.readUInt16BE(IDENTITY_NODE_AT), head.readUInt16BE(IDENTITY_CAPACITY_AT)];
  if (id >= mesh.capacity || capacity > CAPACITIES.most) return undefined;
  const { content } = identityFile({ ...mesh, capacity, channel: head[IDENTITY_CHANNEL_AT] }, id);
  return digest.equals(sha256(content)) ? id : undefined;
}

export async function readHoldings(uploader: Uploader, names: readonly string[], mesh: Mesh): Promise<Holdings> {
  const revoked: number[] = [];
  for (let id = 0; id < mesh.capacity; id++) {
    const { name, content } = revocationFile(mesh, id);
    if ((await readListed(uploader, names, name)).equals(content)) revoked.push(id);
  }
  const id = uploader.summariseIdentity
    ? summarisedId(mesh, await uploader.summariseIdentity())
    : provenId(mesh, await readListed(uploader, names, IDENTITY_FILE));
  return { id, bootCount: await readBootCount(uploader, names), revoked };
}
