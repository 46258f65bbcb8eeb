/** Removes the functions, classes and globals that nothing can reach. */
import { mentionsIn, nameOf } from '../program.js';
import type { Program } from '../program.js';
import ts from '../typescript.cjs';

/** The name that `statement` declares, if that is all it does. */
function inertName(statement: ts.Statement): string | undefined {
  if (ts.isEnumDeclaration(statement)) return nameOf(statement.name);
  const runs = (member: ts.ClassElement): boolean =>
    ts.isClassStaticBlockDeclaration(member) || (ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static) !== 0;
  return ts.isClassDeclaration(statement) && !statement.members.some(runs) ? nameOf(statement.name) : undefined;
}

export function prune(program: Program): void {
  const declarations = new Map<string, ts.Node>(program.functions);
  const reached = new Set(program.exported.keys());
  for (const statement of program.start) {
    const name = inertName(statement);
    if (name !== undefined) declarations.set(name, statement);
    else for (const used of mentionsIn(statement)) reached.add(used);
  }
  for (const name of reached) {
    const declaration = declarations.get(name);
    if (declaration !== undefined) for (const used of mentionsIn(declaration)) reached.add(used);
  }
  for (const table of [program.functions, program.globals])
    for (const name of table.keys()) if (!reached.has(name)) table.delete(name);
  program.start = program.start.filter((statement: ts.Statement): boolean => {
    const name = inertName(statement);
    return name === undefined || reached.has(name);
  });
}
