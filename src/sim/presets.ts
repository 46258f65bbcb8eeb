/** The radios and processors that a scenario can name. */
import type { Costs } from '../../boards/costs.js';
import { BOARDS } from '../../boards/index.js';
import type { BoardProfile } from '../../boards/index.js';
import type { Profile } from '../core/profile.js';
import type { RadioSettings } from './scenario.js';

export type RadioPreset = Pick<Profile, 'bitsPerSecond' | 'frameBytes' | 'radioPeers'>;

export const RADIO_PRESETS: Readonly<Record<RadioSettings['preset'], RadioPreset>> = {
  espnow: { bitsPerSecond: 1_000_000, frameBytes: 250, radioPeers: 20 },
  /** The papers' 2 Mbit/s, with the longer frames of ESP-IDF 5.4 for their 512-byte packets. */
  'wifi-2m': { bitsPerSecond: 2_000_000, frameBytes: 1470, radioPeers: 20 },
};

export interface Cpu {
  /** The time that each kind of work takes, if any. What the node sends meanwhile leaves only once that is done. */
  readonly micros: Costs | undefined;
  /** Received frames that can wait for the processor, the one in hand included. The rest are lost. */
  readonly inboxFrames: number;
  /** The table sizes of each node in a mesh of `nodes`. */
  tables(nodes: number): Omit<Profile, keyof RadioPreset>;
}

/** A flooder asks for ids that are valid but absent, so some must be. */
const SPARE_IDS = 24;

/** A board's table sizes, with room for more ids if the mesh needs it. */
function cpuOf({ name, tables, micros, inboxFrames }: BoardProfile): [string, Cpu] {
  const sized = (nodes: number): Omit<Profile, keyof RadioPreset> => ({
    ...tables,
    capacity: Math.max(tables.capacity, nodes + SPARE_IDS),
  });
  return [name, { micros, inboxFrames, tables: sized }];
}

export const CPUS: Readonly<Record<string, Cpu>> = {
  /** Takes no time. Its queue and its buffer for packets without a route are as long as those of ns-2's AODV. */
  ideal: {
    micros: undefined,
    inboxFrames: 50,
    tables: (nodes: number): Omit<Profile, keyof RadioPreset> => ({
      capacity: Math.max(1024, nodes + SPARE_IDS),
      queueFrames: 50,
      parkedFrames: 64,
      recentRequests: 256,
      trailFrames: 256,
      flows: 32,
      outgoingFragments: 64,
      reassemblies: 8,
      workMs: 0,
    }),
  },
  ...Object.fromEntries(Object.values(BOARDS).map(cpuOf)),
};
