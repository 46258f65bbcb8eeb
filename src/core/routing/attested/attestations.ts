import { copy, read32 } from '../../../platform/memory.js';
import type { LeveeGuard } from '../../guard/levee-guard.js';
import { MAX_PATH_HOPS } from '../../limits.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { Sessions } from '../../link/sessions.js';
import type { Transmitter } from '../../link/transmitter.js';
import { NONE } from '../../node-id.js';
import type { NodeState } from '../../node-state.js';
import { Drop } from '../../outcomes.js';
import {
  HOP_COUNT_AT,
  REPLY_DESTINATION_AT,
  REPLY_ORIGINATOR_AT,
  REPLY_SEQUENCE_AT,
  REQUEST_ORIGINATOR_AT,
  extensionEnd,
  readNode,
  writeReply,
} from '../../wire/aodv.js';
import {
  ATTESTED_PATH_AT,
  ATTESTED_REQUEST_AT,
  ATTESTER_BOOT_AT,
  DIRECTION_AT,
  Direction,
  attestedEntryAt,
  attestedHops,
  attestedNode,
  hasAttestation,
} from '../../wire/discovery.js';
import { HOP_LIMIT_AT } from '../../wire/frame.js';
import { isReply } from '../../wire/well-formed.js';
import type { PathProof } from '../path-proof.js';
import type { AttestedContext } from './context.js';
import type { Outbox } from './outbox.js';
import type { RequestLedger } from './request-ledger.js';
import type { AttestedRoutes } from './routes.js';
import type { AttestedSearches } from './searches.js';

/** The lifetime in an attestation. Attested routes last until they break. */
const FOR_EVER_MS = 0x7fffffff;

/**
 * Sends, checks and forwards attestations, which are the second and third messages of a discovery. In each, one end
 * vouches for the path to itself, with a tag for every other node on it.
 */
export class Attestations {
  private sequence = 0;
  private readonly node: NodeState;
  /** The boot count that this node started under. */
  private readonly boot: number;
  private readonly routes: AttestedRoutes;
  private readonly ledger: RequestLedger;
  private readonly proof: PathProof;
  private readonly sessions: Sessions;
  private readonly neighbours: Neighbours;
  private readonly guard: LeveeGuard;
  private readonly transmitter: Transmitter;

  constructor(
    context: AttestedContext,
    private readonly searches: AttestedSearches,
    private readonly outbox: Outbox,
  ) {
    this.node = context.layers.node;
    this.boot = context.layers.sessions.boot.current;
    this.routes = context.layers.routes;
    this.ledger = context.ledger;
    this.proof = context.proof;
    this.sessions = context.layers.sessions;
    this.neighbours = context.layers.neighbours;
    this.guard = context.layers.guard;
    this.transmitter = context.layers.transmitter;
  }

  /** Answers the verified request in hand. */
  reply(nonce: number): void {
    const node = this.node;
    const originator = readNode(node.frame, REQUEST_ORIGINATOR_AT);
    if (this.sessions.isRevoked(originator)) return;
    this.begin(originator);
    this.transmitter.send(node.txBuffer, this.proof.signReply(this.boot, nonce), node.sender, node.sender);
  }

  private begin(farEnd: number): void {
    this.sequence = (this.sequence + 1) | 0;
    writeReply(this.node.txBuffer, this.node.id, this.sequence, farEnd, FOR_EVER_MS);
    this.node.txBuffer[HOP_LIMIT_AT] = MAX_PATH_HOPS;
  }

  receive(): void {
    const node = this.node;
    const frame = node.frame;
    if (!this.accept()) return;
    const attester = readNode(frame, REPLY_DESTINATION_AT);
    const hops = frame[HOP_COUNT_AT] + 1;
    const boot = read32(frame, ATTESTER_BOOT_AT);
    const hasRoute = this.routes.attest(attester, node.sender, hops, boot, read32(frame, REPLY_SEQUENCE_AT));
    // Passing on a reply without a route as fresh would point others at a node that cannot keep the promise.
    if (!hasRoute) return;
    const answersOwnRequest = hops === attestedHops(frame) && frame[DIRECTION_AT] === Direction.Reply;
    if (hops < attestedHops(frame)) this.forward(hops);
    else if (answersOwnRequest && !this.searches.isRepairing(attester)) this.attestWayBack(attester);
    this.outbox.routeFound(attester, answersOwnRequest);
  }

  /** Checks the attestation in hand. A good one is marked as received in the ledger, and a bad one is dropped. */
  private accept(): boolean {
    const node = this.node;
    const frame = node.frame;
    if (!isReply(frame, node.end, node.capacity) || !hasAttestation(frame, node.end)) {
      node.drop(Drop.Malformed);
      return false;
    }
    const direction: Direction = frame[DIRECTION_AT];
    const slot = this.ledger.findExpected(
      read32(frame, ATTESTED_REQUEST_AT),
      attestedEntryAt(frame, frame[HOP_COUNT_AT] + 1),
      direction,
    );
    if (slot === NONE) {
      node.drop(Drop.Unsolicited);
      return false;
    }
    if (this.sessions.isRevoked(readNode(frame, REPLY_DESTINATION_AT))) {
      node.drop(Drop.Blocked);
      return false;
    }
    if (!this.proof.verifyReply()) {
      node.drop(Drop.Forged);
      return false;
    }
    this.ledger.markReceived(slot, direction);
    return true;
  }

  private forward(hops: number): void {
    const node = this.node;
    const hop = attestedNode(node.frame, hops + 1);
    if (!this.neighbours.has(hop)) {
      node.drop(Drop.NoRoute);
      return;
    }
    if (node.frame[DIRECTION_AT] === Direction.Reply) {
      const asked = hops + 1 === attestedHops(node.frame);
      this.guard.shares.refund(hop, asked);
      this.guard.shares.prove(readNode(node.frame, REPLY_ORIGINATOR_AT), hop);
      if (asked) this.guard.requests.answered(hop);
    }
    node.frame[HOP_COUNT_AT] = hops;
    node.frame[HOP_LIMIT_AT] = MAX_PATH_HOPS - hops;
    this.transmitter.send(node.frame, node.end, hop, node.sender);
  }

  /** Sends this node's own attestation along the path, since the way back must not rest on the destination's word. */
  private attestWayBack(destination: number): void {
    const node = this.node;
    for (let distance = 1; distance < attestedHops(node.frame); distance++) {
      const relay = attestedNode(node.frame, distance);
      if (relay >= node.capacity || relay === node.id) return;
    }
    this.begin(destination);
    copy(
      node.txBuffer,
      ATTESTED_REQUEST_AT,
      node.frame,
      ATTESTED_REQUEST_AT,
      extensionEnd(node.frame, ATTESTED_PATH_AT) - ATTESTED_REQUEST_AT,
    );
    this.transmitter.send(node.txBuffer, this.proof.signPath(Direction.Return, this.boot), node.sender, node.id);
  }
}
