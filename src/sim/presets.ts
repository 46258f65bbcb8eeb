/** The radios and processors that a scenario can name. */
import { COMPILED_MOST_IDS } from '../../boards/compiled.js';
import type { Costs } from '../../boards/costs.js';
import { BOARDS } from '../../boards/index.js';
import type { BoardProfile } from '../../boards/index.js';
import { INTERPRETED_SIZES } from '../../boards/tables.js';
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
  /** The largest mesh that it can be part of, if there is one. */
  readonly mostNodes?: number;
  /** The table sizes of each node in a mesh of `nodes`. */
  tables(nodes: number): Omit<Profile, keyof RadioPreset>;
}

/** A flooder asks for ids that are valid but absent, so some must be. */
const SPARE_IDS = 24;

type Figures = Pick<BoardProfile, 'tables' | 'micros' | 'inboxFrames'>;

/** A yardstick that never moves: an ESP32-C3 on which Espruino interprets the core, as the first release timed it. */
const SLOW: Figures = {
  tables: { ...INTERPRETED_SIZES, workMs: 23 },
  micros: {
    forward: 8900,
    forged: 1794,
    replayed: 1075,
    blocked: 888,
    request: 26_656,
    repeat: 7656,
    hello: 12_288,
    beat: 69_650,
    originate: 22_913,
    deliver: 13_019,
  },
  inboxFrames: 14,
};

/** Those table sizes, with room for more ids if the mesh needs it. */
function cpuOf({ tables, micros, inboxFrames }: Figures, mostNodes?: number): Cpu {
  const sized = (nodes: number): Omit<Profile, keyof RadioPreset> => ({
    ...tables,
    capacity: Math.min(Math.max(tables.capacity, nodes + SPARE_IDS), mostNodes ?? Infinity),
  });
  return { micros, inboxFrames, mostNodes, tables: sized };
}

/** Only a native board's name is held to its ids: saved scenarios give the other names to meshes of any size. */
function cpuOfBoard(board: BoardProfile): [string, Cpu] {
  return [board.name, cpuOf(board, board.interpreter === 'native' ? COMPILED_MOST_IDS : undefined)];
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
  slow: cpuOf(SLOW),
  ...Object.fromEntries(Object.values(BOARDS).map(cpuOfBoard)),
};
