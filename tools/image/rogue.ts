/** A rogue's share of the entry: one stack, its dialect and one attack, joined as src/attacks/index.ts joins them. */
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { LONE_ATTACKS } from '../../src/attacks/index.js';
import { STACKS } from '../../src/core/stacks/index.js';
import { PACKAGE_ROOT } from '../package-root.js';
import type { Plan, RoguePlan } from './request.js';

export interface RogueSource {
  /** Defines `createRogue`, which also gives the build its extension. It relies on the entry's types and its `radio`. */
  readonly source: string;
  /** What `hello` and `status` gain. */
  readonly fields: string;
}

const FOLDERS = ['src/core', 'src/attacks', 'firmware/rogue'];

/** Imports each class from its own file. An index would bring in every attack. */
function importsOf(classes: readonly string[]): string {
  const imports: string[] = [];
  for (const folder of FOLDERS) {
    const files = readdirSync(join(PACKAGE_ROOT, folder), { recursive: true, encoding: 'utf8' }).sort();
    for (const file of files.filter((name: string): boolean => name.endsWith('.ts'))) {
      const path = join(PACKAGE_ROOT, folder, file);
      for (const [, name] of readFileSync(path, 'utf8').matchAll(/^export class (\w+)/gm))
        if (classes.includes(name))
          imports.push(`import { ${name} } from ${JSON.stringify(path.replace(/ts$/, 'js'))};`);
    }
  }
  return imports.join('\n');
}

export function rogueSource({ stack, radio }: Plan, { attack, insider }: RoguePlan): RogueSource {
  const dialect =
    stack === 'levee'
      ? 'new LeveeDialect(stack, heard)'
      : `new OpenDialect(stack, heard, ${stack === 'hmac' ? 'new PathForger(state, heard)' : 'undefined'})`;
  const code = `function createRogue(build: ThisBuild, id: number, host: Host, nowMs: number, firmware: Firmware): TimedRogue {
    const orders = new ConsoleOrders(${insider}, build.profile.capacity);
    const rogueRadio = ${radio === 'udp' ? 'radio' : 'new PlainRadio()'};
    const state = new NodeState(id, build.profile, host, nowMs);
    const heard = new Hearsay(state, orders);
    const tap = new Tap(host, rogueRadio, heard.addresses);
    const stack = new ${STACKS[stack].name.replace('create', '')}Stack(state, tap);
    const kit = new Kit(stack, ${dialect}, heard, tap, rogueRadio);
    const rogue = new TimedRogue(kit, new ${LONE_ATTACKS[attack].name}(kit), rogueRadio, firmware.device);
    build.extension = new RogueConsole(rogue, orders, heard, firmware);
    return rogue;
  }`;
  const classes = [...code.matchAll(/new (\w+)/g)].map((match: RegExpExecArray): string => match[1]);
  return { source: `${importsOf(classes)}\n${code}`, fields: ` rogue=${attack} insider=${Number(insider)}` };
}

/** A line for the user, or nothing for an honest board. */
export function rogueNotice({ rogue }: Plan): string {
  if (rogue === undefined) return '';
  const role = rogue.insider ? 'an insider' : 'an outsider';
  return `It is a rogue: ${rogue.attack}, as ${role}, idle until "rogue start". Use it on your own mesh only.\n`;
}
