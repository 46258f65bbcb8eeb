/** Dresses a frame's message as the IP packet that RFC 3561 assumes, so that Wireshark reads it with no set-up. */
import { BROADCAST } from '../../../src/core/node-id.js';
import {
  ERROR_COUNT_AT,
  EXTENSION_HEADER_BYTES,
  FIRST_ADDRESS,
  REPLY_ACK_END,
  REPLY_END,
  REQUEST_END,
  errorEnd,
  extensionEnd,
} from '../../../src/core/wire/aodv.js';
import {
  FORMAT_AT,
  Format,
  HOP_LIMIT_AT,
  MESSAGE_AT,
  MessageType,
  TYPE_AT,
  messageEnd,
} from '../../../src/core/wire/frame.js';
import type { AirFrame } from '../../../src/sim/run.js';

export type CapturedFrame = Pick<AirFrame, 'atMicros' | 'transmitter' | 'receiver' | 'attempt' | 'bytes'>;

/** RFC 3561 section 10. */
export const AODV_PORT = 654;
/** Wireshark would read Levee's own types on port 654 as a draft of AODV for IPv6. It has nothing on this port. */
export const OTHER_PORT = 6540;

const IP_HEADER_BYTES = 20;
const UDP_HEADER_BYTES = 8;
const IPV4_WITH_NO_OPTIONS = 0x45;
const UDP_PROTOCOL = 17;
const BROADCAST_ADDRESS = 0xffffffff;

export function toIpPacket(frame: CapturedFrame): Buffer {
  const { bytes } = frame;
  const end = bytes[FORMAT_AT] in Format ? messageEnd(bytes, bytes.length) : 0;
  // A frame with no message to be found is kept whole.
  const payload = end > MESSAGE_AT ? bytes.subarray(MESSAGE_AT, end) : bytes;
  const port = end > MESSAGE_AT && isWholeAodv(bytes, end) ? AODV_PORT : OTHER_PORT;

  const packet = Buffer.alloc(IP_HEADER_BYTES + UDP_HEADER_BYTES + payload.length);
  packet[0] = IPV4_WITH_NO_OPTIONS;
  packet.writeUInt16BE(packet.length, 2);
  packet.writeUInt16BE(frame.attempt, 4);
  packet[8] = bytes.at(HOP_LIMIT_AT) ?? 0;
  packet[9] = UDP_PROTOCOL;
  packet.writeUInt32BE(FIRST_ADDRESS + frame.transmitter, 12);
  packet.writeUInt32BE(frame.receiver === BROADCAST ? BROADCAST_ADDRESS : FIRST_ADDRESS + frame.receiver, 16);
  packet.writeUInt16BE(checksum(packet.subarray(0, IP_HEADER_BYTES), 0), 10);

  const datagram = packet.subarray(IP_HEADER_BYTES);
  datagram.writeUInt16BE(port, 0);
  datagram.writeUInt16BE(port, 2);
  datagram.writeUInt16BE(datagram.length, 4);
  datagram.set(payload, UDP_HEADER_BYTES);
  // RFC 768: the sum also covers the addresses, the protocol and the length, and 0 is sent as all ones.
  datagram.writeUInt16BE(checksum(packet.subarray(12), UDP_PROTOCOL + datagram.length) || 0xffff, 6);
  return packet;
}

/** Whether the message is of one of the RFC's four types, and its body and extensions fill it exactly. */
function isWholeAodv(frame: Uint8Array, end: number): boolean {
  let at = bodyEnd(frame);
  while (at + EXTENSION_HEADER_BYTES < end) at = extensionEnd(frame, at);
  return at === end;
}

function bodyEnd(frame: Uint8Array): number {
  const type: MessageType = frame[TYPE_AT];
  if (type === MessageType.Request) return REQUEST_END;
  if (type === MessageType.Reply) return REPLY_END;
  if (type === MessageType.Error && frame[ERROR_COUNT_AT] > 0) return errorEnd(frame);
  if (type === MessageType.ReplyAck) return REPLY_ACK_END;
  return Infinity;
}

/** RFC 1071. */
function checksum(bytes: Uint8Array, start: number): number {
  let sum = start;
  for (let at = 0; at < bytes.length; at++) sum += at % 2 === 0 ? bytes[at] << 8 : bytes[at];
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return ~sum & 0xffff;
}
