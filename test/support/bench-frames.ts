/** Frames of the open link, laid out from RFC 3561 section 5 and without src/core/wire, so that each checks the other. */

export const RREQ = { G: 0x20, D: 0x10, U: 0x08 };
export const RREP = { A: 0x40 };
export const RERR = { N: 0x80 };

/** `tail` is what follows a message: extensions, or the payload of data. */
interface Fields {
  flags: number;
  hops: number;
  id: number;
  destination: number;
  /** The destination's, unsigned like all sequence numbers here. */
  sequence: number;
  originator: number;
  originatorSequence: number;
  lifetimeMs: number;
  unreachable: [destination: number, sequence: number][];
  tail: number[];
}

export type Kind = 'rreq' | 'rrep' | 'hello' | 'rerr' | 'ack' | 'data' | 'other';
export type Message = { kind: Kind } & Fields;

const BLANK: Fields = {
  flags: 0,
  hops: 0,
  id: 1,
  destination: 0,
  sequence: 0,
  originator: 0,
  originatorSequence: 1,
  lifetimeMs: 6000,
  unreachable: [],
  tail: [],
};

export function rreq(originator: number, destination: number, fields: Partial<Fields> = {}): Message {
  const flags = fields.sequence === undefined ? RREQ.U : 0;
  return { ...BLANK, kind: 'rreq', originator, destination, flags, originatorSequence: fields.id ?? 1, ...fields };
}

export function rrep(originator: number, destination: number, fields: Partial<Fields> = {}): Message {
  return { ...BLANK, kind: 'rrep', originator, destination, ...fields };
}

export function hello(node: number, fields: Partial<Fields> = {}): Message {
  return { ...rrep(node, node, { lifetimeMs: 2000, ...fields }), kind: 'hello' };
}

export function rerr(unreachable: Fields['unreachable'], fields: Partial<Fields> = {}): Message {
  return { ...BLANK, kind: 'rerr', unreachable, ...fields };
}

export function ack(): Message {
  return { ...BLANK, kind: 'ack' };
}

export function data(originator: number, destination: number, ...payload: number[]): Message {
  return { ...BLANK, kind: 'data', originator, destination, tail: payload };
}

const NODE_0 = 0x0a000001;

export const bytes16 = (value: number) => [(value >>> 8) & 0xff, value & 0xff];
export const bytes32 = (value: number) => [...bytes16(value >>> 16), ...bytes16(value)];
const address = (node: number) => bytes32(NODE_0 + node);

function encodeFixed(m: Message): number[] {
  if (m.kind === 'ack') return [4, 0];
  if (m.kind === 'data') return [16, 0, 0, 0, ...bytes16(m.originator), ...bytes16(m.destination)];
  if (m.kind === 'rerr') {
    const entries = m.unreachable.flatMap(([node, sequence]) => [...address(node), ...bytes32(sequence)]);
    return [3, m.flags, 0, m.unreachable.length, ...entries];
  }
  const ends = [...address(m.destination), ...bytes32(m.sequence), ...address(m.originator)];
  return m.kind === 'rreq'
    ? [1, m.flags, 0, m.hops, ...bytes32(m.id), ...ends, ...bytes32(m.originatorSequence)]
    : [2, m.flags, 0, m.hops, ...ends, ...bytes32(m.lifetimeMs)];
}

export function encodeFrame(sender: number, message: Message, ttl = 35): Uint8Array {
  const format = message.kind === 'rreq' || message.kind === 'hello' ? 0x12 : 0x10;
  return Uint8Array.from([format, ttl, ...bytes16(sender), 0, 0, 0, 0, ...encodeFixed(message), ...message.tail]);
}

export function decodeFrame(frame: Uint8Array): Message {
  const m = Buffer.from(frame.subarray(8));
  const word = (at: number) => m.readUInt32BE(at);
  const node = (at: number) => word(at) - NODE_0;
  const rest = (at: number) => ({ flags: m[1], tail: [...m.subarray(at)] });
  if (m[0] === 1) {
    const numbers = { id: word(4), sequence: word(12), originatorSequence: word(20) };
    return rreq(node(16), node(8), { hops: m[3], ...numbers, ...rest(24) });
  }
  if (m[0] === 2) {
    const fields = { hops: m[3], sequence: word(8), lifetimeMs: word(16), ...rest(20) };
    return node(4) === node(12) ? hello(node(4), fields) : rrep(node(12), node(4), fields);
  }
  if (m[0] === 3) {
    const entries = Array.from({ length: m[3] }, (_, i): [number, number] => [node(4 + 8 * i), word(8 + 8 * i)]);
    return rerr(entries, rest(4 + 8 * m[3]));
  }
  if (m[0] === 4) return ack();
  if (m[0] === 16) return data(m.readUInt16BE(4), m.readUInt16BE(6), ...m.subarray(8));
  return { ...BLANK, kind: 'other', tail: [...m] };
}
