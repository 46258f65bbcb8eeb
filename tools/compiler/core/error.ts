import { relative } from 'node:path';
import { InputError } from '../../input-error.js';
import ts from './typescript.cjs';

/** A fault in the program being bundled. */
export class BundleError extends InputError {}

/** Where the author wrote `node`, however often it has been rewritten since. */
export function placeOf(node: ts.Node): string {
  const written = ts.getOriginalNode(node);
  const file = written.getSourceFile();
  return `${relative('.', file.fileName)}:${file.getLineAndCharacterOfPosition(written.getStart()).line + 1}`;
}

export function failOnErrors(diagnostics: readonly ts.Diagnostic[]): void {
  const errors = diagnostics.filter(({ category }: ts.Diagnostic): boolean => category === ts.DiagnosticCategory.Error);
  if (errors.length === 0) return;
  const host: ts.FormatDiagnosticsHost = {
    getCanonicalFileName: (name: string): string => name,
    getCurrentDirectory: (): string => process.cwd(),
    getNewLine: (): string => '\n',
  };
  throw new BundleError(ts.formatDiagnostics(errors, host).trimEnd());
}
