/** Keeps the types by which typescript-to-lua chooses an operator, such as `#` for `length` or `..` for `+`. */
import { changeCode, nameOf } from './program.js';
import type { Program } from './program.js';
import { isOperation, mapChildren, rewrite } from './syntax.js';
import ts from './typescript.cjs';

const { factory, SyntaxKind } = ts;

function isStringOrArray(type: ts.TypeNode): boolean {
  if (ts.isTypeOperatorNode(type)) return isStringOrArray(type.type);
  return type.kind === SyntaxKind.StringKeyword || ts.isArrayTypeNode(type);
}

function declaredIn(code: ts.Node, found: Map<string, ts.TypeNode> = new Map()): Map<string, ts.TypeNode> {
  if ((ts.isParameter(code) || ts.isVariableDeclaration(code)) && code.type !== undefined && isStringOrArray(code.type))
    found.set(nameOf(code.name) ?? '', code.type);
  code.forEachChild((child: ts.Node): void => void declaredIn(child, found));
  return found;
}

function goesByType(parent: ts.Node, child: ts.Node): boolean {
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent)) return child === parent.expression;
  return isOperation(parent, SyntaxKind.PlusToken);
}

/** Asserts the type at each such use, since the optimiser may put a value of a looser type in the variable's place. */
export function assertTypes(program: Program): void {
  changeCode(program, (code: ts.Node): ts.Node => {
    const types = declaredIn(code);
    if (types.size === 0) return code;
    return rewrite(code, (parent: ts.Node): ts.Node =>
      mapChildren(parent, (child: ts.Node): ts.Node => {
        const type = ts.isIdentifier(child) && goesByType(parent, child) ? types.get(child.text) : undefined;
        return type === undefined ? child : factory.createAsExpression(child as ts.Identifier, type);
      }),
    );
  });
}
