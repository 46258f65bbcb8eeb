/** `npm run mutate -- [TEXT...]`: breaks each security check in a copy of the tree, and expects a test to fail. */
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../tools/input-error.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { EXIT_FAILURE, runProgram } from '../../../tools/cli/terminal/exit.js';
import { inTemporaryFolder } from '../../compiler/runtimes/folder.js';
import { CHECKS } from './checks.js';
import { applyEdit } from './locate.js';

const COPIED = 'src tools boards firmware scenarios test package.json tsconfig.json vitest.config.ts'.split(' ');
/** Tests of behaviour, the quickest first. None compares a size or a recording, which any edit would change. */
const SUITES = [
  ['test/core/levee/checks'],
  ['test/core/levee/link', 'test/core/levee/discovery', 'test/core/levee/revocation'],
  ['test/core/levee', 'test/core/hmac', 'test/core/ptv', 'test/core/messaging', 'test/api'],
];

/** The first test that fails. */
function failure(tree: string): string | undefined {
  const vitest = join(PACKAGE_ROOT, 'node_modules/vitest/vitest.mjs');
  for (const suite of SUITES) {
    const { status, stderr } = spawnSync(process.execPath, [vitest, 'run', '--bail=1', ...suite], {
      cwd: tree,
      encoding: 'utf8',
      env: { ...process.env, NO_COLOR: '1' },
    });
    if (status === 0) continue;
    // A file that does not load shows only that the edit is no valid code.
    const test = /FAIL +(.+ > .+)/.exec(stderr)?.[1];
    if (test === undefined) throw new Error(`The tests did not run:\n${stderr}`);
    return test;
  }
  return undefined;
}

function mutate(tree: string): void {
  const wanted = process.argv.slice(2);
  const chosen = Object.entries(CHECKS)
    .flatMap(([file, checks]) =>
      checks.map(([name, text, broken]) => ({ file, title: `${file}: ${name}`, text, broken })),
    )
    .filter(({ title }) => wanted.length === 0 || wanted.some((text) => title.includes(text)));
  if (chosen.length === 0)
    throw new InputError('No check has that in its file or name. See test/campaigns/mutation/checks.ts.');
  for (const path of COPIED) cpSync(join(PACKAGE_ROOT, path), join(tree, path), { recursive: true });
  symlinkSync(join(PACKAGE_ROOT, 'node_modules'), join(tree, 'node_modules'), 'junction');
  const failing = failure(tree);
  if (failing !== undefined) throw new InputError(`Mend this test first. It fails with nothing broken: ${failing}`);
  let caught = 0;
  for (const { file, title, text, broken } of chosen) {
    const path = join(tree, 'src/core', file);
    const source = readFileSync(path, 'utf8');
    const edited = applyEdit(source, text, broken);
    if (edited === undefined) throw new InputError(`${title} is no longer there. Mend its row in checks.ts.`);
    writeFileSync(path, edited);
    const test = failure(tree);
    writeFileSync(path, source);
    console.log(`${title}\n  ${test ?? 'NO TEST FAILS'}`);
    if (test !== undefined) caught++;
  }
  console.log(`A test fails for ${caught} of ${chosen.length} broken checks.`);
  if (caught < chosen.length) process.exitCode = EXIT_FAILURE;
}

await runProgram(() => inTemporaryFolder(mutate));
