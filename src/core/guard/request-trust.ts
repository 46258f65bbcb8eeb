import type { Bytes, Column } from '../../platform/contract.js';
import { allocateBytes, allocateInts, allocateShorts, divide, find } from '../../platform/memory.js';
import { JUDGEMENT_MS, PROBATION_SECONDS, RREQ_RATELIMIT, SECOND_MS } from '../limits.js';
import type { Neighbours } from '../link/neighbours.js';
import { NONE } from '../node-id.js';
import type { NodeState } from '../node-state.js';
import { NodeEvent, Trust } from '../outcomes.js';

/** The longest period that can be a flood. One that ran longer with no request to end it was quiet. */
const STALE_PERIOD_MS = SECOND_MS + 2 * JUDGEMENT_MS;

/**
 * The RREQ PTV table (Lin and Lin, sections IV.C, IV.E and IV.F): each neighbour's level, from the rate of the
 * requests that it originates.
 *
 * Requests are counted in periods of a second. One that passes the minimum threshold is drawn out by two round trips,
 * and costs a level if the rate has stayed that high and no reply has come back.
 */
export class RequestTrust {
  readonly levels: Column;
  /** By neighbour, the seconds of good behaviour that it still owes for the next level up. */
  readonly probations: Bytes;
  /**
   * By neighbour, the paper's RREQ Num, Time Stamp and RREP Num. The last is only 0 or 1, since one reply is enough.
   */
  private readonly counts: Column;
  private readonly startsMs: Column;
  private readonly answers: Bytes;
  /** How far into its period a neighbour is judged, or 0 while it is under the minimum threshold. */
  private readonly judgeAtMs: Column;

  constructor(
    private readonly node: NodeState,
    private readonly neighbours: Neighbours,
  ) {
    this.levels = allocateShorts(node.capacity, Trust.Normal);
    this.probations = allocateBytes(node.capacity);
    this.counts = allocateShorts(node.capacity, 0);
    this.startsMs = allocateInts(node.capacity, 0);
    this.answers = allocateBytes(node.capacity);
    this.judgeAtMs = allocateShorts(node.capacity, 0);
  }

  /**
   * The requests a second at which a neighbour is blocked at once (equation 1). It counts at least two neighbours, or
   * it would meet the minimum threshold and block an honest node for a little jitter.
   */
  maxThreshold(): number {
    return (this.neighbours.count > 2 ? this.neighbours.count : 2) * RREQ_RATELIMIT;
  }

  /** Counts a request that `neighbour` originated at `sentAtMs`. Any clock will do, if it is always the same one. */
  count(neighbour: number, sentAtMs: number): void {
    const elapsedMs = (sentAtMs - this.startsMs[neighbour]) | 0;
    const judgeAtMs = this.judgeAtMs[neighbour];
    if (elapsedMs < 0 || elapsedMs >= (judgeAtMs === 0 ? SECOND_MS : judgeAtMs)) {
      if (judgeAtMs !== 0) this.judge(neighbour, elapsedMs);
      this.startsMs[neighbour] = sentAtMs;
      this.counts[neighbour] = 1;
    } else {
      this.counts[neighbour]++;
      if (this.counts[neighbour] > RREQ_RATELIMIT) this.suspect(neighbour, elapsedMs);
    }
  }

  /**
   * Draws out the period of a neighbour that is past the minimum threshold, and blocks one that is past the maximum.
   */
  private suspect(neighbour: number, elapsedMs: number): void {
    if (this.exceeds(neighbour, this.maxThreshold(), elapsedMs)) this.setLevel(neighbour, Trust.Blocked);
    if (this.judgeAtMs[neighbour] !== 0) return;
    this.judgeAtMs[neighbour] = elapsedMs + JUDGEMENT_MS;
    this.answers[neighbour] = 0;
    this.probations[neighbour] = PROBATION_SECONDS;
  }

  /** Ends a period that was drawn out. A neighbour that kept up its rate and got no reply loses a level. */
  private judge(neighbour: number, elapsedMs: number): void {
    const flooding =
      elapsedMs >= 0 && elapsedMs <= STALE_PERIOD_MS && this.exceeds(neighbour, RREQ_RATELIMIT + 1, elapsedMs);
    if (flooding && this.answers[neighbour] === 0 && this.levels[neighbour] !== Trust.Blocked)
      this.setLevel(neighbour, this.levels[neighbour] - 1);
    if (flooding) this.probations[neighbour] = PROBATION_SECONDS;
    this.judgeAtMs[neighbour] = flooding ? JUDGEMENT_MS : 0;
    this.answers[neighbour] = 0;
  }

  /** The requests a second in the period that is running at `atMs`, by the clock that `count` is given. */
  rate(neighbour: number, atMs: number): number {
    const elapsedMs = (atMs - this.startsMs[neighbour]) | 0;
    // A neighbour's clock is known only to within a frame's delay, so a new period may seem to start ahead.
    if (elapsedMs < -SECOND_MS || elapsedMs > (this.judgeAtMs[neighbour] === 0 ? SECOND_MS : STALE_PERIOD_MS)) return 0;
    return divide(this.counts[neighbour] * SECOND_MS, elapsedMs > SECOND_MS ? elapsedMs : SECOND_MS);
  }

  /** Notes that a reply is on its way to `neighbour`. */
  answered(neighbour: number): void {
    this.answers[neighbour] = 1;
  }

  /** Raises a neighbour one level for each probation that it has served. The paper calls this the upgrade. */
  housekeep(): void {
    for (let level = Trust.Low; level >= Trust.Blocked; level--) {
      for (let id = find(this.levels, level, 0); id !== NONE; id = find(this.levels, level, id + 1)) {
        this.probations[id]--;
        if (this.probations[id] === 0) this.setLevel(id, level + 1);
      }
    }
  }

  setLevel(neighbour: number, level: Trust): void {
    this.probations[neighbour] = PROBATION_SECONDS;
    if (this.levels[neighbour] === level) return;
    this.levels[neighbour] = level;
    this.node.application.notify(NodeEvent.TrustChanged, neighbour, level);
    if (level === Trust.Blocked) this.neighbours.listener.neighbourLost(neighbour);
  }

  private exceeds(neighbour: number, perSecond: number, elapsedMs: number): boolean {
    return this.counts[neighbour] * SECOND_MS > perSecond * (elapsedMs > SECOND_MS ? elapsedMs : SECOND_MS);
  }
}
