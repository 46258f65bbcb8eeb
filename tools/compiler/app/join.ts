/** Puts a compiled application after the core, which was built without it. */
import type { Bundle } from '../core/bundle.js';
import type { Target } from '../core/sources.js';
import { joinForEspruino } from './join-espruino.js';
import { joinForLua } from './join-lua.js';
import type { Linked } from './link.js';

export function joinApp(core: Bundle, app: Linked, target: Target): Bundle {
  return target === 'espruino' ? joinForEspruino(core, app) : joinForLua(core, app);
}
