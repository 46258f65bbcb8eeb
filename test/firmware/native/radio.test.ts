import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { TestContext } from 'vitest';
import { RadioStatus } from '../../../src/platform/contract.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { requireProgram } from '../../support/programs.js';
import { scratchFolder } from '../../support/scratch.js';

const HERE = import.meta.dirname;
const LIBRARY = join(PACKAGE_ROOT, 'firmware', 'espruino', 'native');
const PORT = join(PACKAGE_ROOT, 'firmware', 'esp-idf');
const IDF = join(PACKAGE_ROOT, 'tools', 'device', 'virtual', 'native', 'idf');
const STRICT = '-std=c11 -O1 -Wall -Wextra -Wpedantic -Wconversion -Werror -fno-sanitize-recover=all'.split(' ');

/** Builds the ring with `parameters`, runs it, and gives what it prints. */
function run(parameters: string[], context: TestContext) {
  const program = join(scratchFolder(), 'program');
  const all = [...STRICT, '-I', LIBRARY, '-I', PORT, join(PORT, 'levee_ring.c'), ...parameters, '-o', program];
  expect(spawnSync(requireProgram('gcc', context), all, { encoding: 'utf8' }).stderr).toBe('');
  const { stdout, stderr, status } = spawnSync(program, { encoding: 'utf8' });
  expect({ stderr, status }).toEqual({ stderr: '', status: 0 });
  return stdout;
}

function overIdf(version: string) {
  const [major, minor, patch] = version.split('.');
  const idf = ['-I', IDF, `-DIDF_MAJOR=${major}`, `-DIDF_MINOR=${minor}`, `-DIDF_PATCH=${patch}`];
  return ['-fsanitize=address,undefined', ...idf, join(PORT, 'levee_espnow.c'), join(HERE, 'driver.c')];
}

test.for(['address,undefined', 'thread'])('the ring passes under the sanitizers %s', (sanitizers, context) => {
  run([`-fsanitize=${sanitizers}`, '-pthread', join(HERE, 'ring.c')], context);
});

// On either side of each change to a declaration.
test.for(['4.4.8', '5.0.0', '5.0.1', '5.4.2', '5.5.0'])(
  'ESP-NOW runs on a stand-in for ESP-IDF %s',
  (version, context) => {
    expect(run([...overIdf(version), join(HERE, 'espnow.c')], context)).toBe(
      `${RadioStatus.Accepted} ${RadioStatus.Busy} ${RadioStatus.UnknownPeer} ${RadioStatus.Refused}\n`,
    );
  },
);

test.for([
  ['release', [], 'stayed awake'],
  ['master', ['-DSLEEP_CAN_END'], 'slept'],
] as const)("no frame waits for the end of a sleep like that of Espruino's %s", ([, flags, outcome], context) => {
  const sources = [join(LIBRARY, 'jswrap_levee_radio.c'), join(LIBRARY, 'levee_memory.c'), join(HERE, 'idle.c')];
  expect(run([...overIdf('4.4.8'), '-I', join(HERE, 'espruino'), ...flags, ...sources], context)).toBe(
    `waited 0 ms, ${outcome}\n`,
  );
});
