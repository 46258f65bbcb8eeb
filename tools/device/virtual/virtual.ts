/** `levee virtual`. */
import { once } from 'node:events';
import { InputError } from '../../input-error.js';
import { printJson, stamped } from '../inspect/displays.js';
import { CAPACITIES, readWhole } from '../keys/limits.js';
import { printable } from '../serial/printable.js';
import { formatTable } from '../../cli/terminal/table.js';
import type { Row } from '../../cli/terminal/table.js';
import type { MeshNode } from './mesh-node.js';
import { startMesh } from './mesh.js';
import type { NodeOrder, RunningMesh } from './mesh.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface VirtualOptions {
  readonly board: string;
  readonly radio?: string;
  readonly nodes: string;
  readonly line?: true;
  readonly app?: string;
  readonly store?: string;
  readonly json?: true;
}

function describeRuntime({ nodes }: RunningMesh, { board }: VirtualOptions): string {
  return `The virtual ${board} boards run on ${nodes[0].board.runtime}.\n`;
}

function describeMesh(mesh: RunningMesh, options: VirtualOptions): string {
  const { nodes, storePath } = mesh;
  const app = (id: number): string => (id > 0 && options.app !== undefined ? printable(options.app) : 'none');
  const rows = nodes.map(({ id, board }: MeshNode): Row => [String(id), board.port, app(id)]);
  const store = options.store === undefined ? 'Key store, until the boards end' : 'Key store';
  return (
    `${describeRuntime(mesh, options)}${options.line ? 'Each hears only the ids next to its own' : 'Each hears all the others'}.\n\n` +
    `${formatTable([['Node', 'Port', 'Application'], ...rows], 1)}\n${store}: ${printable(storePath)}\n` +
    `Give "levee flash" and "levee doctor" that file with --store, or they use your own.\n` +
    `In another terminal, try "levee monitor --port ${nodes[0].board.port}". Ctrl-C ends the boards.\n`
  );
}

async function serve(options: VirtualOptions, signal: AbortSignal): Promise<void> {
  const { board, radio, app, json } = options;
  const count = readWhole('--nodes', options.nodes, { least: 1, most: CAPACITIES.most });
  if (app !== undefined && count === 1)
    throw new InputError('--app goes on every board but node 0, and there is no other. Give --nodes 2 or more.');
  // An application may speak before the last board runs.
  let early: string[] | undefined = [];
  const mesh = await startMesh({
    nodes: Array.from({ length: count }, (_: unknown, id: number): NodeOrder => ({
      board,
      radio,
      app: id === 0 ? undefined : app,
    })),
    line: options.line === true,
    store: options.store,
    signal,
    onStep: (text: string): void => {
      if (!json || process.stderr.isTTY) process.stderr.write(`${text}\n`);
    },
    onNotice: (text: string): void => void process.stderr.write(`levee: ${text}\n`),
    // A script may never read standard error, and a full pipe would stop the air.
    onNews: (text: string): void => {
      if (json) return;
      const line = `${stamped(text)}\n`;
      if (early) early.push(line);
      else process.stdout.write(line);
    },
  });
  try {
    if (json) {
      process.stderr.write(describeRuntime(mesh, options));
      printJson({ boards: mesh.nodes.map(({ id, board: { port } }: MeshNode): object => ({ id, port })) });
    } else process.stdout.write(describeMesh(mesh, options) + early.join(''));
    early = undefined;
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await mesh.close();
  }
}

export async function virtual(options: VirtualOptions): Promise<void> {
  const stopping = new AbortController();
  // Not just once: a terminal and npx each pass Ctrl-C on, and the second must not cut the tidying short.
  for (const name of STOP_SIGNALS) process.on(name, (): void => stopping.abort());
  // Nobody has learnt the ports. `runProgram` reports it. A reader that has seen enough, such as `head`, is no failure.
  process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
    if (error.code !== 'EPIPE') stopping.abort();
  });
  try {
    await serve(options, stopping.signal);
  } catch (error) {
    if (!stopping.signal.aborted) throw error;
  }
}
