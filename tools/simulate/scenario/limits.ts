/** The most that a scenario may ask for. Each is far above real use, and stops a slip from using up the machine. */
const MEGABYTE = 1024 * 1024;

export interface FileLimits {
  readonly bytes: number;
  readonly lines: number;
}

export const LIMITS = {
  /** Every node has tables indexed by every node, so memory grows with the square of this. */
  nodes: 2_000,
  /** Sixty days: long enough for a 32-bit millisecond clock to go all the way round. */
  seconds: 60 * 24 * 3_600,
  /** For a flow or an attack. The air carries about 1,000 frames a second. */
  perSecond: 10_000,
  /** Over all flows. The simulator remembers each message, to tell a duplicate. */
  messages: 20_000_000,
  flows: 10_000,
  /** Any coordinate or distance. UTM coordinates fit. */
  metres: 10_000_000,
  /** For random waypoints, whose number grows with the speed. */
  metresPerSecond: 1_000,
  /** Changes of course in a movement file. */
  moves: 250_000,
  /** Seeds are 32 bits. */
  seed: 2 ** 32 - 1,
  /** A scenario needs four levels of brackets, and the parser recurses. */
  nesting: 16,
  /** Numbers, strings, lists and objects in a scenario file, each of which may be wrong and cost an error. */
  values: 150_000,
  /** A whole scenario fits on one line, as do some 70,000 waypoints of one node in BonnMotion's format. */
  lineCharacters: 4 * MEGABYTE,
  /** How far down a flow file's header, or a movement file's first data, is looked for. */
  titleLines: 100,
  /** Room for the most values, one a line. */
  scenarioFile: { bytes: 4 * MEGABYTE, lines: 300_000 },
  /** Room for the most flows, with notes and blank rows. */
  flowFile: { bytes: 2 * MEGABYTE, lines: 30_000 },
  /** `setdest` writes thirty times more about distances than about movement. */
  movementFile: { bytes: 64 * MEGABYTE, lines: 2_000_000 },
} as const;

export function megabytes(bytes: number): string {
  return `${Math.ceil((bytes / MEGABYTE) * 10) / 10} MB`;
}
