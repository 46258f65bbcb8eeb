import { Admission, dropFrame } from '../../core/guard/guard.js';
import type { Guard } from '../../core/guard/guard.js';
import type { LinkListener } from '../../core/link/link.js';
import { NONE } from '../../core/node-id.js';
import type { NodeState } from '../../core/node-state.js';
import { Drop } from '../../core/outcomes.js';
import type { Trust } from '../../core/outcomes.js';
import {
  REPLY_DESTINATION_AT,
  REPLY_ORIGINATOR_AT,
  REQUEST_DESTINATION_AT,
  REQUEST_ID_AT,
  REQUEST_ORIGINATOR_AT,
  isHello,
  readNode,
} from '../../core/wire/aodv.js';
import { DATA_DESTINATION_AT, DATA_ORIGIN_AT } from '../../core/wire/data.js';
import { MessageType, TYPE_AT } from '../../core/wire/frame.js';
import type { Column } from '../../platform/contract.js';
import { allocateShorts, read16, read32 } from '../../platform/memory.js';
import { Convictions } from '../convictions.js';
import { AMTT_LEAST_THRESHOLD, AMTT_PERIOD_SECONDS } from '../limits.js';
import { BaselineType } from '../wire.js';
import type { Announcements } from './announcements.js';
import { flowOf } from './table.js';
import type { TransmissionTable } from './table.js';

/** AMTT, as sections II.C and III.5 of the PTV paper give it. */
export class AmttGuard implements Guard {
  private readonly attackers: Convictions;
  /** By source, while the statistics are taken: its rows that no reply has made valid. */
  private readonly unanswered: Column;
  private seconds = 0;

  constructor(
    private readonly node: NodeState,
    private readonly table: TransmissionTable,
    private readonly announcements: Announcements,
    private readonly listener: LinkListener,
  ) {
    this.attackers = new Convictions(node);
    this.unanswered = allocateShorts(node.capacity, 0);
  }

  admit(): Admission {
    const node = this.node;
    const frame = node.frame;
    const type = frame[TYPE_AT];
    if (this.attackers.has(node.sender)) return dropFrame(node, Drop.Blocked);
    if (type === BaselineType.Announcement) return this.announcements.receive();
    if (type === MessageType.Request) {
      const source = readNode(frame, REQUEST_ORIGINATOR_AT);
      if (this.attackers.has(source)) return dropFrame(node, Drop.Blocked);
      const destination = readNode(frame, REQUEST_DESTINATION_AT);
      if (source !== node.id) this.table.noteRequest(flowOf(source, destination), read32(frame, REQUEST_ID_AT));
      if (destination === node.id) this.table.noteReply(flowOf(source, destination));
    } else if (type === MessageType.Data)
      this.table.noteData(flowOf(read16(frame, DATA_ORIGIN_AT), read16(frame, DATA_DESTINATION_AT)));
    else if (type === MessageType.Reply && !isHello(frame)) {
      const destination = readNode(frame, REPLY_DESTINATION_AT);
      if (this.attackers.has(destination)) return dropFrame(node, Drop.Blocked);
      this.table.noteReply(flowOf(readNode(frame, REPLY_ORIGINATOR_AT), destination));
    }
    return Admission.Admitted;
  }

  housekeep(): void {
    this.announcements.housekeep();
    this.seconds = (this.seconds + 1) % AMTT_PERIOD_SECONDS;
    if (this.seconds > 0) return;
    this.judge();
    this.table.prune();
  }

  /** A source is an attacker if its unanswered requests exceed the average. With no other source to compare, they do. */
  private judge(): void {
    const table = this.table;
    let sources = 0;
    let total = 0;
    for (let row = 0; row < table.size; row++) {
      const source = table.sourceIn(row);
      if (source === NONE || table.valid[row] !== 0) continue;
      if (this.unanswered[source] === 0) sources++;
      this.unanswered[source]++;
      total++;
    }
    for (let row = 0; row < table.size; row++) {
      const source = table.sourceIn(row);
      if (source === NONE) continue;
      if (this.unanswered[source] > AMTT_LEAST_THRESHOLD && this.unanswered[source] * sources >= total) {
        this.attackers.add(source);
        this.listener.neighbourLost(source);
      }
      this.unanswered[source] = 0;
    }
  }

  trust(neighbour: number): Trust {
    return this.attackers.trust(neighbour);
  }
}
