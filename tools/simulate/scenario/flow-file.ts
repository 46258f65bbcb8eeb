/** A table of flows, as a spreadsheet or a script saves it. */
import { CsvError, parse } from 'csv-parse/sync';
import type { InfoRecord } from 'csv-parse/sync';
import { InputError, count, quote } from '../../input-error.js';
import { fold, nearest, recognise, suggest } from '../../suggest.js';
import { refusal } from './check.js';
import type { Path, Place } from './check.js';
import { LIMITS } from './limits.js';
import { isNumber, parseNumber, provesDecimalComma } from './numbers.js';
import { atLine } from './text.js';
import type { TextFile } from './text.js';

/** A row, under the keys that a flow has in a scenario file. */
export interface FlowRow {
  readonly values: Readonly<Record<string, number>>;
  readonly place: Place;
}

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

const COLUMN_OF_KEY: Readonly<Record<string, string>> = {
  from: 'source',
  to: 'destination',
  startSeconds: 'start_s',
  perSecond: 'rate_pps',
};
const COLUMNS = Object.values(COLUMN_OF_KEY);
/** These cannot be meant to change a flow. Any other column might be, so it is refused and not ignored. */
const REMARK_COLUMN = /^(?:id|flow(?:id)?|name|label|description|(?:note|comment|remark)s?)$/;
const DELIMITERS = [',', ';', '\t', '|', ' '];
/** How much of each line is searched for the header. */
const HEADER_CHARACTERS = 1_000;

export function readFlowRows(file: TextFile): FlowRow[] {
  const lines = file.text.split('\n');
  const { line, delimiter } = findHeader(file, lines);
  const [header, ...rows] = readRows(file, lines, line, delimiter);
  const columns = readHeader(file, header);
  // Spreadsheets separate with semicolons just where the comma is the decimal mark.
  const isDecimalComma = (cell: string): boolean =>
    delimiter === ';' ? isNumber(cell) && /,[^.]*$/.test(cell) : provesDecimalComma(cell);
  const decimalComma = rows.some((row: Row): boolean =>
    COLUMNS.some((column: string): boolean => isDecimalComma(row.cells[columns.indexOf(column)] ?? '')),
  );
  return rows.map((row: Row): FlowRow => readRow(file, row, columns, decimalComma));
}

/** The header is the first line that names the most columns. */
function findHeader(file: TextFile, lines: readonly string[]): { line: number; delimiter: string } {
  let best = { line: 0, delimiter: '', score: 0 };
  for (const [index, text] of lines.slice(0, LIMITS.titleLines).entries()) {
    for (const delimiter of DELIMITERS) {
      const cells = text.slice(0, HEADER_CHARACTERS).replace(/["#]/g, '').split(delimiter);
      const named = COLUMNS.filter((column: string): boolean => recognise(column, cells) !== undefined);
      // Between equals, a real header beats a comment or a sentence that lists the columns.
      const score = named.length - (named.length > 0 && (delimiter === ' ' || text.startsWith('#')) ? 0.5 : 0);
      if (score > best.score) best = { line: index + 1, delimiter, score };
    }
  }
  if (best.score === 0) {
    throw new InputError(`${file.name} has no header. Put this line above the flows: ${COLUMNS.join(',')}`);
  }
  const stray = lines.slice(0, best.line).findIndex((text: string): boolean => {
    const numbers = text.split(best.delimiter).filter((cell: string): boolean => isNumber(cell.trim()));
    return numbers.length >= COLUMNS.length && !text.startsWith('#');
  });
  if (stray >= 0) {
    throw refusal(`${atLine(file, stray + 1)}: the row`, lines[stray], 'a flow must come below the header');
  }
  return best;
}

/** The header and the rows below it, without blank rows, comments and repeats of the header. */
function readRows(file: TextFile, lines: readonly string[], headerLine: number, delimiter: string): Row[] {
  const rows: Row[] = [];
  let header: string | undefined;
  // NumPy writes its header as a comment.
  const table = lines
    .slice(headerLine - 1)
    .join('\n')
    .replace(/^(?:[^\S\n]*#)+/, '');
  try {
    parse(delimiter === ' ' ? table.replace(/ +/g, ' ').replace(/^ | $/gm, '') : table, {
      delimiter,
      trim: delimiter !== '\t' && delimiter !== ' ',
      comment: '#',
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      on_record(record: string[], info: InfoRecord): null {
        const cells = record.map((cell: string): string => cell.trim());
        const [folded, line] = [fold(cells.join()), headerLine - 1 + info.lines];
        if (cells.join('') === '' || folded === header) return null;
        header ??= folded;
        if (rows.length > LIMITS.flows)
          throw new InputError(`${atLine(file, line)}: the file passes the limit of ${count(LIMITS.flows)} flows.`);
        rows.push({ cells, line });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const line = (rows.at(-1)?.line ?? headerLine - 1) + 1;
    throw new InputError(`${atLine(file, line)}: a double quote here or just below has no partner around its cell.`);
  }
  return rows;
}

/** The name of each column, in its proper spelling. */
function readHeader(file: TextFile, header: Row): string[] {
  const where = atLine(file, header.line);
  const columns = header.cells.map((cell: string, index: number): string => {
    // R and pandas number the rows in a first column with no name.
    if (cell === '') return index === 0 ? 'note' : '';
    if (REMARK_COLUMN.test(fold(cell))) return 'note';
    const column = recognise(cell, COLUMNS);
    if (column !== undefined) return column;
    const advice = nearest(cell, COLUMNS) === undefined ? ' Remarks can go in a column named "note".' : '';
    throw new InputError(`${where}: the column ${quote(cell)} is not known. ${suggest(cell, COLUMNS)}${advice}`);
  });
  for (const column of COLUMNS) {
    const first = columns.indexOf(column);
    if (first < 0) throw new InputError(`${where}: the column "${column}" is missing. Use ${COLUMNS.join(',')}`);
    if (columns.includes(column, first + 1)) throw new InputError(`${where}: the column "${column}" appears twice.`);
  }
  return columns;
}

function readRow(file: TextFile, row: Row, columns: readonly string[], decimalComma: boolean): FlowRow {
  const where = atLine(file, row.line);
  const extra = row.cells.findIndex((cell: string, index: number): boolean => cell !== '' && !columns[index]);
  if (extra >= 0) {
    const rule = 'the header has no column for it. Decimal commas need semicolons between the cells';
    throw refusal(`${where}: cell ${extra + 1}`, row.cells[extra], rule);
  }
  const values: Record<string, number> = {};
  for (const [key, column] of Object.entries(COLUMN_OF_KEY)) {
    const cell = row.cells[columns.indexOf(column)] ?? '';
    if (cell === '') throw new InputError(`${where}: ${column} is missing from the row ${quote(row.cells)}.`);
    const number = parseNumber(cell, decimalComma);
    if (typeof number === 'string') throw refusal(`${where}: ${column}`, cell, number);
    values[key] = number;
  }
  return { values, place: ([key]: Path): string => `${where}: ${COLUMN_OF_KEY[String(key)]}` };
}
