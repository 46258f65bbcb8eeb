import { ownControl } from './output.js';

export type Row = readonly string[];

const BOLD = '\x1b[1m';
const NOT_BOLD = '\x1b[22m';

/** `hasColors` honours NO_COLOR and TERM, and only a terminal has it. */
export function bold(text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? ownControl(BOLD) + text + ownControl(NOT_BOLD) : text;
}

/** Labels on the left and figures on the right, under `headerRows` rows in bold. An empty row leaves a gap. */
export function formatTable(rows: readonly Row[], headerRows: number): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  const lines = rows.map((row: Row, index: number): string => {
    const line = row.map(pad).join('   ').trimEnd();
    return index < headerRows ? bold(line) : line;
  });
  return `${lines.join('\n')}\n`;
}
