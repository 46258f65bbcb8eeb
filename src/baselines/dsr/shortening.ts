import { SHORTCUT_SIGHTINGS } from '../../core/limits.js';
import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { OPEN_FLAGS_AT } from '../../core/wire/data.js';
import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, find } from '../../platform/memory.js';
import { SHORT_CUT_GAP_MS, SIGHTING_MS } from '../limits.js';
import { BaselineType } from '../wire.js';
import type { DsrContext } from './context.js';
import { BODY_AT, GRATUITOUS_FLAG, writeHead } from './packet.js';
import { Path } from './path.js';

const DIGEST_MASK = 0xffffff;

/** Section 3.2.1: automatic route shortening, and section 5.4's count of sightings. */
export class Shortening {
  private readonly node: NodeState;
  private readonly offer = new Path();
  /** The gratuitous Route Reply table: by source, when it may be offered another. */
  private readonly quietMs: Column;
  /** A ring of the digests of the short cuts that this node has been offered. */
  private readonly digests: Column;
  private readonly sightings: Bytes;
  private readonly forgottenMs: Column;
  private cursor = 0;

  constructor(private readonly dsr: DsrContext) {
    const node = dsr.node;
    this.node = node;
    this.quietMs = node.allocateTimes(node.capacity);
    this.digests = allocateInts(node.profile.flows, NONE);
    this.sightings = allocateBytes(node.profile.flows);
    this.forgottenMs = node.allocateTimes(node.profile.flows);
  }

  /** If this node comes later in the route of the data that it has overheard, it tells the source. */
  overhear(): void {
    const node = this.node;
    const data = this.dsr.packet;
    const reply = this.dsr.txPacket;
    const own = data.route.indexOf(node.id);
    const source = data.route.ids[0];
    if (own <= data.position || node.until(this.quietMs[source]) > 0) return;
    this.quietMs[source] = node.after(SHORT_CUT_GAP_MS);
    this.offer.take(data.route, data.position);
    this.offer.addOnwards(data.route, own);
    writeHead(node.txBuffer, BaselineType.DsrReply, node.id, source);
    node.txBuffer[OPEN_FLAGS_AT] = GRATUITOUS_FLAG;
    reply.begin(node.txBuffer, this.offer.write(node.txBuffer, BODY_AT), data.number, node.id);
    reply.route.addBackwards(data.route, data.position - 1);
    this.dsr.pass(reply, node.txBuffer, node.id);
  }

  /** Counts an offer, and returns whether there have been enough. */
  isStable(route: Path): boolean {
    let digest = 0;
    for (let i = 0; i < route.count; i++) digest = (digest * 61 + route.ids[i] + 1) & DIGEST_MASK;
    let slot = find(this.digests, digest, 0);
    if (slot === NONE || this.node.until(this.forgottenMs[slot]) === 0) {
      if (slot === NONE) slot = this.cursor;
      this.cursor = (this.cursor + 1) % this.node.profile.flows;
      this.digests[slot] = digest;
      this.sightings[slot] = 0;
    }
    this.forgottenMs[slot] = this.node.after(SIGHTING_MS);
    if (this.sightings[slot] < SHORTCUT_SIGHTINGS) this.sightings[slot]++;
    return this.sightings[slot] === SHORTCUT_SIGHTINGS;
  }

  housekeep(): void {
    this.node.refreshExpired(this.quietMs, this.node.capacity);
    this.node.refreshExpired(this.forgottenMs, this.node.profile.flows);
  }
}
