/** Every attack, by the name that a scenario gives it. A rogue's bundle makes the same calls for one stack and one attack. */
import { NodeState } from '../core/node-state.js';
import type { Profile } from '../core/profile.js';
import { AodvStack } from '../core/stacks/aodv.js';
import { FtAodvStack } from '../core/stacks/ft-aodv.js';
import { HmacStack } from '../core/stacks/hmac.js';
import { LeveeStack } from '../core/stacks/levee.js';
import type { OpenStack } from '../core/stacks/open-stack.js';
import { PtvStack } from '../core/stacks/ptv.js';
import type { Host } from '../platform/contract.js';
import { GreyHole, Misdirection, Selfish } from './adaptive/droppers.js';
import { FalseWitness, LateRelease } from './adaptive/liars.js';
import { LinkSmear } from './adaptive/link-smear.js';
import { Rushing } from './adaptive/rushing.js';
import { InsiderWormhole, OutsiderWormhole, SilentWormhole } from './adaptive/wormholes.js';
import type { Attack } from './attack.js';
import type { Orders, Rogue, RogueRadio } from './contract.js';
import { LeveeDialect } from './dialects/levee-dialect.js';
import { OpenDialect } from './dialects/open-dialect.js';
import { PathForger } from './dialects/path-forger.js';
import { ControlFlood } from './floods/control-flood.js';
import { ColludingDataFlood, DataFlood, SpoofedDataFlood } from './floods/data-floods.js';
import { BucketDrain, PinnedLoop } from './floods/pinned-floods.js';
import { RelayForge, RequestFlood, SlowRequestFlood, SpoofedRequestFlood } from './floods/request-floods.js';
import { BlackHole } from './forgery/black-hole.js';
import { FalseErrors } from './forgery/false-error.js';
import { Framing } from './forgery/framing.js';
import { Garbage } from './forgery/garbage.js';
import { Impersonation } from './forgery/impersonate.js';
import { Replay } from './forgery/replay.js';
import { Tampering } from './forgery/tamper.js';
import { Hearsay } from './rogue/hearsay.js';
import { Kit } from './rogue/kit.js';
import { RogueNode } from './rogue/rogue-node.js';
import { Tap } from './rogue/tap.js';

export type AttackFactory = (
  stack: string,
  id: number,
  profile: Profile,
  host: Host,
  radio: RogueRadio,
  orders: Orders,
  nowMs: number,
) => Rogue;

export type KitFactory = (node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio) => Kit;
export type AttackClass = new (kit: Kit) => Attack;

export function openKit(stack: OpenStack, heard: Hearsay, tap: Tap, radio: RogueRadio): Kit {
  const paths = stack.additions.proof === undefined ? undefined : new PathForger(stack.node, heard);
  return new Kit(stack, new OpenDialect(stack, heard, paths), heard, tap, radio);
}

function openKitOf(Stack: new (node: NodeState, host: Host) => OpenStack): KitFactory {
  return (node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio): Kit =>
    openKit(new Stack(node, tap), heard, tap, radio);
}

export function leveeKit(node: NodeState, heard: Hearsay, tap: Tap, radio: RogueRadio): Kit {
  const stack = new LeveeStack(node, tap);
  return new Kit(stack, new LeveeDialect(stack, heard), heard, tap, radio);
}

const KITS: Record<string, KitFactory> = {
  aodv: openKitOf(AodvStack),
  ptv: openKitOf(PtvStack),
  'ft-aodv': openKitOf(FtAodvStack),
  hmac: openKitOf(HmacStack),
  levee: leveeKit,
};

export function assemble(
  kitOf: KitFactory,
  Chosen: AttackClass,
  ...[, id, profile, host, radio, orders, nowMs]: Parameters<AttackFactory>
): Rogue {
  const node = new NodeState(id, profile, host, nowMs);
  const heard = new Hearsay(node, orders);
  const kit = kitOf(node, heard, new Tap(host, radio, heard.addresses), radio);
  return new RogueNode(kit, new Chosen(kit));
}

/** In the order in which they were added, so that a list which an earlier release made is a start of this one. */
const CLASSES: Record<string, AttackClass> = {
  'rreq-flood': RequestFlood,
  'rreq-flood-spoofed': SpoofedRequestFlood,
  'data-flood': DataFlood,
  'data-flood-spoofed': SpoofedDataFlood,
  'control-flood': ControlFlood,
  'black-hole': BlackHole,
  impersonate: Impersonation,
  tamper: Tampering,
  'false-error': FalseErrors,
  replay: Replay,
  framing: Framing,
  garbage: Garbage,
  'rreq-slow': SlowRequestFlood,
  'relay-forge': RelayForge,
  'data-flood-colluding': ColludingDataFlood,
  'grey-hole': GreyHole,
  selfish: Selfish,
  misdirect: Misdirection,
  rushing: Rushing,
  wormhole: InsiderWormhole,
  'late-release': LateRelease,
  'false-witness': FalseWitness,
  'link-smear': LinkSmear,
  'pinned-loop': PinnedLoop,
  'bucket-drain': BucketDrain,
  'silent-wormhole': SilentWormhole,
};

/** Whether an attack is nothing without a second link to its partner. */
export function needsTunnel(name: string): boolean {
  return name === 'wormhole' || name === 'silent-wormhole';
}

/** Those that can run on a board. */
export const LONE_ATTACKS: Record<string, AttackClass> = Object.fromEntries(
  Object.entries(CLASSES).filter(([name]: [string, AttackClass]): boolean => !needsTunnel(name)),
);

export function attackClass(name: string, insider: boolean): AttackClass {
  return name === 'wormhole' && !insider ? OutsiderWormhole : CLASSES[name];
}

function rogue(name: string): AttackFactory {
  return (...all: Parameters<AttackFactory>): Rogue => {
    const [stack, , , , , orders] = all;
    if (!Object.hasOwn(KITS, stack))
      throw new RangeError(`No rogue speaks the stack "${stack}". Choose one of: ${Object.keys(KITS).join(', ')}.`);
    return assemble(KITS[stack], attackClass(name, orders.insider), ...all);
  };
}

export const ATTACKS: Record<string, AttackFactory> = Object.fromEntries(
  Object.keys(CLASSES).map((name: string): [string, AttackFactory] => [name, rogue(name)]),
);
