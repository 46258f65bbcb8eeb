/** Which program plays which board. */
import { BOARDS } from '../../../boards/index.js';
import { InputError, quote } from '../../input-error.js';
import { nodeCommand } from './child.js';
import type { BoardOptions, Runtime } from './contract.js';
import { espruinoRuntime } from './espruino/runtime.js';
import { nativeRuntime } from './native/runtime.js';

export function runtimeFor(options: BoardOptions): Runtime {
  if (!Object.hasOwn(BOARDS, options.board))
    throw new InputError(`there is no board ${quote(options.board)}. Choose from ${Object.keys(BOARDS).join(', ')}.`);
  const { chip, interpreter } = BOARDS[options.board];
  if (interpreter === 'espruino') return espruinoRuntime(options, chip);
  if (interpreter === 'native') return nativeRuntime(options);
  return {
    description: "fengari, a Lua 5.3 with 32-bit integers, with stand-ins for NodeMCU's modules",
    ...nodeCommand('nodemcu/main', import.meta.url),
  };
}
