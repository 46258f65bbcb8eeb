import type { RefusedFlows } from '../../guard/refused-flows.js';
import type { Outgoing } from '../../link/link.js';
import type { PathProof } from '../path-proof.js';

/** What relays may do with a request. */
export enum Discovery {
  Open,
  /** No relay answers for the destination. */
  DestinationOnly,
  /** No relay answers, and none changes the request's fields, which its originator has signed. */
  Signed,
}

/** What a paper's scheme adds to RFC 3561. */
export interface AodvAdditions {
  readonly discovery: Discovery;
  readonly proof: PathProof | undefined;
  readonly refusedFlows: RefusedFlows | undefined;
  readonly outgoing: Outgoing | undefined;
  readonly helloAlways: boolean;
}
