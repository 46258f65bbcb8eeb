/** The library's core as a script, for a virtual board that runs under Node with no C compiler. */
import { libraryDigest } from '../../../image/espruino-digest.js';
import { planOf } from '../../../image/request.js';
import { CORE_NAME } from '../native/node/core.js';
import { scriptOf } from '../native/node/script.js';
import type { NodeCore } from './script.js';

export function nodeCore(board: string, capacity: number): NodeCore {
  const script = scriptOf(planOf({ board, capacity }), 'espruino');
  return { code: `${script}\nreturn ${CORE_NAME};`, digest: libraryDigest(), capacity };
}
