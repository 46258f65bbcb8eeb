/** Builds the library of firmware/app for one interpreter. It is the same for every application, so it is kept. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type * as js from 'acorn';
import { buildSync } from 'esbuild';
import { printLuaStatements } from '../core/lua.js';
import type { Target } from '../core/sources.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { CLASS_PREFIX, MARK } from './catalogue.js';
import type { Library, LuaDefinition, Member } from './catalogue.js';
import { toEs5 } from './es5.js';
import { parseScript } from './syntax.js';

const FOLDER = join(PACKAGE_ROOT, 'firmware', 'app');

/** Every module in one scope, with its constants and enums written out. */
function joinModules(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [join(FOLDER, entry)],
    bundle: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  });
  // esbuild gives a class a second name for use inside it.
  return outputFiles[0].text.replace(/^export \{[^}]*\};$/m, '').replaceAll(`_${CLASS_PREFIX}`, CLASS_PREFIX);
}

/** Makes each member of a class a function of its own, so that a build can leave it out. */
function splitClasses(code: string, members: Member[]): string {
  const textOf = ({ start, end }: js.Node): string => code.slice(start, end);
  const split = (statement: js.AnyNode): string => {
    const declared = statement.type === 'VariableDeclaration' ? statement.declarations[0] : undefined;
    if (declared?.init?.type !== 'ClassExpression') return textOf(statement);
    const owner = textOf(declared.id);
    let [constructor, functions] = ['() {}', ''];
    for (const { key, kind, value, static: isStatic } of declared.init.body.body as js.MethodDefinition[]) {
      const name = textOf(key);
      const definition = `${owner}$${isStatic ? 'static$' : ''}${name}`;
      if (kind === 'constructor') constructor = textOf(value);
      else {
        members.push({ owner, name, isStatic, isGetter: kind === 'get', definition });
        functions += `function ${definition}${textOf(value)}\n`;
      }
    }
    return `${functions}var ${owner} = defineClass("${owner.slice(CLASS_PREFIX.length)}", function ${constructor});`;
  };
  return parseScript(code).body.map(split).join('\n');
}

/** The machine is Lua's own way of writing TypeScript, so typescript-to-lua prints it. */
function luaMachine(): LuaDefinition[] {
  const folder = join(FOLDER, 'nodemcu');
  const source = readdirSync(folder)
    .filter((name: string): boolean => name.endsWith('.ts'))
    .sort()
    .map((name: string): string => readFileSync(join(folder, name), 'utf8'))
    .join('\n')
    .replace(/^import [^;]*;$|^export /gm, '');
  const names = source.matchAll(
    /^(?:function|const(?! enum)|declare function(?= \w+\(\s*this: void,\s*self:)) (\w+)/gm,
  );
  const places = new Map(
    [...names].map(([, name]: RegExpExecArray): [string, string] => [name, `${MARK}${name}${MARK}`]),
  );
  return printLuaStatements(source, places).map((statement: string): LuaDefinition => {
    const [, name, rest] = statement.split(new RegExp(`^${MARK}(\\w+)${MARK} ?= ?`));
    return { name, isFunction: rest.startsWith('function'), code: rest };
  });
}

export function buildLibrary(target: Target): Library {
  const members: Member[] = [];
  const machine = target === 'espruino' ? joinModules('espruino/machine.ts') : '';
  const code = toEs5(machine + splitClasses(joinModules('index.ts'), members), false);
  return { code, members, machine: target === 'nodemcu' ? luaMachine() : [] };
}
