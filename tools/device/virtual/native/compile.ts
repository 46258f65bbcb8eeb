/** Builds a virtual native board: the library and a sketch over the stand-ins, with the computer's own compiler. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, extname, join, resolve } from 'node:path';
import type { ImageFile } from '../../../image/layout.js';
import { PORT_FOLDER, filesIn, librarySources } from '../../../image/native.js';
import type { Plan } from '../../../image/request.js';
import { InputError, fileFault, quote } from '../../../input-error.js';
import { PACKAGE_ROOT } from '../../../package-root.js';
import { findProgram } from '../programs.js';
import { keptFolder } from './kept.js';
import { cppOfSketch } from './sketch.js';

const STAND_INS = join(PACKAGE_ROOT, 'tools', 'device', 'virtual', 'native');
const RELAY = join(PORT_FOLDER, 'examples', 'Relay', 'Relay.ino');
/** Each also compiles C. */
const COMPILERS = ['c++', 'g++', 'clang++'];
const C = ['-x', 'c', '-std=gnu11'];
const CPP = ['-x', 'c++', '-std=gnu++17', '-DARDUINO=10800', '-DARDUINO_ARCH_ESP32', '-DESP32'];
/** A sketch with its headers takes about a hundredth of this. */
const OUTPUT_BYTES = 256 * 1024 * 1024;
/** The first errors are the ones to mend. */
const MESSAGE_LINES = 30;

export function findCompiler(): string | undefined {
  // The stand-ins need POSIX.
  if (process.platform === 'win32') return undefined;
  // A Mac without Apple's tools has a program of each name, which only offers to install them.
  return COMPILERS.map(findProgram).find(
    (path: string | undefined): boolean => path !== undefined && spawnSync(path, ['--version']).status === 0,
  );
}

class Compiler {
  readonly version: string;

  constructor(
    private readonly path: string,
    readonly flags: readonly string[],
  ) {
    this.version = `${path} ${this.run('the compiler', ['--version'])}`;
  }

  /** Returns what it prints. */
  run(what: string, parameters: readonly string[], cwd?: string, input?: string): string {
    const options = { cwd, input, encoding: 'utf8', maxBuffer: OUTPUT_BYTES } as const;
    const { status, stdout, stderr, error } = spawnSync(this.path, [...this.flags, ...parameters], options);
    if (status === 0) return stdout;
    const message = (stderr || (error?.message ?? '')).trimEnd().split('\n').slice(0, MESSAGE_LINES).join('\n');
    throw new InputError(`${what} does not compile for a virtual board:\n${message}`);
  }
}

/** The folder has every source and header side by side, and an object for each source. */
function compileLibrary(compiler: Compiler, plan: Plan): string {
  const files = [...librarySources(plan), ...filesIn(join(STAND_INS, 'idf')), ...filesIn(join(STAND_INS, 'arduino'))];
  const parts = files.flatMap(({ name, bytes }: ImageFile): (string | Uint8Array)[] => [name, bytes]);
  return keptFolder([compiler.version, ...compiler.flags, ...parts], (folder: string): void => {
    for (const { name, bytes } of files) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), bytes);
    }
    const sources = readdirSync(folder).filter((name: string): boolean => name.endsWith('.c'));
    // g++ takes a language to be meant for the next file only.
    compiler.run('the library', ['-I.', '-c', ...sources.flatMap((name: string): string[] => [...C, name])], folder);
    compiler.run('the library', [...CPP, '-I.', '-c', 'arduino.cpp'], folder);
  });
}

function readSketch(path: string): string {
  const fix = 'Give --app the path of an .ino, .c or .cpp file.';
  if (!['.ino', '.c', '.cpp'].includes(extname(path))) throw new InputError(`${quote(path)} is not a sketch. ${fix}`);
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw new InputError(`cannot read ${quote(path)}: ${fileFault(error)}. ${fix}`);
  }
}

/** Returns the program's path. A sketch has `setup` and `loop`, or `app_main`. `flags` go to every step. */
export function compileBoard(plan: Plan, sketch: string | undefined, flags: readonly string[] = []): string {
  const path = sketch ?? RELAY;
  const text = readSketch(path);
  const program = findCompiler();
  if (program === undefined) throw new InputError('no C and C++ compiler was found. Install gcc or clang.');
  const chip = `-DCONFIG_IDF_TARGET_${plan.board.chip.toUpperCase()}=1`;
  const compiler = new Compiler(program, ['-pthread', chip, ...flags]);
  const library = compileLibrary(compiler, plan);
  const source = [...(extname(path) === '.c' ? C : CPP), '-I', library, '-iquote', resolve(dirname(path)), '-'];
  const preprocess = (code: string): string => compiler.run(quote(path), ['-E', ...source], library, code);
  const input =
    extname(path) === '.ino' ? cppOfSketch(text, path, preprocess) : `#line 1 ${JSON.stringify(path)}\n${text}`;
  // With its headers in it, so that a change to one of them counts too.
  const whole = preprocess(input);
  const folder = keptFolder([library, whole], (draft: string): void => {
    const isArduino = !/\bapp_main\s*\(/.test(whole);
    const objects = readdirSync(library).filter(
      (name: string): boolean => name.endsWith('.o') && (isArduino || name !== 'arduino.o'),
    );
    const object = join(draft, 'sketch.o');
    compiler.run(quote(path), ['-c', '-o', object, ...source], library, input);
    compiler.run(quote(path), ['-o', join(draft, 'board'), object, ...objects], library);
  });
  return join(folder, 'board');
}
