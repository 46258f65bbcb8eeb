/** Type-checks an application. */
import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { BundleError, failOnErrors } from '../core/error.js';
import { COMPILER_OPTIONS, declarationFiles } from '../core/sources.js';
import type { Target } from '../core/sources.js';
import ts from '../core/typescript.cjs';
import { quote } from '../../input-error.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import type { Catalogue } from './catalogue.js';
import { inspect } from './inspect.js';
import type { Checked } from './inspect.js';

/** An application may lie where Levee is not installed. */
export const API_FILE = join(PACKAGE_ROOT, 'src', 'api', 'contract.ts');
const ENTRY_FILE = join(PACKAGE_ROOT, 'levee-entry.ts');
const HOST_GLOBALS_FILE = join(PACKAGE_ROOT, 'firmware', 'app', 'types', 'globals.d.ts');
/** The firmware declares these for itself, and an application gets the library's or none. */
const FIRMWARE_ONLY = /^(console|setTimeout|setInterval|clearTimeout|lastIndex|floorDivide|NRF)$/;
/** A package with no types is taken as it is. */
const UNTYPED_MODULE = 7016;
/** TypeScript's faults for a global that is declared twice, or twice with different types. */
const REDECLARED = [2300, 2403, 2451];
/** The library declares these, and an application may do so too. */
const HOST_GLOBALS = /^(console|(set|clear)(Timeout|Interval))$/;

const OPTIONS: ts.CompilerOptions = {
  ...COMPILER_OPTIONS,
  lib: ['lib.es2023.d.ts'],
  paths: { 'levee-mesh': [API_FILE] },
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  noEmit: true,
};

/** The standard library is most of the work, and the same for each application that this process checks. */
const standardFiles = new Map<string, ts.SourceFile | undefined>();

function isFault({ code, file, start = 0, length = 0 }: ts.Diagnostic): boolean {
  const isRedeclared = REDECLARED.includes(code) && HOST_GLOBALS.test(file?.text.slice(start, start + length) ?? '');
  return code !== UNTYPED_MODULE && !isRedeclared;
}

function declaredName(statement: ts.Statement): string {
  const named = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return (named as { name?: ts.Identifier }).name?.text ?? '';
}

/** Levee's options, with those of the nearest tsconfig.json that esbuild follows too. */
function optionsFor(path: string): ts.CompilerOptions {
  const file = ts.findConfigFile(dirname(path), (name: string): boolean => ts.sys.fileExists(name));
  const host = {
    ...ts.sys,
    readDirectory: (): string[] => [],
    onUnRecoverableConfigFileDiagnostic: (): void => undefined,
  };
  const own = (file === undefined ? undefined : ts.getParsedCommandLineOfConfigFile(file, {}, host)?.options) ?? {};
  const { paths, pathsBasePath, baseUrl, experimentalDecorators } = own;
  return { ...OPTIONS, pathsBasePath, baseUrl, experimentalDecorators, paths: { ...paths, ...OPTIONS.paths } };
}

function createProgram(path: string, target: Target): ts.Program {
  const boardFiles = declarationFiles(target);
  const host = ts.createCompilerHost(OPTIONS);
  // Comments are most of the standard library's text.
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const readFile = host.readFile.bind(host);
  host.readFile = (name: string): string | undefined => {
    if (join(name) === ENTRY_FILE)
      return `import app from ${JSON.stringify(path)}; export const checked: import('levee-mesh').App = app;`;
    if (join(name) !== boardFiles[0]) return readFile(name);
    const { statements } = ts.createSourceFile(name, readFileSync(name, 'utf8'), ts.ScriptTarget.Latest, true);
    const kept = statements.filter((one: ts.Statement): boolean => !FIRMWARE_ONLY.test(declaredName(one)));
    return kept.map((one: ts.Statement): string => one.getText()).join('\n');
  };
  const getSourceFile = host.getSourceFile.bind(host);
  host.getSourceFile = (
    name: string,
    version: ts.ScriptTarget | ts.CreateSourceFileOptions,
  ): ts.SourceFile | undefined => {
    if (!join(name).startsWith(join(host.getDefaultLibLocation!()))) return getSourceFile(name, version);
    if (!standardFiles.has(name)) standardFiles.set(name, getSourceFile(name, version));
    return standardFiles.get(name);
  };
  return ts.createProgram([ENTRY_FILE, HOST_GLOBALS_FILE, ...boardFiles], optionsFor(path), host);
}

/** Throws a `BundleError` that names each fault's file and line. */
export function checkApp(path: string, target: Target, catalogue: Catalogue): Checked {
  const program = createProgram(path, target);
  const files = program
    .getSourceFiles()
    .filter(
      (file: ts.SourceFile): boolean =>
        !file.isDeclarationFile &&
        !program.isSourceFileFromExternalLibrary(file) &&
        ![ENTRY_FILE, API_FILE].includes(join(file.fileName)),
    );
  const faultsIn = (file: ts.SourceFile): ts.Diagnostic[] => {
    const unread = program.getSyntacticDiagnostics(file);
    return unread.length > 0 ? [...unread] : program.getSemanticDiagnostics(file).filter(isFault);
  };
  failOnErrors(files.flatMap(faultsIn));
  if (faultsIn(program.getSourceFile(ENTRY_FILE)!).length > 0)
    throw new BundleError(
      `the default export of ${quote(relative('.', path))} is not an App. Write: export default (mesh: Mesh) => { ... }`,
    );
  return inspect(program, files, target, catalogue);
}
