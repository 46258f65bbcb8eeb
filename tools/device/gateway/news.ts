/** A board's console events, in the words of the API. */
import type { MeshEvent, Outcome } from '../../../src/api/contract.js';
import { fieldNumber } from '../inspect/board.js';
import { receivedMessage } from '../../package/received.js';
import type { ReceivedMessage } from '../../package/received.js';
import { fieldBytes, fieldText } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';

function hasId(fields: Fields, name: string): boolean {
  return /^\d{1,5}$/.test(fields.get(name) ?? '');
}

/** Undefined for a line that has lost its origin or its data. */
export function messageIn(fields: Fields): ReceivedMessage | undefined {
  if (!hasId(fields, 'from') || !fields.has('data')) return undefined;
  const [claimed, broadcast] = [fields.has('claimed'), fields.has('broadcast')];
  return receivedMessage(fieldNumber(fields, 'from'), claimed, broadcast, fieldBytes(fields, 'data'));
}

/** Undefined for a status that this version does not know. */
export function outcomeIn(fields: Fields): Outcome | undefined {
  const status = fields.get('status');
  if (status === 'delivered') return { status };
  if (status !== 'failed' && status !== 'unknown') return undefined;
  return { status, reason: fieldText(fields, 'reason') } as Outcome;
}

/** Undefined for an event that applications are not told of, or whose line is garbled. */
export function eventIn({ kind: type, fields }: Item): MeshEvent | undefined {
  if (!hasId(fields, 'id')) return undefined;
  const node = fieldNumber(fields, 'id');
  if (type === 'trust' && /^[012]$/.test(fields.get('value') ?? ''))
    return { type, node, trust: fieldNumber(fields, 'value') as 0 | 1 | 2 };
  if (type === 'neighbour-found' || type === 'neighbour-lost' || type === 'route-lost' || type === 'revoked')
    return { type, node };
  return undefined;
}
