/** Bounds a compiled core's stack, from the call graph that gcc writes with `-fcallgraph-info=su`. */

/** The calls that gcc cannot see: a handler may send, and SHA-256 is called through a pointer. */
const HIDDEN_CALLS = [
  ['leveePortDeliver', 'leveeCorePost'],
  ['__indirect_call', 'levee_sha256_in_software'],
];

/** The most that any chain of calls can take. The port's own functions count for nothing. Throws if there is no bound. */
export function deepestStackBytes(graph: string): number {
  const frames = new Map<string, number>();
  for (const [, name, bytes, kind] of graph.matchAll(/node: { title: "(.*?)".*?\\n(\d+) bytes \((.*?)\)/g)) {
    if (kind !== 'static') throw new Error(`The frame of ${name} has no fixed size.`);
    frames.set(name, Number(bytes));
  }
  const edges = [...graph.matchAll(/edge: { sourcename: "(.*?)" targetname: "(.*?)"/g)];
  const calls = [...edges.map((edge: string[]): string[] => edge.slice(1)), ...HIDDEN_CALLS];
  const depths = new Map<string, number>();
  const depthOf = (name: string): number => {
    if (depths.get(name) === Infinity) throw new Error(`${name} can call itself.`);
    if (!depths.has(name)) {
      depths.set(name, Infinity);
      const below = calls.filter(([from]: string[]): boolean => from === name).map(([, to]: string[]) => depthOf(to));
      depths.set(name, (frames.get(name) ?? 0) + Math.max(0, ...below));
    }
    return depths.get(name)!;
  };
  return Math.max(...[...frames.keys()].map(depthOf));
}
