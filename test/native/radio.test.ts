import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { TestContext } from 'vitest';
import { RadioStatus } from '../../src/platform/contract.js';
import { PACKAGE_ROOT } from '../../tools/package-root.js';
import { requireProgram } from '../support/programs.js';
import { scratchFolder } from '../support/scratch.js';

const HERE = import.meta.dirname;
const LIBRARY = join(PACKAGE_ROOT, 'firmware', 'espruino', 'native');
const STRICT = '-std=c11 -O1 -Wall -Wextra -Wpedantic -Wconversion -Werror -fno-sanitize-recover=all'.split(' ');

/** Builds the ring with `parameters`, runs it, and gives what it prints. */
function run(parameters: string[], context: TestContext) {
  const program = join(scratchFolder(), 'program');
  const all = [...STRICT, '-I', LIBRARY, join(LIBRARY, 'levee_ring.c'), ...parameters, '-o', program];
  expect(spawnSync(requireProgram('gcc', context), all, { encoding: 'utf8' }).stderr).toBe('');
  const { stdout, stderr, status } = spawnSync(program, { encoding: 'utf8' });
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  return stdout;
}

test.for(['address,undefined', 'thread'])('the ring passes under the sanitizers %s', (sanitizers, context) => {
  run([`-fsanitize=${sanitizers}`, '-pthread', join(HERE, 'ring.c')], context);
});

// On either side of each change to a declaration.
test.for(['4.4.8', '5.0.0', '5.0.1', '5.4.2', '5.5.0'])(
  'ESP-NOW runs on a stand-in for ESP-IDF %s',
  (version, context) => {
    const [major, minor, patch] = version.split('.');
    const idf = ['-I', join(HERE, 'idf'), `-DIDF_MAJOR=${major}`, `-DIDF_MINOR=${minor}`, `-DIDF_PATCH=${patch}`];
    const sources = [join(LIBRARY, 'levee_espnow.c'), join(HERE, 'idf', 'stand-in.c'), join(HERE, 'espnow.c')];
    expect(run(['-fsanitize=address,undefined', ...idf, ...sources], context)).toBe(
      `${RadioStatus.Accepted} ${RadioStatus.Busy} ${RadioStatus.UnknownPeer} ${RadioStatus.Refused}\n`,
    );
  },
);
