/** The key store as a file. No message here quotes the file, since any part of a damaged one may be the secret. */
import { createHash } from 'node:crypto';
import { parse } from 'jsonc-parser';
import type { ParseError } from 'jsonc-parser';
import { z } from 'zod';
import { HIGHEST_BOOT_FLOOR } from '../../../src/keys/boot-floor.js';
import { MASTER_SECRET_BYTES } from '../../../src/keys/derive.js';
import { MEMBER_STATES } from '../../../src/keys/mesh.js';
import type { Member, Mesh } from '../../../src/keys/mesh.js';
import { InputError } from '../../input-error.js';
import type { TextFile } from '../../simulate/scenario/text.js';
import { CAPACITIES, CHANNELS } from './limits.js';

const STORE_VERSION = 1;
const FINGERPRINT_DIGITS = 8;

const nameSchema = z.string().regex(/^[\w:-]{1,64}$/);
const storeSchema = z.strictObject({
  version: z.literal(STORE_VERSION),
  fingerprint: z.string(),
  secret: z.string().regex(new RegExp(`^[\\da-f]{${MASTER_SECRET_BYTES * 2}}$`, 'i')),
  channel: z.int().min(CHANNELS.least).max(CHANNELS.most),
  capacity: z.int().min(CAPACITIES.least).max(CAPACITIES.most),
  nodes: z.array(
    z.strictObject({
      id: z.int().min(0),
      state: z.enum(MEMBER_STATES),
      serial: nameSchema.optional(),
      board: nameSchema.optional(),
      bootFloor: z.int().min(0).max(HIGHEST_BOOT_FLOOR),
    }),
  ),
});

/** The store is sound, but of a later Levee. */
export class NewerStoreError extends InputError {}

/** Names a mesh in public, and shows up a secret that has changed. */
export function fingerprint(master: Uint8Array): string {
  return createHash('sha256').update('levee fingerprint').update(master).digest('hex').slice(0, FINGERPRINT_DIGITS);
}

export function formatStore({ master, channel, capacity, members }: Mesh): string {
  const store: z.infer<typeof storeSchema> = {
    version: STORE_VERSION,
    fingerprint: fingerprint(master),
    secret: Buffer.from(master).toString('hex'),
    channel,
    capacity,
    nodes: [...members],
  };
  return `${JSON.stringify(store, null, 2)}\n`;
}

function describeIssue({ path, code }: z.core.$ZodIssue): string {
  const place = path.length === 0 ? 'its top level' : `"${z.core.toDotPath(path)}"`;
  return code === 'unrecognized_keys' ? `${place} has a key that no store has` : `${place} is missing or not valid`;
}

export function parseStore({ name, text }: TextFile): Mesh {
  const damaged = (fault: string): InputError =>
    new InputError(`the key store ${name} is damaged: ${fault}. It was left as it is. Mend it or restore a backup.`);
  if (text.trim() === '') throw damaged('it is empty');
  const errors: ParseError[] = [];
  let json: unknown;
  try {
    // Text pasted from a page is often indented with no-break spaces.
    json = parse(text.replaceAll('\u00a0', ' '), errors, { allowTrailingComma: true });
  } catch {
    // The parser recurses, and throws only when it runs out of stack.
    throw damaged('its brackets nest too deeply');
  }
  if (errors.length > 0) throw damaged(`line ${text.slice(0, errors[0].offset).split('\n').length} is not valid JSON`);

  const newer = z.object({ version: z.int().gt(STORE_VERSION) }).safeParse(json);
  if (newer.success) {
    throw new NewerStoreError(
      `the key store ${name} has version ${newer.data.version}, and this Levee reads version ${STORE_VERSION}. ` +
        'It was left as it is. Update Levee.',
    );
  }
  const result = storeSchema.safeParse(json);
  if (!result.success) throw damaged(describeIssue(result.error.issues[0]));

  const { channel, capacity, nodes } = result.data;
  const master = new Uint8Array(Buffer.from(result.data.secret, 'hex'));
  if (fingerprint(master) !== result.data.fingerprint.toLowerCase()) {
    throw damaged('its secret does not match its fingerprint');
  }
  const members = nodes.sort((a: Member, b: Member): number => a.id - b.id);
  for (const [index, { id }] of members.entries()) {
    if (id >= capacity) throw damaged(`id ${id} is beyond its capacity of ${capacity}`);
    if (id === members[index + 1]?.id) throw damaged(`id ${id} appears twice`);
  }
  return { master, channel, capacity, members };
}
