/** A bundle has only named exports, so an application goes in as a copy whose default export has a name. */
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import ts from '../bundle/typescript.cjs';

export const APP_FILE = 'levee-app.ts';
export const APP_NAME = 'leveeApplication';

const DEFAULT_EXPORT = /^export(\s+)default/;

function rewrite(statement: ts.Statement, folder: string): string {
  const text = statement.getText();
  const from =
    ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement) ? statement.moduleSpecifier : undefined;
  if (from !== undefined && ts.isStringLiteral(from) && from.text.startsWith('.'))
    return text.replace(from.getText(), (): string => JSON.stringify(resolve(folder, from.text)));
  if (!DEFAULT_EXPORT.test(text)) return text;
  const name = ts.isFunctionDeclaration(statement) ? statement.name : undefined;
  return name === undefined
    ? `${text.replace(DEFAULT_EXPORT, `export$1const ${APP_NAME} =`).replace(/;$/, '')};`
    : `${text.replace(DEFAULT_EXPORT, '$1')} export const ${APP_NAME} = ${name.text};`;
}

/** Every line keeps its number, and every import its meaning. */
export function copyOfApp(path: string): string {
  const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  return file.statements
    .map((one: ts.Statement): string => file.text.slice(one.pos, one.getStart()) + rewrite(one, dirname(path)))
    .join('');
}
