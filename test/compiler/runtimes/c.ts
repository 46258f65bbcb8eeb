/** Builds generated C and runs it: on the PC under the sanitizers, or for the ESP32-C3's instruction set under QEMU. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import type { CompiledC } from '../../../tools/compiler/core/c/compile.js';
import { PACKAGE_ROOT } from '../../../tools/package-root.js';
import { requireProgram } from '../../support/programs.js';
import { inTemporaryFolder } from './folder.js';

export const STRICT_FLAGS = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Wshadow', '-Werror'];
export const SANITIZER_FLAGS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
export const RV32_FLAGS = ['-march=rv32imc', '-mabi=ilp32'];
/** picolibc, with its files passed to the emulator's host, in the memory of QEMU's machine `virt`. */
export const RV32_LINK_FLAGS = [
  '--specs=picolibc.specs',
  '--oslib=semihost',
  '-Wl,--defsym=__flash=0x80000000,--defsym=__flash_size=0x400000',
  '-Wl,--defsym=__ram=0x80400000,--defsym=__ram_size=0x400000,--defsym=__stack_size=0x10000',
];
export const QEMU_FLAGS = '-machine virt -bios none -nographic -monitor none -nic none -semihosting -kernel'.split(' ');

const SHA256 = join(PACKAGE_ROOT, 'firmware', 'compiled', 'levee_sha256.c');
const TAPE = join(import.meta.dirname, 'c', 'tape.c');
const LONGEST_RUN_MS = 120_000;

export interface Machine {
  readonly name: string;
  /** The compiler with its flags, and what goes before the program's path to run it. */
  commands(context: TestContext): { compile: string[]; run: string[] };
}

export const MACHINES: readonly Machine[] = [
  {
    name: 'the PC under the sanitizers',
    commands: (context) => ({ compile: [requireProgram('gcc', context), ...SANITIZER_FLAGS], run: [] }),
  },
  {
    name: 'rv32imc under QEMU',
    commands: (context) => ({
      compile: [requireProgram('riscv64-unknown-elf-gcc', context), '-Os', ...RV32_FLAGS, ...RV32_LINK_FLAGS],
      run: [requireProgram('qemu-system-riscv32', context), ...QEMU_FLAGS],
    }),
  },
];

/** Runs the program once for each list of numbers, and returns the numbers that it put each time. */
export function runC(
  machine: Machine,
  { source, header }: CompiledC,
  inputs: readonly (readonly number[])[],
  context: TestContext,
) {
  const { compile, run } = machine.commands(context);
  return inTemporaryFolder((cwd) => {
    const execute = ([program, ...rest]: string[]) =>
      execFileSync(program, rest, { cwd, stdio: 'pipe', timeout: LONGEST_RUN_MS });
    writeFileSync(join(cwd, 'levee_core.c'), source);
    writeFileSync(join(cwd, 'levee_core.h'), header);
    const more = header.includes('leveePortSha256') ? [SHA256] : [];
    execute([...compile, ...STRICT_FLAGS, '-I.', 'levee_core.c', TAPE, ...more, '-o', 'program']);
    return inputs.map((numbers) => {
      writeFileSync(join(cwd, 'input'), Int32Array.from(numbers));
      execute([...run, join(cwd, 'program')]);
      return [...new Int32Array(Uint8Array.from(readFileSync(join(cwd, 'output'))).buffer)];
    });
  });
}
