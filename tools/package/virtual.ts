/** `levee-mesh/virtual`: virtual boards that run the files that would be flashed, for a test in real time. */
import { z } from 'zod';
import { quote } from '../input-error.js';
import { CAPACITIES } from '../device/keys/limits.js';
import { suggest } from '../suggest.js';
import { DEFAULT_BOARD, DEFAULT_NODES } from '../device/virtual/defaults.js';
import type { MeshNode } from '../device/virtual/mesh-node.js';
import { startMesh } from '../device/virtual/mesh.js';
import type { NodeOrder } from '../device/virtual/mesh.js';

/** The options of `levee virtual`. A list has an entry for each node, in the order of their ids. */
export interface VirtualMeshOptions {
  /** By default `esp32-espruino`. */
  readonly board?: string | readonly string[];
  readonly radio?: 'espnow' | 'udp';
  /** By default the length of a list, or else 3. */
  readonly nodes?: number;
  /** Whether each board hears only the ids next to its own. */
  readonly line?: boolean;
  /** The path of an application, or of a native board's sketch, for every board but node 0, or a list with `undefined` for none. */
  readonly app?: string | readonly (string | undefined)[];
  /** A key store to record the boards in. By default a throwaway one is used, and never the user's own. */
  readonly store?: string;
}

export interface VirtualBoard {
  readonly id: number;
  /** A serial port, for `openGateway` and the commands. It stays while the board is off. */
  readonly port: string;
  /** What runs the board's program, and which parts are stand-ins, in words for a person. */
  readonly interpreter: string;
}

export interface VirtualMesh {
  /** In the order of their ids, which run from 0. */
  readonly boards: readonly VirtualBoard[];
  switchOff(node: number): Promise<void>;
  /** Resolves once the board runs again, on the same flash. */
  switchOn(node: number): Promise<void>;
  /** The level at which the board drives a pin. Undefined if it does not, as when it is off. */
  output(node: number, pin: number): boolean | undefined;
  /** Holds a pin at a level from outside, through restarts too. Until then it is high. */
  setInput(node: number, pin: number, high: boolean): void;
  /** Ends the boards, and removes their ports, their flash and a throwaway store. It may be called again. */
  close(): Promise<void>;
}

/** Each option, with what it must be. The names of boards and radios are the build's to check. */
const OPTIONS: Readonly<Record<string, z.ZodType>> = {
  board: z.union([z.string(), z.array(z.string()).min(1)]).describe("a board's name, or a list of them"),
  radio: z.string().describe("'espnow' or 'udp'"),
  nodes: z.int().min(1).max(CAPACITIES.most).describe(`a whole number from 1 to ${CAPACITIES.most}`),
  line: z.boolean().describe('true or false'),
  app: z
    .union([z.string(), z.array(z.string().optional()).min(1)])
    .describe("the path of an application's file, or a list of them"),
  store: z.string().min(1).describe("the path of a key store's file"),
};

function checkOptions(options: VirtualMeshOptions): void {
  if (typeof options !== 'object' || options === null)
    throw new TypeError("The options are an object, as in startVirtualMesh({ app: 'sensor.ts' }).");
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, name))
      throw new TypeError(`There is no option ${quote(name)}. ${suggest(name, Object.keys(OPTIONS))}`);
    if (value !== undefined && !OPTIONS[name].safeParse(value).success)
      throw new TypeError(`The option ${name} is ${quote(value)}. It must be ${OPTIONS[name].description}.`);
  }
}

function checkLevel(high: boolean): boolean {
  if (typeof high === 'boolean') return high;
  throw new TypeError(`The level is ${quote(high)}. It must be true or false.`);
}

function ordersFor({ board = DEFAULT_BOARD, radio, nodes, app }: VirtualMeshOptions): NodeOrder[] {
  const lengths = [board, app].flatMap((one: typeof app): number[] => (typeof one === 'object' ? [one.length] : []));
  const count = nodes ?? lengths[0] ?? DEFAULT_NODES;
  if (lengths.some((length: number): boolean => length !== count))
    throw new RangeError(
      `A list of boards or applications has an entry for each node, so it needs ${count} ${count === 1 ? 'entry' : 'entries'}.`,
    );
  if (typeof app === 'string' && count === 1)
    throw new RangeError('One application goes on every board but node 0, and there is no other. Give it in a list.');
  return Array.from({ length: count }, (_: unknown, id: number): NodeOrder => ({
    board: typeof board === 'object' ? board[id] : board,
    radio,
    app: typeof app === 'object' ? app[id] : id === 0 ? undefined : app,
  }));
}

/**
 * Builds, flashes and starts the boards, and resolves once all of them run. The build's warnings, and what an
 * application logs or throws, go to `console.error`. This process carries the boards' frames, so it must not block.
 */
export async function startVirtualMesh(options: VirtualMeshOptions = {}): Promise<VirtualMesh> {
  checkOptions(options);
  const { nodes, close } = await startMesh({
    nodes: ordersFor(options),
    line: options.line === true,
    store: options.store,
    onNotice: (text: string): void => console.error(`levee: ${text}`),
    onNews: (text: string): void => console.error(text),
  });
  const known = (node: number): MeshNode => {
    if (Number.isInteger(node) && node >= 0 && node < nodes.length) return nodes[node];
    throw new RangeError(`There is no node ${quote(node)}. Ids run from 0 to ${nodes.length - 1}.`);
  };
  return {
    boards: nodes.map(({ id, board }: MeshNode): VirtualBoard => ({
      id,
      port: board.port,
      interpreter: board.runtime,
    })),
    switchOff: async (node: number): Promise<void> => known(node).switchOff(),
    switchOn: async (node: number): Promise<void> => known(node).switchOn(),
    output: (node: number, pin: number): boolean | undefined => known(node).board.output(pin),
    setInput: (node: number, pin: number, high: boolean): void => known(node).board.setInput(pin, checkLevel(high)),
    close,
  };
}
