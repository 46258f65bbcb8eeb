import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as wire from '../../../src/core/wire/aodv.js';
import { MESSAGE_AT, MessageType, TYPE_AT } from '../../../src/core/wire/frame.js';
import { isWellFormed } from '../../../src/core/wire/well-formed.js';
import { read16, read32 } from '../../../src/platform/memory.js';

/** Under Wireshark's names. */
type Fields = Record<string, unknown>;
type Unreachable = { unreach_dest_ip: string; dest_seqno: number }[];
type Vector = { hex: string; type: string; hello: boolean; fields: Fields; note?: string };

const vectors = JSON.parse(
  readFileSync(new URL('../../sim/reference/aodv-vectors.json', import.meta.url), 'utf8'),
) as Vector[];

const FLAGS: Record<number, Record<string, number>> = {
  [MessageType.Request]: {
    'flags.rreq_join': wire.JOIN_FLAG,
    'flags.rreq_repair': wire.REQUEST_REPAIR_FLAG,
    'flags.rreq_gratuitous': wire.GRATUITOUS_FLAG,
    'flags.rreq_destinationonly': wire.DESTINATION_ONLY_FLAG,
    'flags.rreq_unknown': wire.UNKNOWN_SEQUENCE_FLAG,
  },
  [MessageType.Reply]: { 'flags.rrep_repair': wire.REPLY_REPAIR_FLAG, 'flags.rrep_ack': wire.ACK_REQUIRED_FLAG },
  [MessageType.Error]: { 'flags.rerr_nodelete': wire.NO_DELETE_FLAG },
};

const frameOf = (hex: string) => Buffer.concat([Buffer.alloc(MESSAGE_AT), Buffer.from(hex, 'hex')]);

function decode(frame: Uint8Array): Fields {
  const type: MessageType = frame[TYPE_AT];
  if (type === MessageType.ReplyAck) return { type };
  const ip = (at: number) => `10.0.0.${wire.readNode(frame, at) + 1}`;
  const word = (at: number) => read32(frame, at) >>> 0;
  const head: Fields = { type, flags: read16(frame, wire.FLAGS_AT) };
  for (const [name, bit] of Object.entries(FLAGS[type])) head[name] = (frame[wire.FLAGS_AT] & bit) !== 0;
  if (type === MessageType.Request) {
    return {
      ...head,
      hopcount: frame[wire.HOP_COUNT_AT],
      rreq_id: word(wire.REQUEST_ID_AT),
      dest_ip: ip(wire.REQUEST_DESTINATION_AT),
      dest_seqno: word(wire.REQUEST_DESTINATION_SEQUENCE_AT),
      orig_ip: ip(wire.REQUEST_ORIGINATOR_AT),
      orig_seqno: word(wire.REQUEST_ORIGINATOR_SEQUENCE_AT),
    };
  }
  if (type === MessageType.Reply) {
    return {
      ...head,
      prefix_sz: frame[wire.PREFIX_SIZE_AT],
      hopcount: frame[wire.HOP_COUNT_AT],
      dest_ip: ip(wire.REPLY_DESTINATION_AT),
      dest_seqno: word(wire.REPLY_SEQUENCE_AT),
      orig_ip: ip(wire.REPLY_ORIGINATOR_AT),
      lifetime: word(wire.REPLY_LIFETIME_AT),
    };
  }
  const unreachable: Unreachable = [];
  for (let at = wire.ERROR_ENTRIES_AT; at < wire.errorEnd(frame); at += wire.ERROR_ENTRY_BYTES) {
    unreachable.push({ unreach_dest_ip: ip(at), dest_seqno: word(at + 4) });
  }
  return { ...head, destcount: frame[wire.ERROR_COUNT_AT], unreachable };
}

function encode(fields: Fields): string {
  const frame = Buffer.alloc(250, 0xee);
  const hexTo = (end: number) => frame.toString('hex', MESSAGE_AT, end);
  const n = (name: string) => (fields[name] as number) | 0;
  const node = (ip: unknown) => Number((ip as string).split('.')[3]) - 1;
  const type: MessageType = n('type');
  const flags = Object.entries(FLAGS[type] ?? {}).reduce((sum, [name, bit]) => sum | (fields[name] ? bit : 0), 0);
  if (type === MessageType.Request) {
    wire.writeRequest(
      frame,
      flags,
      n('rreq_id'),
      node(fields.dest_ip),
      n('dest_seqno'),
      node(fields.orig_ip),
      n('orig_seqno'),
    );
    frame[wire.HOP_COUNT_AT] += n('hopcount');
    return hexTo(wire.REQUEST_END);
  }
  if (type === MessageType.Reply) {
    wire.writeReply(frame, node(fields.dest_ip), n('dest_seqno'), node(fields.orig_ip), n('lifetime'));
    frame[wire.FLAGS_AT] |= flags;
    frame[wire.PREFIX_SIZE_AT] |= n('prefix_sz');
    frame[wire.HOP_COUNT_AT] += n('hopcount');
    return hexTo(wire.REPLY_END);
  }
  wire.writeHead(frame, type, flags);
  if (type === MessageType.ReplyAck) return hexTo(wire.REPLY_ACK_END);
  for (const entry of fields.unreachable as Unreachable)
    wire.appendUnreachable(frame, node(entry.unreach_dest_ip), entry.dest_seqno);
  return hexTo(wire.errorEnd(frame));
}

describe('RFC 3561 section 5, against messages from ns-3 as Wireshark reads them', () => {
  test.each(vectors)('$type $hex decodes to its fields, and is malformed a byte shorter', ({ hex, hello, fields }) => {
    const frame = frameOf(hex);
    expect(decode(frame)).toEqual(fields);
    expect(wire.isHello(frame)).toBe(hello);
    expect([0, 1].map((cut) => isWellFormed(frame, frame.length - cut, 5))).toEqual([true, false]);
  });

  test.each(vectors.filter((vector) => !vector.note))('$type $hex encodes from its fields', ({ hex, fields }) => {
    expect(encode(fields)).toBe(hex);
  });

  test('ns-3 puts the N flag in a reserved bit, which is sent as 0 here, and N is the top bit', () => {
    const noted = vectors.filter((vector) => vector.note);
    expect(noted.map((vector) => vector.hex)).toEqual(['030100010a00000500000009']);
    expect(encode(noted[0].fields)).toBe('030000010a00000500000009');
    expect(encode({ ...noted[0].fields, 'flags.rerr_nodelete': true })).toBe('038000010a00000500000009');
  });
});
