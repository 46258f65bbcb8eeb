/** Node's end of replayer.c, which runs a stack's generated C under the sanitizers. */
import { execFileSync, spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { INSIDER, REVOCABLE } from './arena.js';
import type { Profile } from '../../../src/core/profile.js';

/** The address sanitizer keeps about 35 KB each time that the core is loaded, so a process serves only this many tapes. */
const TAPES_PER_PROCESS = 5000;

export class Replayer {
  private readonly folder: string;
  private pipes: number[] | undefined;
  private tapes = 0;

  constructor(private readonly stack: string) {
    this.folder = join(PACKAGE_ROOT, '.fuzz', `compiled-${stack}`, 'core');
  }

  /** The compiler is loaded only here, so that a fuzzer's bundle does not start it. */
  async build(profile: Profile) {
    const { compileEntry, importOf, replayToEnd } = await import('../../compiler/runtimes/node-bundle.js');
    const { SANITIZER_FLAGS } = await import('../../compiler/runtimes/c.js');
    const { source, header } = compileEntry(`
      ${importOf('OpenTags', 'test/campaigns/fuzz/open-tags.js')}
      const id = take();
      const keyring = new OpenTags(id, ${profile.capacity}, ${INSIDER}, ${REVOCABLE});
      ${replayToEnd(this.stack, JSON.stringify(profile).replaceAll('"', ''))}`);
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(join(this.folder, 'levee_core.c'), source);
    writeFileSync(join(this.folder, 'levee_core.h'), header);
    const gcc = (...words: string[]) =>
      execFileSync('gcc', ['-O1', '-g', ...SANITIZER_FLAGS, ...words], { cwd: this.folder });
    gcc('-shared', '-fPIC', 'levee_core.c', '-o', 'core.so');
    gcc('-rdynamic', join(PACKAGE_ROOT, 'test', 'campaigns', 'fuzz', 'replayer.c'), '-o', 'replayer');
  }

  /** What the C puts for a tape. Throws if a sanitizer has stopped it. */
  replay(tape: readonly number[]) {
    if (++this.tapes % TAPES_PER_PROCESS === 0) {
      this.pipes?.forEach((pipe) => closeSync(pipe));
      this.pipes = undefined;
    }
    const [tapes] = (this.pipes ??= this.start());
    const numbers = new Int32Array(1 + tape.length);
    numbers[0] = tape.length;
    numbers.set(tape, 1);
    writeFileSync(tapes, numbers);
    return this.read(this.read(1)[0]);
  }

  private read(count: number) {
    const numbers = new Int32Array(count);
    for (let at = 0; at < numbers.byteLength;) {
      const got = readSync(this.pipes![1], numbers, at, numbers.byteLength - at, null);
      if (got === 0) throw new Error('The compiled core has crashed');
      at += got;
    }
    return numbers;
  }

  /** The program ends by itself when this process closes the pipes. */
  private start() {
    const paths = ['tapes', 'answers'].map((name) => join(this.folder, `${name}-${process.pid}`));
    execFileSync('mkfifo', paths);
    spawn('./replayer', ['./core.so', ...paths], { cwd: this.folder, stdio: ['ignore', 'ignore', 'inherit'] }).unref();
    const pipes = [openSync(paths[0], 'w'), openSync(paths[1], 'r')];
    paths.forEach((path) => rmSync(path));
    return pipes;
  }
}
