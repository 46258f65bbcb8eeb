/** Every attack, by the name that a scenario gives it. */
import type { Profile } from '../core/profile.js';
import type { Host } from '../platform/contract.js';
import type { Orders, Rogue, RogueRadio } from './contract.js';

export const ATTACKS: Record<
  string,
  (stack: string, id: number, profile: Profile, host: Host, radio: RogueRadio, orders: Orders, nowMs: number) => Rogue
> = {};
