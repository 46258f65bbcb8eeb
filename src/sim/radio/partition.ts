import type { Reach, Topology } from './topology.js';

/** A topology that can be cut in two, as by a wall that no signal passes. */
export class Partition implements Topology {
  readonly readLoss: number;
  readonly senseLoss: number;
  /** The nodes on one side of the wall. With none, there is no wall. */
  side: ReadonlySet<number> = new Set();

  constructor(private readonly whole: Topology) {
    this.readLoss = whole.readLoss;
    this.senseLoss = whole.senseLoss;
  }

  reach(transmitter: number, nowMicros: number): Reach {
    const reach = this.whole.reach(transmitter, nowMicros);
    return this.side.size === 0 ? reach : this.thisSide(reach, this.side.has(transmitter));
  }

  private thisSide(reach: Reach, side: boolean): Reach {
    const isHere = (_: number, index: number): boolean => this.side.has(reach.nodes[index]) === side;
    return { nodes: reach.nodes.filter(isHere), pathLoss: reach.pathLoss.filter(isHere) };
  }
}
