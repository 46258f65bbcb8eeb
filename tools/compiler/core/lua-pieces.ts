/** The form of a Lua program: a table of slots, a function for each of the first slots, and the code that starts it. */

export const TABLE = '_';
export const PIECE_HEAD = `local ${TABLE}=...\n`;
export const PIECE_TAIL = `return ${TABLE}\n`;

export interface LuaParts {
  readonly slots: number;
  /** Each sets its slot. */
  readonly definitions: readonly string[];
  readonly start: string;
}

export interface LuaText {
  /** One chunk, which returns the table that holds the entry's exports. */
  readonly code: string;
  /**
   * The same as several chunks. Call the first with nothing, and each other with what the one before returned. The first
   * makes the table and the last starts the program. Between them, piece n sets entry n of the table to a function.
   */
  readonly pieces: readonly string[];
}

export function writePieces({ slots, definitions, start }: LuaParts): LuaText {
  const bodies = [...definitions, start];
  // Unpacking nothing gives the array its final size at once.
  const table = `local ${TABLE}=setmetatable({table.unpack({},1,${slots})},{__index=_G})\n`;
  return {
    code: table + bodies.join('') + PIECE_TAIL,
    pieces: [table + PIECE_TAIL, ...bodies.map((body: string): string => PIECE_HEAD + body + PIECE_TAIL)],
  };
}

export function readPieces([table, ...rest]: readonly string[]): LuaParts {
  const bodies = rest.map((piece: string): string => piece.slice(PIECE_HEAD.length, -PIECE_TAIL.length));
  return {
    slots: Number(/,1,(\d+)\)/.exec(table)![1]),
    definitions: bodies.slice(0, -1),
    start: bodies[bodies.length - 1],
  };
}
