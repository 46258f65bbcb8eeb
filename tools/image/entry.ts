/** The few lines that join a stack and a profile to an interpreter's firmware. */
import { interpretedTables } from '../../boards/index.js';
import { STACKS } from '../../src/core/stacks/index.js';
import { RADIO_PRESETS } from '../../src/sim/presets.js';
import { isCompiled } from './request.js';
import type { Plan, RadioName } from './request.js';
import { rogueSource } from './rogue.js';
import { own } from './sources.js';

export const ENTRY_FILE = 'levee-entry.ts';

/** The class in firmware/espruino/<radio>.ts, and the interpreter's modules that it needs. */
const ESPRUINO_RADIOS: Readonly<Record<RadioName, { part: string; modules: readonly string[] }>> = {
  espnow: { part: 'EspNow', modules: ['levee'] },
  udp: { part: 'Udp', modules: ['crypto', 'dgram', 'Wifi'] },
};
const ROGUE_UDP = { part: 'RogueUdp', file: 'rogue-udp' };
const GLUE = 'firmware/espruino/compiled/main';
const APP_PORT = 'leveeAttach, leveePost, leveeTicket, leveeNowMs, leveeAlarm, leveeOutput, leveeInput, leveeReport';

function boardSource(plan: Plan): string {
  const { board, stack, radio, capacity, bench } = plan;
  const rogue = plan.rogue && rogueSource(plan, plan.rogue);
  const tables = interpretedTables(board, radio);
  const profile = Object.entries({ ...tables, ...RADIO_PRESETS.espnow, capacity });
  const { part, file } = rogue && radio === 'udp' ? ROGUE_UDP : { ...ESPRUINO_RADIOS[radio], file: radio };
  const isEspruino = board.interpreter === 'espruino';
  return `
    import type { Host } from ${own('src/platform/contract')};
    import { ${STACKS[stack].name} as create } from ${own(`src/core/stacks/${stack}`)};
    import { start } from ${own(`firmware/${board.interpreter}/main`)};
    ${isEspruino ? `import { ${part} } from ${own(`firmware/espruino/${file}`)};` : ''}
    import type { Firmware } from ${own('firmware/shared/firmware')};
    import { openAppPort } from ${own('firmware/shared/app-port')};
    ${rogue?.source ?? ''}
    ${bench ? `import { BenchHost, LinkBench } from ${own('firmware/shared/bench')};` : ''}
    class ThisBuild {
      readonly board = '${board.name}';
      readonly stack = '${stack}';
      readonly radio = '${radio}';
      readonly ledPin = ${plan.ledPin};
      readonly profile = { ${profile.map((field: [string, number]): string => field.join(': ')).join(', ')} };
      readonly moreFields = '${rogue?.fields ?? ''}';
      readonly bench = ${bench ? 'new LinkBench()' : 'undefined'};
      ${rogue ? 'extension!: RogueConsole;' : 'readonly extension = undefined;'}
      readonly setup = undefined;
      createNode(id: number, boardHost: Host, nowMs: number, firmware: Firmware) {
        const host = ${bench ? 'new BenchHost(boardHost, this.bench)' : 'boardHost'};
        ${rogue ? `return createRogue(this, id, host, nowMs, firmware);` : `return create(id, this.profile, host, nowMs);`}
      }
    }
    ${isEspruino ? `const radio = new ${part}();` : ''}
    openAppPort(start(new ThisBuild()${isEspruino ? ', radio' : ''}));`;
}

/** All that Espruino interprets round a compiled core, which takes its capacity from the identity. */
function glueSource({ board, ledPin, libraryDigest }: Plan): string {
  return `
    import { start } from ${own(GLUE)};
    start('${board.name}', ${ledPin}, '${libraryDigest}');`;
}

/** The sources by file name. Modules run in the order of their imports. */
export function entrySources(plan: Plan): Record<string, string> {
  const checks = `
    import { checkModules } from ${own('firmware/espruino/modules')};
    checkModules(${JSON.stringify(ESPRUINO_RADIOS[plan.radio].modules)});`;
  return {
    'checks.ts': plan.board.interpreter === 'espruino' ? checks : 'export {};',
    'board.ts': isCompiled(plan) ? glueSource(plan) : boardSource(plan),
    [ENTRY_FILE]: `
      import './checks.js';
      import './board.js';
      export { ${APP_PORT} } from ${own(isCompiled(plan) ? GLUE : 'firmware/shared/app-port')};`,
  };
}
