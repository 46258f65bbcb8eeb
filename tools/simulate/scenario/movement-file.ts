/** Movement files: ns-2's commands, which `setdest` and BonnMotion's NSFile write, and BonnMotion's own format. */
import type { Layout, Move, Point } from '../../../src/sim/scenario.js';
import { InputError, count } from '../../input-error.js';
import { refusal } from './check.js';
import { LIMITS } from './limits.js';
import { isNumber, parseNumber } from './numbers.js';
import { atLine } from './text.js';
import type { LineFile } from './text.js';

interface Line {
  readonly text: string;
  readonly file: LineFile;
  readonly number: number;
}

interface Movements {
  readonly points: Point[];
  readonly moves: Move[];
}

/** Coordinates that `set X_` and `set Y_` give a node for one moment. */
interface Placing {
  readonly line: Line;
  readonly node: number;
  readonly atSeconds: number | undefined;
  readonly axes: { X?: number; Y?: number };
}

/** Blank lines, comments, and lines for ns-2's `$god_`, which hold distances that the simulator works out. */
const SILENT = /^\s*(?:#(?!3D\s*$)|\/\/|$)|\$god_/i;
const HEIGHTS = /^#3D$/i;
const TIMED = /^\$ns_?\s+at\s+(\S+)\s+["{]([^"{}]*)["}]\s*(?:;\s*)?(?:#.*)?$/i;
const COMMAND =
  /^\\?\$node_?\((\d+)\)\s+(?:set\s+([xyz])_\s+([^\s;]+)|setdest\s+(\S+)\s+(\S+)\s+([^\s;]+))\s*(?:;\s*)?(?:#.*)?$/i;
const EXAMPLES = '$node_(0) set X_ 10.5 or $ns_ at 2.0 "$node_(0) setdest 30 40 1.5"';

export function readMovements(file: LineFile): Layout {
  const lines = meaningfulLines(file);
  const top = topOf(lines);
  const has = (pattern: RegExp): boolean => top.some((line: Line): boolean => pattern.test(line.text));
  const all = chain(top, lines);
  let movements: Movements;
  try {
    movements = has(/^\$n/i) ? readNs2(all) : readBonnMotion(all, has(HEIGHTS));
  } finally {
    // Closes the file.
    lines.return(undefined);
  }
  const { points, moves } = movements;
  if (points.length === 0) throw new InputError(`${file.name} places no node. It should have lines like ${EXAMPLES}.`);
  moves.sort((a: Move, b: Move): number => a.atSeconds - b.atSeconds);
  return { kind: 'movements', points, moves };
}

/** Takes enough lines to reach past any title, and tell the format. */
function topOf(lines: Iterator<Line>): Line[] {
  const top: Line[] = [];
  let characters = 0;
  while (top.length <= LIMITS.titleLines && characters < LIMITS.lineCharacters) {
    const next = lines.next();
    if (next.done) break;
    top.push(next.value);
    characters += next.value.text.length;
  }
  return top;
}

function* chain(...parts: Iterable<Line>[]): Generator<Line> {
  for (const part of parts) yield* part;
}

/** Lines that say something, and BonnMotion's mark for heights. */
function* meaningfulLines(file: LineFile): Generator<Line> {
  let number = 0;
  for (const batch of file.batches()) {
    for (const text of batch) {
      number++;
      if (!SILENT.test(text)) yield { text: text.trim(), file, number };
    }
  }
}

/** Skips any title: the lines above the first that `isData`. */
function* linesOf(lines: Iterable<Line>, isData: (text: string) => boolean): Generator<Line> {
  let skipped = 0;
  let started = false;
  for (const line of lines) {
    started ||= isData(line.text);
    if (started && !HEIGHTS.test(line.text)) yield line;
    else if (!started && ++skipped > LIMITS.titleLines) return;
  }
}

function where({ file, number }: Line): string {
  return atLine(file, number);
}

function readNumber(line: Line, name: string, text: string, least: number, most: number): number {
  const number = parseNumber(text, false);
  if (typeof number === 'number' && number >= least && number <= most) return number;
  const range = most === Number.MAX_VALUE ? `${least} or more` : `from ${count(least)} to ${count(most)}`;
  throw refusal(`${where(line)}: ${name}`, text, typeof number === 'string' ? number : `it must be ${range}`);
}

function readMetres(line: Line, name: string, text: string): number {
  return readNumber(line, name, text, -LIMITS.metres, LIMITS.metres);
}

function readAmount(line: Line, name: string, text: string): number {
  return readNumber(line, name, text, 0, Number.MAX_VALUE);
}

function checkMoveCount(line: Line, moves: number): void {
  if (moves > LIMITS.moves) {
    throw new InputError(`${where(line)}: the file passes the limit of ${count(LIMITS.moves)} moves.`);
  }
}

/** Counted before any is parsed, so that too many are refused quickly. */
function commandLines(all: Iterable<Line>): Line[] {
  const lines: Line[] = [];
  for (const line of linesOf(all, (text: string): boolean => /\$n|node_\(/i.test(text))) {
    // A node's starting place takes three lines.
    checkMoveCount(line, lines.push(line) - 3 * LIMITS.nodes);
  }
  return lines;
}

function readNs2(all: Iterable<Line>): Movements {
  const moves: Move[] = [];
  const placings = new Map<string, Placing>();
  /** The first line that names each node. */
  const mentions: Line[] = [];
  for (const line of commandLines(all)) {
    const timed = TIMED.exec(line.text);
    const command = COMMAND.exec(timed === null ? line.text : timed[2].trim());
    if (command === null) throw refusal(`${where(line)}: the line`, line.text, `it must be like ${EXAMPLES}`);
    const [, id, axis, value, x, y, speed] = command;
    const node = readNumber(line, 'the node id', id, 0, LIMITS.nodes - 1);
    const atSeconds = timed === null ? undefined : readAmount(line, 'the time', timed[1]);
    mentions[node] ??= line;
    if (axis === undefined) {
      const to: Point = [readMetres(line, 'x', x), readMetres(line, 'y', y)];
      moves.push({ atSeconds: atSeconds ?? 0, node, to, metresPerSecond: readAmount(line, 'the speed', speed) });
    } else {
      const placing = placings.get(`${node} ${atSeconds}`) ?? { line, node, atSeconds, axes: {} };
      if (setAxis(placing, line, axis.toUpperCase(), value)) placings.set(`${node} ${atSeconds}`, placing);
    }
  }

  const points: Point[] = [];
  const jumps: Move[] = [];
  for (const { line, node, atSeconds, axes } of placings.values()) {
    if (axes.X === undefined || axes.Y === undefined) {
      const missing = axes.X === undefined ? 'X_' : 'Y_';
      throw new InputError(`${where(line)}: node ${node} gets one coordinate here, but no line sets its ${missing}.`);
    }
    if (atSeconds === undefined || atSeconds === 0) points[node] ??= [axes.X, axes.Y];
    if (atSeconds !== undefined) jumps.push({ atSeconds, node, to: [axes.X, axes.Y], metresPerSecond: Infinity });
  }
  for (let node = 0; node < mentions.length; node++) {
    if (node in points) continue;
    const named = node in mentions ? node : mentions.length - 1;
    throw new InputError(
      `${where(mentions[named])}: this names node ${named}, but node ${node} has no starting place. ` +
        `Ids start at 0, and each needs "$node_(${node}) set X_" and "set Y_".`,
    );
  }
  // A node that jumps and sets off at the same moment jumps first.
  return { points, moves: jumps.concat(moves) };
}

/** False for the height, which ns-2's nodes ignore too. */
function setAxis(placing: Placing, line: Line, axis: string, text: string): boolean {
  const metres = readMetres(line, `${axis}_`, text);
  if (axis !== 'X' && axis !== 'Y') return false;
  const earlier = placing.axes[axis] ?? metres;
  if (earlier !== metres) {
    throw refusal(`${where(line)}: ${axis}_ of node ${placing.node}`, metres, `an earlier line set it to ${earlier}`);
  }
  placing.axes[axis] = metres;
  return true;
}

/** One line a node: a time and a place, again and again, with straight travel between them. */
function readBonnMotion(all: Iterable<Line>, hasHeights: boolean): Movements {
  const fields = hasHeights ? ['time', 'x', 'y', 'z'] : ['time', 'x', 'y'];
  const isData = (text: string): boolean => text.split(/\s+/, fields.length).filter(isNumber).length > 1;
  const points: Point[] = [];
  const moves: Move[] = [];
  let waypoints = 0;
  for (const line of linesOf(all, isData)) {
    const node = points.length;
    if (node === LIMITS.nodes) {
      throw new InputError(`${where(line)}: the file passes the limit of ${count(LIMITS.nodes)} nodes, one a line.`);
    }
    const words = line.text.split(/\s+/, (LIMITS.moves + 2) * fields.length);
    waypoints += words.length / fields.length - 1;
    checkMoveCount(line, waypoints);
    if (words.length % fields.length !== 0) {
      throw refusal(`${where(line)}: the line`, line.text, `it must be whole groups of "${fields.join(' ')}"`);
    }
    let [from, fromSeconds]: [Point, number] = [[0, 0], 0];
    for (let index = 0; index < words.length; index += fields.length) {
      const seconds = readNumber(line, 'the time', words[index], fromSeconds, Number.MAX_VALUE);
      const to: Point = [readMetres(line, 'x', words[index + 1]), readMetres(line, 'y', words[index + 2])];
      const metres = Math.hypot(to[0] - from[0], to[1] - from[1]);
      if (index === 0) points.push(to);
      else if (metres > 0) {
        moves.push({ atSeconds: fromSeconds, node, to, metresPerSecond: metres / (seconds - fromSeconds) });
      }
      [from, fromSeconds] = [to, seconds];
    }
  }
  return { points, moves };
}
