/** Holds a board's HMAC to this computer's, under a key that is no secret. */
import { createHmac } from 'node:crypto';
import { SELF_TEST_TAGS } from '../../../firmware/shared/protocol.js';
import { Label } from '../../../src/core/wire/frame.js';
import { KEY_BYTES, TAG_BYTES } from '../../../src/platform/contract.js';
import { PREFIX_BYTES } from '../../../src/platform/hmac-keyring.js';
import { RADIO_PRESETS } from '../../../src/sim/presets.js';
import { fieldNumber } from '../inspect/board.js';
import type { BoardConsole } from '../serial/board-console.js';
import { escapeText, fieldBytes } from '../serial/protocol.js';

/** The key of RFC 4231's first case, cut to the length of Levee's. */
const TEST_KEY = Buffer.alloc(KEY_BYTES, 0x0b);
/** A relay checks a frame's tag, names the frame, and tags it again. */
const TAGS_PER_FRAME = 3;
/** Stock Espruino computes HMAC in JavaScript. */
const TIMEOUT_MS = 30_000;

export interface SelfTest {
  readonly hmacCorrect: boolean;
  /** For the tags of one full frame that is relayed. */
  readonly msPerFrame: number;
}

/** OpenSSL's answer, which owes nothing to the code on a board. */
function expectedTag(): Buffer {
  const input = Buffer.alloc(PREFIX_BYTES + RADIO_PRESETS.espnow.frameBytes);
  input[0] = Label.Link;
  for (let round = 0; round < SELF_TEST_TAGS; round++) {
    input.writeInt32BE(round, 1);
    createHmac('sha256', TEST_KEY).update(input).digest().copy(input, PREFIX_BYTES, 0, TAG_BYTES);
  }
  return input.subarray(PREFIX_BYTES, PREFIX_BYTES + TAG_BYTES);
}

export async function runSelfTest(client: BoardConsole): Promise<SelfTest> {
  const { fields } = await client.command(`selftest ${escapeText(TEST_KEY)}`, TIMEOUT_MS);
  return {
    hmacCorrect: fieldBytes(fields, 'tag').equals(expectedTag()),
    msPerFrame: (fieldNumber(fields, 'ms') * TAGS_PER_FRAME) / SELF_TEST_TAGS,
  };
}
