/** The programs in fixtures/, and what they put when their source runs on Node. */
import { join } from 'node:path';
import { vi } from 'vitest';

export const NUMBERS = [3, 5, 7, 11];

export const fixture = (name: string) => join(import.meta.dirname, 'fixtures', `${name}.ts`);

export async function runSource(name: string) {
  const [input, output] = [[...NUMBERS], [] as number[]];
  vi.resetModules();
  vi.stubGlobal('take', () => input.shift());
  vi.stubGlobal('put', (value: number) => output.push(value));
  await import(fixture(name));
  return output;
}
