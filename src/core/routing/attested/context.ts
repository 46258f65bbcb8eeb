import type { LeveeGuard } from '../../guard/levee-guard.js';
import type { Neighbours } from '../../link/neighbours.js';
import type { Sessions } from '../../link/sessions.js';
import type { Transmitter } from '../../link/transmitter.js';
import type { NodeState } from '../../node-state.js';
import type { FairQueues } from '../../queues/fair-queues.js';
import type { Parking } from '../../queues/parking.js';
import { PathProof } from '../path-proof.js';
import { LinkQuality } from './link-quality.js';
import { Pins } from './pins.js';
import { RequestLedger } from './request-ledger.js';
import type { AttestedRoutes } from './routes.js';
import { Spreader } from './spreader.js';
import { Suspects } from './suspects.js';
import { Trail } from './trail.js';

/** What the attested router needs from its stack. */
export interface AttestedLayers {
  readonly node: NodeState;
  readonly routes: AttestedRoutes;
  readonly sessions: Sessions;
  readonly neighbours: Neighbours;
  readonly guard: LeveeGuard;
  readonly queues: FairQueues;
  readonly transmitter: Transmitter;
  readonly parking: Parking;
}

/**
 * What the parts of the attested router share: the layers around the router, and its tables. Each part takes what it
 * uses from here when it is made, so its other arguments are only the parts to which it hands work.
 */
export class AttestedContext {
  readonly proof: PathProof;
  readonly trail: Trail;
  readonly pins: Pins;
  readonly spreader: Spreader;
  readonly ledger: RequestLedger;
  readonly quality: LinkQuality;
  readonly suspects: Suspects;

  constructor(readonly layers: AttestedLayers) {
    this.proof = new PathProof(layers.node);
    this.trail = new Trail(layers.node);
    this.pins = new Pins(layers.node);
    this.spreader = new Spreader(layers.neighbours, layers.transmitter);
    this.ledger = new RequestLedger(layers.node);
    this.quality = new LinkQuality(layers.node, layers.routes, this.trail);
    this.suspects = new Suspects(layers.node);
  }
}
