import { afterEach, describe, expect, test, vi } from 'vitest';
import { STACKS } from '../../src/core/stacks/index.js';
import { allocateBytes, allocateInts, allocateShorts, allocateSlots } from '../../src/platform/memory.js';
import { Random } from '../../src/sim/random.js';
import { data, encodeFrame, hello, rerr, rrep, rreq } from '../support/bench-frames.js';
import { BenchNode, carryAlong } from '../support/bench-node.js';

/** The size of all that a node can reach, by path. The host's objects are not the core's. */
function sizes({ endpoint, host }: BenchNode) {
  const seen = new Set<unknown>([host, ...(Object.values(host) as unknown[])]);
  const found = new Map<string, number>();
  const pending: [string, unknown][] = [['node', endpoint]];
  for (const [path, value] of pending) {
    if (typeof value === 'string') found.set(path, value.length);
    if (typeof value !== 'object' || value === null || seen.has(value)) continue;
    seen.add(value);
    if (ArrayBuffer.isView(value)) {
      found.set(path, value.buffer.byteLength + Reflect.ownKeys(value).length);
      continue;
    }
    const children = Object.entries(value instanceof Map || value instanceof Set ? [...value] : value);
    found.set(path, children.length);
    for (const [key, child] of children) pending.push([`${path}.${key}`, child]);
  }
  return found;
}

/**
 * Lists the typed arrays that src/platform/memory.ts makes while `work` runs. The module cannot be mocked, but it
 * looks its constructors up afresh each time.
 */
function allocationsDuring(work: () => void) {
  const allocations: string[] = [];
  for (const type of [Uint8Array, Uint16Array, Int16Array, Int32Array]) {
    const construct = (target: typeof type, args: [number]) => {
      const allocator = /at (allocate\w+) .*platform.memory/.exec(new Error().stack!);
      if (allocator) allocations.push(allocator[1]);
      return Reflect.construct(target, args) as object;
    };
    vi.stubGlobal(type.name, new Proxy(type, { construct }));
  }
  work();
  vi.unstubAllGlobals();
  return allocations;
}

function noise(random: Random, heard: Uint8Array[], from: number) {
  const id = () => random.below(70);
  const numbers = { id: random.below(1000), hops: random.below(3), sequence: random.below(50) };
  const kind = random.below(8);
  if (kind === 0) return Uint8Array.from({ length: random.below(251) }, () => random.below(256));
  if (kind < 3 && heard.length > 0) {
    return heard[random.below(heard.length)].map((byte) => (random.chance(0.02) ? random.below(256) : byte));
  }
  const messages = [
    hello(from),
    rreq(id(), id(), numbers),
    rrep(id(), id(), numbers),
    rerr([[id(), 60]]),
    data(id(), id()),
  ];
  return encodeFrame(from, messages[random.below(messages.length)]);
}

/** Four nodes in a line talk, look for absent nodes and lose links. One also hears garbage, replays and strangers. */
function runBusily(line: BenchNode[], seconds: number) {
  const random = new Random(1, 'busy run');
  let heard: Uint8Array[] = [];
  for (let step = 0; step < seconds * 10; step++) {
    const node = line[random.below(4)];
    node.wanted = random.chance(0.99);
    node.send(random.chance(0.9) ? random.below(4) : random.below(64), step & 0xff);
    if (random.chance(0.02)) node.deaf.add(random.below(4));
    else node.deaf.clear();
    line[1].stall(() => {
      for (let burst = step % 50 === 0 ? 200 : 3; burst > 0; burst--) {
        const from = 4 + random.below(66);
        line[1].receive(from, noise(random, heard, from));
      }
    });
    for (const each of line) each.advance(100);
    heard = [...heard, ...carryAlong(line).map((frame) => frame.bytes)].slice(-100);
  }
}

const lineOf = (stack: string) =>
  [0, 1, 2, 3].map((id) => new BenchNode(stack, { id, entropy: new Random(id, 'node'), clockStartMs: -20_000 }));

afterEach(() => void vi.unstubAllGlobals());

describe.each(Object.keys(STACKS))('%s', (stack) => {
  test('is the same size after a long, busy run as at its start', () => {
    const line = lineOf(stack);
    const before = line.map(sizes);
    runBusily(line, 100);
    expect(line.map(sizes)).toEqual(before);
    expect(before[1].size).toBeGreaterThan(50);
    expect(line.flatMap((node) => node.delivered).length).toBeGreaterThan(50);
    expect(Object.keys(line[1].drops()).length).toBeGreaterThan(2);
  });

  test('allocates nothing after its start', () => {
    const line = lineOf(stack);
    expect(allocationsDuring(() => runBusily(line, 6))).toEqual([]);
  });
});

describe('the checks can fail', () => {
  test.each<[string, () => object, (part: never) => unknown]>([
    ['a list', () => [], (list: number[]) => list.push(1)],
    ['a map', () => new Map(), (map: Map<number, number>) => map.set(1, 1)],
    ['an object', () => ({}), (table: Record<number, number>) => (table[9] = 1)],
    ['a buffer', () => ({ bytes: allocateBytes(4) }), (part: { bytes: object }) => (part.bytes = allocateBytes(5))],
    ['a column at a bad index', () => allocateBytes(4), (column: Record<string, number>) => (column.undefined = 1)],
  ])('%s that grows deep inside a node is seen', (_, make, grow) => {
    const node = new BenchNode('aodv');
    const part = make();
    Object.assign((node.endpoint as unknown as { stack: { router: object } }).stack.router, { part });
    const before = sizes(node);
    grow(part as never);
    expect(sizes(node)).not.toEqual(before);
  });

  test('each allocator is seen', () => {
    const allocations = allocationsDuring(() => [
      allocateBytes(1),
      allocateShorts(1, 0),
      allocateInts(1, 0),
      allocateSlots(1, 1),
    ]);
    expect(new Set(allocations)).toEqual(new Set(['allocateBytes', 'allocateShorts', 'allocateInts', 'allocateSlots']));
  });
});
