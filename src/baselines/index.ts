/** Every baseline by name, with the rogues that speak it. Only the simulator imports this. */
import type { Rogue, RogueRadio } from '../attacks/contract.js';
import { assemble, attackClass, openKit } from '../attacks/index.js';
import type { AttackClass, AttackFactory } from '../attacks/index.js';
import type { Hearsay } from '../attacks/rogue/hearsay.js';
import { Kit } from '../attacks/rogue/kit.js';
import type { Tap } from '../attacks/rogue/tap.js';
import type { Endpoint } from '../core/endpoint.js';
import type { NodeState } from '../core/node-state.js';
import { MeshNode } from '../core/node.js';
import type { OpenStack } from '../core/stacks/open-stack.js';
import type { Host } from '../platform/contract.js';
import { AmttStack } from './amtt/stack.js';
import { DsrDialect } from './dsr/attacks/dialect.js';
import { DsrFalseErrors } from './dsr/attacks/false-error.js';
import { DsrMisdirection } from './dsr/attacks/misdirect.js';
import { DsrTampering } from './dsr/attacks/tamper.js';
import { Hardening } from './dsr/hardenings.js';
import { DsrNode, DsrStack } from './dsr/stack.js';
import type { Equipment } from './equipment.js';
import { FapStack } from './fap/stack.js';
import { SaodvStack } from './saodv/stack.js';

export interface Baseline {
  /** Whether its packets carry their routes, so that next hops say nothing of loops or of forgery. */
  readonly sourceRouted: boolean;
  /** The attacks that it needs a wording of its own for. */
  readonly attacks: Readonly<Record<string, AttackClass>>;
  node(node: NodeState, host: Host, equipment: Equipment): Endpoint;
  kit(node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio, equipment: Equipment): Kit;
}

function onAodv(Stack: new (node: NodeState, host: Host, equipment: Equipment) => OpenStack): Baseline {
  return {
    sourceRouted: false,
    attacks: {},
    node: (node: NodeState, host: Host, equipment: Equipment): Endpoint =>
      new MeshNode(new Stack(node, host, equipment)),
    kit: (node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio, equipment: Equipment): Kit =>
      openKit(new Stack(node, tap, equipment), heard, tap, radio),
  };
}

export function dsrWith(hardenings: Hardening): Baseline {
  return {
    sourceRouted: true,
    attacks: { 'false-error': DsrFalseErrors, misdirect: DsrMisdirection, tamper: DsrTampering },
    node: (node: NodeState, host: Host, equipment: Equipment): Endpoint =>
      new DsrNode(new DsrStack(node, host, equipment, hardenings)),
    kit(node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio, equipment: Equipment): Kit {
      // A rogue gains nothing by being careful, but it must know which routes its group will take.
      const stack = new DsrStack(node, tap, equipment, hardenings & Hardening.Groups);
      return new Kit(stack, new DsrDialect(stack, heard), heard, tap, radio);
    },
  };
}

export const BASELINES: Readonly<Record<string, Baseline>> = {
  fap: onAodv(FapStack),
  amtt: onAodv(AmttStack),
  saodv: onAodv(SaodvStack),
  dsr: dsrWith(Hardening.None),
  'dsr-hardened': dsrWith(Hardening.All),
};

export function rogueOn(baseline: Baseline, attack: string, equipment: Equipment): AttackFactory {
  return (...all: Parameters<AttackFactory>): Rogue => {
    const [, , , , , orders] = all;
    const kitOf = (node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio): Kit =>
      baseline.kit(node, heard, tap, radio, equipment);
    return assemble(kitOf, baseline.attacks[attack] ?? attackClass(attack, orders.insider), ...all);
  };
}
