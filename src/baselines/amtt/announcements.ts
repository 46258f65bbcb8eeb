import { Admission, dropFrame } from '../../core/guard/guard.js';
import { NET_DIAMETER } from '../../core/limits.js';
import type { Outgoing } from '../../core/link/link.js';
import type { Transmitter } from '../../core/link/transmitter.js';
import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import type { AodvRoutes } from '../../core/routing/aodv/routes.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT, DATA_PAYLOAD_AT, writeDataHead } from '../../core/wire/data.js';
import { HOP_LIMIT_AT, MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateInts, allocateShorts, find, read16 } from '../../platform/memory.js';
import { FINISHED_MS } from '../limits.js';
import { BaselineType } from '../wire.js';
import { flowOf } from './table.js';
import type { TransmissionTable } from './table.js';

/** The route announcement, RANC, with which a source that has finished clears its rows along the route. */
export class Announcements implements Outgoing {
  routes!: AodvRoutes;
  transmitter!: Transmitter;
  /** This node's own flows. One that finds no room is left to the pruning. */
  private readonly destinations: Column;
  private readonly finishedMs: Column;

  constructor(
    private readonly node: NodeState,
    private readonly table: TransmissionTable,
  ) {
    this.destinations = allocateShorts(node.profile.flows, NONE);
    this.finishedMs = allocateInts(node.profile.flows, 0);
  }

  finish(frame: Bytes, end: number): number {
    if (frame[TYPE_AT] !== MessageType.Data || read16(frame, DATA_ORIGIN_AT) !== this.node.id) return end;
    const destination = read16(frame, DATA_DESTINATION_AT);
    if (!this.node.isNode(destination)) return end;
    let slot = find(this.destinations, destination, 0);
    if (slot === NONE) slot = find(this.destinations, NONE, 0);
    if (slot === NONE) return end;
    this.destinations[slot] = destination;
    this.finishedMs[slot] = this.node.after(FINISHED_MS);
    return end;
  }

  housekeep(): void {
    const node = this.node;
    for (let slot = 0; slot < node.profile.flows; slot++) {
      const destination = this.destinations[slot];
      if (destination === NONE || node.until(this.finishedMs[slot]) > 0) continue;
      this.destinations[slot] = NONE;
      writeDataHead(node.txBuffer, MessageType.Data, node.id, destination);
      node.txBuffer[TYPE_AT] = BaselineType.Announcement;
      node.txBuffer[HOP_LIMIT_AT] = NET_DIAMETER;
      this.pass(node.txBuffer, destination, node.id);
    }
  }

  receive(): Admission {
    const node = this.node;
    const source = read16(node.frame, DATA_ORIGIN_AT);
    const destination = read16(node.frame, DATA_DESTINATION_AT);
    if (node.end !== DATA_PAYLOAD_AT || !node.isNode(source) || !node.isNode(destination))
      return dropFrame(node, Drop.Malformed);
    this.table.remove(flowOf(source, destination));
    if (node.frame[HOP_LIMIT_AT] <= 1) return dropFrame(node, Drop.HopLimit);
    node.frame[HOP_LIMIT_AT]--;
    this.pass(node.frame, destination, node.sender);
    return Admission.Consumed;
  }

  private pass(frame: Bytes, destination: number, owner: number): void {
    const hop = this.routes.nextHop(destination);
    if (hop !== NONE) this.transmitter.send(frame, DATA_PAYLOAD_AT, hop, owner);
  }
}
