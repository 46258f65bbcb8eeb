import { Admission, dropFrame } from '../../core/guard/guard.js';
import type { Guard } from '../../core/guard/guard.js';
import { RefusedFlows } from '../../core/guard/refused-flows.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import type { Trust } from '../../core/outcomes.js';
import { isRefusal } from '../../core/routing/aodv/refusals.js';
import type { AodvRoutes } from '../../core/routing/aodv/routes.js';
import {
  ERROR_ENTRIES_AT,
  HOP_COUNT_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_ORIGINATOR_AT,
  readNode,
} from '../../core/wire/aodv.js';
import { MessageType, TYPE_AT } from '../../core/wire/frame.js';
import { Convictions } from '../convictions.js';
import { FAP_THRESHOLD } from '../limits.js';
import type { Frequencies } from './frequencies.js';

/** Under FAP only the victim remembers a flow that it has cut off. The relays just lose their routes. */
export class CutOffFlows extends RefusedFlows {
  private readonly victim: number;

  constructor(node: NodeState) {
    super(node);
    this.victim = node.id;
  }

  override add(origin: number, destination: number): void {
    if (destination === this.victim) super.add(origin, destination);
  }
}

/** FAP, as section II.C of the PTV paper gives it: neighbour suppression and path cut-off. */
export class FapGuard implements Guard {
  private readonly denied: Convictions;

  constructor(
    private readonly node: NodeState,
    private readonly frequencies: Frequencies,
    private readonly cutOff: CutOffFlows,
    private readonly routes: AodvRoutes,
  ) {
    this.denied = new Convictions(node);
  }

  admit(): Admission {
    const frame = this.node.frame;
    if (frame[TYPE_AT] === MessageType.Request) return this.admitRequest();
    if (frame[TYPE_AT] === MessageType.Error && isRefusal(frame, this.node.end)) this.cutPath();
    return Admission.Admitted;
  }

  private admitRequest(): Admission {
    const node = this.node;
    if (node.frame[HOP_COUNT_AT] === 0) {
      this.frequencies.count(node.sender);
      if (this.frequencies.of(node.sender) > FAP_THRESHOLD) this.denied.add(node.sender);
    }
    if (this.denied.has(node.sender)) return dropFrame(node, Drop.Blocked);
    // Only the destination answers, so its silence keeps the path cut.
    const isForThis = readNode(node.frame, REQUEST_DESTINATION_AT) === node.id;
    if (isForThis && this.cutOff.has(readNode(node.frame, REQUEST_ORIGINATOR_AT), node.id))
      return dropFrame(node, Drop.Unwanted);
    return Admission.Admitted;
  }

  /** The victim's RERR deletes the route to it at each node on the way, for other flows too. */
  private cutPath(): void {
    const victim = readNode(this.node.frame, ERROR_ENTRIES_AT);
    if (this.routes.nextHop(victim) === this.node.sender) this.routes.breakRoute(victim);
  }

  housekeep(): void {
    this.frequencies.housekeep();
    this.cutOff.housekeep();
  }

  trust(neighbour: number): Trust {
    return this.denied.trust(neighbour);
  }
}
