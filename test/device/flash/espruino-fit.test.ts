import { expect, test } from 'vitest';
import { libraryNote } from '../../../tools/device/doctor/library.js';
import { blockNotes, checkCore } from '../../../tools/device/flash/espruino-fit.js';
import { libraryDigest } from '../../../tools/image/espruino-digest.js';
import { planOf } from '../../../tools/image/request.js';

const board = 'esp32c3-espruino';

test('only the compiled stack needs a core of these sources', () => {
  const other = { digest: '0123456789ab', mostCapacity: 32 };
  expect(() => checkCore(other, planOf({ board }))).toThrow(
    /another version of Levee. Run "levee build --board esp32c3/,
  );
  expect(() => checkCore({ ...other, digest: libraryDigest() }, planOf({ board }))).not.toThrow();
  for (const request of [{ stack: 'aodv' }, { rogue: 'black-hole' }, { radio: 'udp' }])
    expect(() => checkCore(undefined, planOf({ board, ...request }))).not.toThrow();
});

test('flash warns when a board has too few blocks for its program', () => {
  const memory = { used: 2900, budget: 4000, unit: 'blocks' } as const;
  expect(blockNotes({ blocks: 2000 }, { memory })).toEqual([expect.stringMatching(/2,900 .* has 2,000/)]);
  expect(blockNotes({ blocks: 3000 }, { memory })).toEqual([]);
  expect(blockNotes({}, { memory })).toEqual([]);
});

test('doctor notes a running board whose core is not of this Levee', () => {
  const note = (fields: Record<string, string>) =>
    libraryNote(
      new Map(Object.entries({ board, stack: 'levee', radio: 'espnow', state: 'running', ...fields })),
      undefined,
    );
  expect(note({})).toContain('It interprets the core');
  expect(note({ library: '0123456789ab' })).toContain('of another version');
  expect(note({ library: libraryDigest() })).toBeNull();
  expect(note({ rogue: 'black-hole' })).toBeNull();
  expect(note({ radio: 'udp' })).toBeNull();
});
