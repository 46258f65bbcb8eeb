/** Draws what befalls a storm's mesh, and when. */
import { BROADCAST } from '../../../src/core/node-id.js';
import type { Damage } from '../../../src/sim/board/flash.js';
import type { RadioFaults } from '../../../src/sim/radio/driver.js';
import { nodeCount } from '../../../src/sim/scenario.js';
import type { Attacker } from '../../../src/sim/scenario.js';
import type { Simulation } from '../../../src/sim/simulation.js';
import { Dice } from './dice.js';
import { FAULT_GAP_SECONDS, LONGEST_FAULT_SECONDS } from './limits.js';
import type { Plan } from './plan.js';

export interface Blow {
  readonly atSeconds: number;
  /** A line of the storm's story. */
  readonly text: string;
  strike(sim: Simulation): unknown;
}

type Deed = Omit<Blow, 'atSeconds'>;

/** A fault, and what ends it if it does not end by itself. */
type Fault = readonly [start: Deed, end?: Deed];

const DAMAGES: readonly Damage[] = ['short', 'garbled', 'missing'];
const RADIO_FAULTS: readonly Partial<RadioFaults>[] = [
  { busyUntilRestart: true },
  { accessPointAddress: true },
  { lateResultChance: 0.3, lateResultMs: 500 },
  { lateResultChance: 0.3, lateResultMs: 2500 },
  ...[0.3, 1].flatMap((chance: number): Partial<RadioFaults>[] => [
    { refuseChance: chance },
    { loseResultChance: chance },
    { missChance: chance },
    { discardChance: chance },
  ]),
];

function deed(text: string, strike: Deed['strike']): Deed {
  return { text, strike };
}

class Weather {
  private readonly dice: Dice;
  private readonly everyone: number[];

  constructor(private readonly plan: Plan) {
    this.dice = new Dice(plan.scenario.seed, 'storm weather');
    this.everyone = [...Array(nodeCount(plan.scenario.layout)).keys()];
  }

  draw(): Blow[] {
    const { dice } = this;
    const endSeconds = this.plan.faultsEndSeconds;
    const blows = this.revocations();
    for (let atSeconds = 1; atSeconds < endSeconds; atSeconds += dice.between(0, 2 * FAULT_GAP_SECONDS)) {
      const [start, end] = this.fault();
      // Squared, since the faults that end before anyone has noticed them are the subtle ones.
      const seconds = dice.fraction() ** 2 * LONGEST_FAULT_SECONDS;
      blows.push({ ...start, atSeconds });
      if (end !== undefined) blows.push({ ...end, atSeconds: Math.min(atSeconds + seconds, endSeconds) });
    }
    return blows.sort((a: Blow, b: Blow): number => a.atSeconds - b.atSeconds);
  }

  private fault(): Fault {
    const { dice } = this;
    const node = dice.pick(this.everyone);
    const honest = dice.pick(this.plan.honest);
    const side = dice.chance(0.5) ? dice.some(this.everyone, 0.3) : this.everyone.slice(0, honest + 1);
    const faults = dice.pick(RADIO_FAULTS);
    const radioFault: Fault = [
      deed(`radio ${honest}: ${JSON.stringify(faults)}`, (sim: Simulation): void => sim.setRadioFaults(honest, faults)),
      deed(`radio ${honest} is mended`, (sim: Simulation): void => sim.setRadioFaults(honest, {})),
    ];
    const reboot = deed(`${node} reboots`, (sim: Simulation): void => sim.reboot(node));
    return dice.pick<Fault>([
      radioFault,
      radioFault,
      [reboot],
      [this.withPowerCuts([node], reboot)],
      [
        deed(`${node} goes off`, (sim: Simulation): void => sim.switchOff(node)),
        deed(`${node} comes on`, (sim: Simulation): void => sim.switchOn(node)),
      ],
      [
        deed(`a partition cuts off [${side.join()}]`, (sim: Simulation): void => sim.partition(side)),
        deed('the partition heals', (sim: Simulation): void => sim.partition([])),
      ],
      [deed(`${honest} broadcasts`, (sim: Simulation): unknown => sim.send(honest, BROADCAST, Uint8Array.of(honest)))],
    ]);
  }

  private revocations(): Blow[] {
    const { dice, plan } = this;
    const insiders = plan.scenario.attackers.filter((attacker: Attacker): boolean => attacker.insider);
    return dice.some(insiders, 0.25).map(({ node }: Attacker): Blow => {
      const revoke = deed(`${node} is revoked`, (sim: Simulation): boolean => sim.revoke(node));
      const atSeconds = dice.between(1, plan.faultsEndSeconds);
      return { ...this.withPowerCuts(dice.some(plan.honest, 0.25), revoke), atSeconds };
    });
  }

  /** `cause` makes `nodes` write to their flash, and they lose power as they do. */
  private withPowerCuts(nodes: readonly number[], cause: Deed): Deed {
    const damage = this.dice.pick(DAMAGES);
    return deed(
      `${cause.text}, and power cuts leave a record ${damage} at [${nodes.join()}]`,
      (sim: Simulation): void => {
        for (const node of nodes) sim.cutPowerInNextWrite(node, damage);
        cause.strike(sim);
      },
    );
  }
}

/** In order of time. All are over by the plan's `faultsEndSeconds`. */
export function drawWeather(plan: Plan): Blow[] {
  return new Weather(plan).draw();
}
