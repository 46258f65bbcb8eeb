/** `levee doctor`. Its report is made to be pasted in public. */
import { InputError } from '../../input-error.js';
import type { Board, Tables } from '../inspect/board.js';
import { printJson } from '../inspect/displays.js';
import { describeBoard, describeTables } from '../inspect/words.js';
import { readWhole } from '../keys/limits.js';
import { KeyStore } from '../keys/store.js';
import { openPort } from '../serial/port.js';
import { fieldText } from '../serial/protocol.js';
import { EXIT_FAILURE } from '../../cli/terminal/exit.js';
import { diagnose } from './diagnose.js';
import type { Finding } from './diagnose.js';
import { admit, examine } from './examine.js';
import type { Examination } from './examine.js';
import { libraryNote } from './library.js';
import type { SelfTest } from './self-test.js';

/** A board in a crowd sends a HELLO every other second. */
const LISTEN_SECONDS = { least: 2, most: 600 };
/** Only these reach the report, whatever else a board may say. */
const PUBLIC_FIELDS =
  'board stack radio state problem id capacity channel protocol frames uptime free faults library'.split(' ');
const LABEL_COLUMNS = 14;

export interface DoctorOptions {
  readonly port?: readonly string[];
  readonly store?: string;
  readonly seconds: string;
  readonly json?: true;
}

interface BoardReport extends Tables {
  readonly port: string;
  readonly status: Readonly<Record<string, string>>;
  readonly selfTest: SelfTest | null;
  readonly findings: readonly Finding[];
  /** What is worth knowing, and is no fault. */
  readonly note: string | null;
}

function reportOn(
  { port, status, tables, selfTest }: Examination,
  findings: readonly Finding[],
  note: string | null,
): BoardReport {
  const shown = PUBLIC_FIELDS.filter((name: string): boolean => status.has(name));
  const fields = shown.map((name: string): [string, string] => [name, fieldText(status, name)]);
  return { port, status: Object.fromEntries(fields), ...tables, selfTest, findings, note };
}

function describeSelfTest(selfTest: SelfTest | null): string {
  if (!selfTest) return 'not run';
  return `HMAC ${selfTest.hmacCorrect ? 'right' : 'WRONG'}, ${selfTest.msPerFrame} ms for a relayed frame's tags`;
}

function formatReport(report: BoardReport): string {
  const { port, status, selfTest, findings, note } = report;
  const rows = [
    ['Port', port],
    ['Board', describeBoard(new Map(Object.entries(status)))],
    ['Versions', `frames ${status.frames}, console ${status.protocol}`],
    ['Uptime', `${status.uptime} s`],
    ['Free memory', `${status.free} bytes`],
    ['Self-test', describeSelfTest(selfTest)],
    ...describeTables(report),
  ];
  const verdicts = findings.map(({ cause, evidence, fix }: Finding): string => `FAULT ${cause}: ${evidence}\n  ${fix}`);
  const lines = rows.map(([label, text]: string[]): string => label.padEnd(LABEL_COLUMNS) + text);
  return `\n${lines.join('\n')}\n\n${verdicts.join('\n') || 'No fault found.'}\n${note === null ? '' : `NOTE: ${note}\n`}`;
}

/** Every port is open before any board is listened to, since opening one may restart its board. */
async function examineAll(
  paths: readonly (string | undefined)[],
  open: readonly Board[],
  listenMs: number,
): Promise<Examination[]> {
  if (open.length === paths.length)
    return Promise.all(open.map((board: Board): Promise<Examination> => examine(board, listenMs)));
  const board = await admit(await openPort(paths[open.length]));
  return examineAll(paths, [...open, board], listenMs).finally((): Promise<void> => board.close());
}

export async function doctor(options: DoctorOptions, levee: string): Promise<void> {
  const seconds = readWhole('--seconds', options.seconds, LISTEN_SECONDS);
  const paths = options.port ?? [undefined];
  if (new Set(paths).size < paths.length) throw new InputError('a port is named twice. Give each --port once.');
  const store = new KeyStore(options.store);
  const mesh = options.store !== undefined || store.exists() ? store.read() : undefined;
  if (process.stderr.isTTY) process.stderr.write(`Listening for ${seconds} s...\n`);

  const all = await examineAll(paths, [], seconds * 1000);
  const boards = all.map((board: Examination): BoardReport =>
    reportOn(board, diagnose(board, all, mesh), libraryNote(board.status, mesh)),
  );
  const host = `Node ${process.versions.node} on ${process.platform} ${process.arch}`;
  if (options.json) {
    const storeFacts = mesh ? { channel: mesh.channel, capacity: mesh.capacity } : null;
    printJson({ version: 1, levee, host, seconds, store: storeFacts, boards });
  } else {
    const storeLine = mesh
      ? `Key store: channel ${mesh.channel}, ${mesh.capacity} ids`
      : 'No key store to compare with';
    process.stdout.write(
      `Levee ${levee}, ${host}\n${storeLine}. Listened for ${seconds} s.\n${boards.map(formatReport).join('')}`,
    );
  }
  if (boards.some(({ findings }: BoardReport): boolean => findings.length > 0)) process.exitCode = EXIT_FAILURE;
}
