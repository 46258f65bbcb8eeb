/** Makes the insider's frames: one that has been on the air, changed as the input says, and tagged again. */
import { DATA_NUMBER_AT, DATA_ORIGIN_AT } from '../../../src/core/wire/data.js';
import {
  COUNTER_AT,
  FORMAT_AT,
  Format,
  Label,
  MESSAGE_AT,
  MessageType,
  SENDER_AT,
  TYPE_AT,
  messageEnd,
} from '../../../src/core/wire/frame.js';
import { TAG_BYTES } from '../../../src/platform/contract.js';
import { read16, read32, write16, write32 } from '../../../src/platform/memory.js';
import { BENCH_PROFILE } from '../../support/bench-node.js';
import { INSIDER, PROFILE, REVOCABLE } from './arena.js';
import type { Input } from './input.js';
import { OpenKeyring } from './open-keyring.js';

/** Of each kind of frame. */
const KEPT_FRAMES = 8;
const MOST_EDITS = 7;
/** Above any that the insider's own stack has used. */
const FIRST_NUMBER = 100;
const EDGES = [0, 1, -1, 0x7fffffff, 0x7ffffffe, -0x80000000, 0x8000, 0xffff, 0x10000];

export enum Edit {
  Byte,
  Add,
  Word,
  Resize,
  Insert,
  Remove,
  /** Writes the name of a recent data frame, which errors, probes and receipts must know. */
  Packet,
  /** Copies a field of another frame. */
  Splice,
}

const EDITS = Edit.Splice + 1;
const TYPES = Object.values(MessageType).filter((type) => typeof type === 'number');
/** HELLOs are replies too, and would crowd the others out. */
export const HELLO = 0;
export const KINDS = [HELLO, ...TYPES];

function kindOf(frame: Uint8Array) {
  const isBroadcast = frame[FORMAT_AT] === Format.OpenBroadcast || frame[FORMAT_AT] === Format.TaggedBroadcast;
  return frame[TYPE_AT] === MessageType.Reply && isBroadcast ? HELLO : frame[TYPE_AT];
}

export class Forger {
  /** By kind, the newest first. It hears every link, which is more than an insider could. */
  private readonly heard = new Map<number, Uint8Array[]>();
  private readonly keys = new OpenKeyring(INSIDER, PROFILE.capacity, INSIDER, REVOCABLE);
  private counter = 0;
  private number = FIRST_NUMBER;

  hear(from: number, frame: Uint8Array) {
    const kind = kindOf(frame);
    this.heard.set(kind, [frame, ...(this.heard.get(kind) ?? [])].slice(0, KEPT_FRAMES));
    if (from === INSIDER) this.counter = Math.max(this.counter, read32(frame, COUNTER_AT));
  }

  /** A frame as it was on the air. For a kind that this stack never sends, a HELLO with its type. */
  recall(input: Input, kind = input.pick(KINDS)): Uint8Array {
    const frames = this.heard.get(kind);
    return frames ? input.pick(frames) : this.recall(input, HELLO).with(TYPE_AT, kind);
  }

  /** A message under the insider's name, unless an edit changes that too. */
  compose(input: Input) {
    const model = this.recall(input);
    const message = [...model.subarray(0, messageEnd(model, model.length))];
    write16(message, SENDER_AT, INSIDER);
    // Or it would be a replay. `seal` puts a new one in its place, unless an edit has chosen one.
    if (message[TYPE_AT] === MessageType.SealedData && read16(message, DATA_ORIGIN_AT) === INSIDER)
      write32(message, DATA_NUMBER_AT, FIRST_NUMBER);
    return this.edit(input, message);
  }

  edit(input: Input, bytes: number[]) {
    for (let edits = input.below(MOST_EDITS + 1); edits > 0; edits--) {
      const edit: Edit = input.below(EDITS);
      const size = input.byte();
      const at = size % (bytes.length + 1);
      if (edit === Edit.Byte) bytes[at] = input.byte();
      else if (edit === Edit.Add) bytes[at] = (bytes[at] ?? 0) + input.below(16) - 8;
      else if (edit === Edit.Word) write32(bytes, at, input.pick(EDGES));
      else if (edit === Edit.Resize) bytes = Array.from({ length: size }, (_, i) => bytes[i] ?? 0);
      else if (edit === Edit.Insert) bytes.splice(at, 0, ...input.bytes(1 + input.below(8)));
      else if (edit === Edit.Remove) bytes.splice(at, 1 + input.below(16));
      else if (edit === Edit.Packet) write32(bytes, at, this.packet(input));
      else write32(bytes, at, read32(this.recall(input), input.byte()));
    }
    return Uint8Array.from(bytes.slice(0, BENCH_PROFILE.frameBytes));
  }

  /** Adds a fresh counter and the tag that `to` will look for. `clockMs` is the time since the insider started. */
  seal(message: Uint8Array, to: number, clockMs: number) {
    const format = message[FORMAT_AT];
    const listed = [0, to, 0, 0, 0, 0, 1];
    const tags = format === Format.TaggedUnicast ? new Uint8Array(TAG_BYTES) : listed;
    if (message.length < MESSAGE_AT || (format !== Format.TaggedUnicast && format !== Format.TaggedBroadcast))
      return message;
    const frame = Uint8Array.of(...message.subarray(0, BENCH_PROFILE.frameBytes - tags.length), ...tags);
    this.counter = Math.max(this.counter + 1, clockMs);
    write32(frame, COUNTER_AT, this.counter);
    if (read32(frame, DATA_NUMBER_AT) === FIRST_NUMBER) write32(frame, DATA_NUMBER_AT, ++this.number);
    return frame;
  }

  private packet(input: Input) {
    const data = this.recall(input, MessageType.SealedData);
    return this.keys.digest(Label.Digest, 0, data, DATA_ORIGIN_AT, messageEnd(data, data.length));
  }
}
