import { expect, test, vi } from 'vitest';
import { Sessions } from '../../../src/core/link/sessions.js';
import { requireProgram } from '../../support/programs.js';
import { TARGETS } from './targets/index.js';

test("the generated C does what Node does on the fuzzer's seeds, and a difference is noticed", async (context) => {
  requireProgram('gcc', context);
  const target = await TARGETS['compiled-levee']();
  await target.prepare!();
  const seeds = target.seeds().filter((_, at) => at % 8 === 0);
  for (const seed of seeds) await target.run(Buffer.from(seed));

  vi.spyOn(Sessions.prototype, 'isUsed').mockReturnValue(true);
  await expect(target.run(Buffer.from(seeds[0]))).rejects.toThrow(/and its C|in C/);
});
