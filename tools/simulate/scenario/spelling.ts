/** Lets keys and names be written in any letter case, by finding their proper spellings in the schema. */
import { fold, recognise } from '../../suggest.js';
import type { Spelling } from './json.js';

interface SchemaNode {
  readonly properties?: Readonly<Record<string, SchemaNode>>;
  readonly items?: SchemaNode | readonly SchemaNode[];
  readonly anyOf?: readonly SchemaNode[];
  readonly oneOf?: readonly SchemaNode[];
  readonly enum?: readonly string[];
  readonly const?: string;
}

export function spellingOf(jsonSchema: SchemaNode): Spelling {
  const keys = new Map<string, string>();
  const words = new Map<string, string[]>();
  function collect(node: SchemaNode): void {
    for (const [key, child] of Object.entries(node.properties ?? {})) {
      keys.set(fold(key), key);
      words.set(key, (words.get(key) ?? []).concat(child.enum ?? child.const ?? []));
      collect(child);
    }
    [node.items ?? [], node.anyOf ?? [], node.oneOf ?? []].flat().forEach(collect);
  }
  collect(jsonSchema);
  return {
    key: (typed: string): string => keys.get(fold(typed)) ?? typed,
    word: (key: string, typed: string): string => recognise(typed, words.get(key) ?? []) ?? typed,
  };
}
