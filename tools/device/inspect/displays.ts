/** The three ways in which `levee monitor` shows a board. */
import { fieldBytes, fieldText } from '../serial/protocol.js';
import type { Fields, Item } from '../serial/protocol.js';
import { formatTable } from '../../cli/terminal/table.js';
import type { Row } from '../../cli/terminal/table.js';
import { fieldNumber } from './board.js';
import type { Neighbour, Route, Tables } from './board.js';
import { describeBoard, describeEvent, describeTables, faultNotice, trustName } from './words.js';

/** More than any terminal shows at once. */
const KEPT_EVENTS = 200;
/** For a terminal that does not know its height. */
const USUAL_ROWS = 24;

// The terminal's second screen, with no cursor, and with long lines cut off where they would wrap.
const ENTER_SCREEN = '\x1b[?1049h\x1b[?25l\x1b[?7l';
const LEAVE_SCREEN = '\x1b[?7h\x1b[?25h\x1b[?1049l';
const HOME = '\x1b[H';
const CLEAR_LINE = '\x1b[2K';
const CLEAR_BELOW = '\x1b[J';

export interface Display {
  state(status: Fields, tables: Tables): void;
  event(event: Item): void;
  close?(): void;
}

export function stamped(text: string): string {
  return `${new Date().toTimeString().split(' ')[0]} ${text}`;
}

/** JSON leaves some characters that a terminal acts on as they are. */
export function printJson(value: object): void {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  process.stdout.write(`${JSON.stringify(value).replace(/[^ -~]/g, escape)}\n`);
}

/** Whole numbers become numbers, but never in text. */
function plainFields(fields: Fields): Record<string, string | number> {
  const read = (name: string): [string, string | number] => {
    const text = fieldBytes(fields, name).toString();
    return [name, name !== 'data' && name !== 'text' && /^-?\d+$/.test(text) ? Number(text) : text];
  };
  return Object.fromEntries([...fields.keys()].map(read));
}

export class JsonDisplay implements Display {
  state(status: Fields, tables: Tables): void {
    printJson({ type: 'state', time: new Date(), status: plainFields(status), ...tables });
  }

  event({ kind, fields }: Item): void {
    const bytes = fields.has('data') ? { hex: fieldBytes(fields, 'data').toString('hex') } : {};
    printJson({ ...plainFields(fields), ...bytes, type: 'event', time: new Date(), kind });
  }
}

/** A line for each event, and for each table when it changes. */
export class PlainDisplay implements Display {
  private shown: readonly string[] = [];

  state(status: Fields, tables: Tables): void {
    const lines = [
      describeBoard(status),
      ...faultNotice(status),
      ...describeTables(tables).map((table: Row): string => table.join(': ')),
    ];
    for (const line of lines) if (!this.shown.includes(line)) process.stdout.write(`${stamped(line)}\n`);
    this.shown = lines;
  }

  event(event: Item): void {
    process.stdout.write(`${stamped(describeEvent(event))}\n`);
  }
}

function section(head: Row, rows: readonly Row[]): string {
  return formatTable([head, ...(rows.length > 0 ? rows : [['none']])], 1);
}

/** Redrawn with each state and no oftener, however fast events come. */
export class ScreenDisplay implements Display {
  private events: readonly string[] = [];

  constructor() {
    process.stdout.write(ENTER_SCREEN);
  }

  state(status: Fields, { neighbours, routes, drops }: Tables): void {
    const limits =
      fieldNumber(status, 'max') > 0 ? ` (limits ${fieldText(status, 'min')}, ${fieldText(status, 'max')})` : '';
    const tables = [
      `${[describeBoard(status), ...faultNotice(status)].join('\n')}\nUp ${fieldText(status, 'uptime')} s, ${fieldText(status, 'free')} bytes free. Ctrl-C ends.\n`,
      section(
        ['Neighbour', 'Trust', `Requests a second${limits}`],
        neighbours.map(({ id, trust, requests }: Neighbour): Row => [String(id), trustName(trust), String(requests)]),
      ),
      section(
        ['Route to', 'Via', 'Hops'],
        routes.map(({ to, via, hops }: Route): Row => [to, via, hops].map(String)),
      ),
      section(
        ['Dropped', 'Frames'],
        Object.entries(drops).map((drop: [string, number]): Row => drop.map(String)),
      ),
    ]
      .join('\n')
      .split('\n');
    const height = (process.stdout.rows || USUAL_ROWS) - 1;
    const latest = this.events.slice(-Math.max(1, height - tables.length));
    const lines = [...tables, ...latest].slice(0, height);
    process.stdout.write(HOME + lines.map((line: string): string => `${CLEAR_LINE}${line}\n`).join('') + CLEAR_BELOW);
  }

  event(event: Item): void {
    this.events = [...this.events, stamped(describeEvent(event))].slice(-KEPT_EVENTS);
  }

  close(): void {
    process.stdout.write(LEAVE_SCREEN);
  }
}
