import type { Message } from '../../src/api/contract.js';

/** A message as a Node program reads it. The node has taken it already, so it is too late to refuse. */
export interface ReceivedMessage extends Omit<Message, 'refuse'> {
  readonly bytes: Uint8Array;
}

export function receivedMessage(from: number, claimed: boolean, broadcast: boolean, data: Uint8Array): ReceivedMessage {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(data);
  return { from, claimed, broadcast, text, bytes: Uint8Array.from(data) };
}
