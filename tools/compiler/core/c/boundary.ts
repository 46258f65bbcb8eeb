/** What crosses between the generated C and the code round it: exported functions and constants, and declared functions. */
import { refuse, within } from './refusal.js';
import ts from '../typescript.cjs';

/** What a value is in C. */
export type Shape = 'void' | 'int' | 'bool' | 'text' | 'bytes' | 'shorts' | 'ints';

export interface Parameter {
  readonly name: string;
  readonly shape: Shape;
}

export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly result: Shape;
  readonly comment: string;
}

export interface Boundary {
  readonly exported: ReadonlyMap<string, Signature>;
  /** Functions that the program declares and does not define. */
  readonly outside: ReadonlyMap<string, Signature>;
  /** Exported numbers, and the members of exported enums with the enum's name in front. */
  readonly constants: ReadonlyMap<string, number>;
}

const { TypeFlags } = ts;

/** A column that crosses is one of bytes. */
function shapeOfType(type: ts.Type): Shape {
  if ((type.flags & (TypeFlags.NumberLike | TypeFlags.EnumLike)) !== 0) return 'int';
  if ((type.flags & TypeFlags.BooleanLike) !== 0) return 'bool';
  if ((type.flags & TypeFlags.StringLike) !== 0) return 'text';
  if ((type.flags & TypeFlags.Void) !== 0) return 'void';
  return type.getNumberIndexType() === undefined
    ? refuse('only numbers, booleans, strings and bytes can pass to and from C')
    : 'bytes';
}

/** The first paragraph of a declaration's comment, on one line. */
export function commentOf(node: ts.Node): string {
  const written = ts.getOriginalNode(node);
  const comment = written.pos < 0 ? undefined : ts.getJSDocCommentsAndTags(written).findLast(ts.isJSDoc)?.comment;
  return (ts.getTextOfJSDocComment(comment) ?? '').split('\n\n')[0].replaceAll(/\s+/g, ' ');
}

function signatureOf(checker: ts.TypeChecker, declaration: ts.FunctionDeclaration): Signature {
  return within(declaration, (): Signature => {
    const signature = checker.getSignatureFromDeclaration(declaration) as ts.Signature;
    const parameters = signature.parameters.map((one: ts.Symbol): Parameter => ({
      name: one.name,
      shape: shapeOfType(checker.getTypeOfSymbol(one)),
    }));
    return { parameters, result: shapeOfType(signature.getReturnType()), comment: commentOf(declaration) };
  });
}

export function boundaryOf(sources: ts.Program): Boundary {
  const checker = sources.getTypeChecker();
  const [exported, outside] = [new Map<string, Signature>(), new Map<string, Signature>()];
  const constants = new Map<string, number>();
  for (const file of sources.getSourceFiles())
    for (const one of sources.isSourceFileDefaultLibrary(file) ? [] : file.statements.filter(ts.isFunctionDeclaration))
      if ((ts.getCombinedModifierFlags(one) & ts.ModifierFlags.Ambient) !== 0 && one.name !== undefined)
        outside.set(one.name.text, signatureOf(checker, one));
  const entry = checker.getSymbolAtLocation(sources.getSourceFile(sources.getRootFileNames()[0]) as ts.Node);
  for (const alias of entry === undefined ? [] : checker.getExportsOfModule(entry)) {
    const symbol = (alias.flags & ts.SymbolFlags.Alias) === 0 ? alias : checker.getAliasedSymbol(alias);
    const declaration = symbol.valueDeclaration;
    if (declaration === undefined) continue;
    if (ts.isFunctionDeclaration(declaration)) exported.set(alias.name, signatureOf(checker, declaration));
    else if (ts.isEnumDeclaration(declaration))
      for (const member of declaration.members)
        constants.set(`${alias.name}_${member.name.getText()}`, Number(checker.getConstantValue(member)));
  }
  return { exported, outside, constants };
}
