/** Chooses what runs a virtual native board. */
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { planOf } from '../../../image/request.js';
import { InputError } from '../../../input-error.js';
import { nodeCommand } from '../child.js';
import type { BoardOptions, Runtime } from '../contract.js';
import { compileBoard, findCompiler } from './compile.js';
import { CORE_FILE } from './node/core.js';
import { scriptOf } from './node/script.js';

export function nativeRuntime({ board, library, sketch, engine, folder }: BoardOptions): Runtime {
  const plan = planOf({ board, ...library });
  const compiler = engine === 'node' ? undefined : findCompiler();
  if (compiler !== undefined) {
    return {
      description: `the library's own C, built with ${basename(compiler)} over stand-ins for ESP-IDF and Arduino`,
      program: compileBoard(plan, sketch),
      arguments: [],
    };
  }
  if (sketch !== undefined) {
    throw new InputError(
      'a sketch needs a C++ compiler, and none was found. Install g++ or clang, or leave --app out for bare relays.',
    );
  }
  writeFileSync(join(folder, CORE_FILE), scriptOf(plan));
  return {
    description: `Node ${process.versions.node} with the core's TypeScript and stand-ins for its C port, since no C++ compiler was found`,
    ...nodeCommand('node/main', import.meta.url),
  };
}
