/** Small tools for TypeScript's syntax trees. */
import ts from './typescript.cjs';

const { factory, SyntaxKind } = ts;

export type Rewritten = ts.Node | readonly ts.Node[] | undefined;

export function mapChildren<T extends ts.Node>(node: T, change: (child: ts.Node) => Rewritten): T {
  return ts.visitEachChild(node, change, undefined);
}

/** Applies `change` to every node, children first. What does not change keeps its identity. */
export function rewrite<T extends ts.Node>(code: T, change: (node: ts.Node) => Rewritten): T {
  const visit = (node: ts.Node): Rewritten => change(mapChildren(node, visit));
  return visit(code) as T;
}

export function contains(code: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return test(code) || code.forEachChild((child: ts.Node): boolean => contains(child, test)) === true;
}

/** Nodes that print as something, as a measure of the text that an interpreter must read. */
export function sizeOf(code: ts.Node): number {
  if (ts.isTypeNode(code) || (ts.isToken(code) && !ts.isExpression(code))) return 0;
  let size = bare(code) === code ? 1 : 0;
  code.forEachChild((child: ts.Node): void => void (size += sizeOf(child)));
  return size;
}

/** Without the brackets and casts around it. */
export function bare<T extends ts.Node>(node: T): T | ts.Expression {
  const wraps =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node);
  return wraps ? bare(node.expression) : node;
}

export function isOperation(node: ts.Node, ...operators: ts.SyntaxKind[]): node is ts.BinaryExpression & { _: 0 } {
  return ts.isBinaryExpression(node) && operators.includes(node.operatorToken.kind);
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression & { _: 0 } {
  return ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken;
}

/** What `node` assigns to, steps or deletes. */
export function targetOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment ? bare(node.left) : undefined;
  }
  if (ts.isDeleteExpression(node)) return bare(node.expression);
  if (!ts.isPrefixUnaryExpression(node) && !ts.isPostfixUnaryExpression(node)) return undefined;
  const steps = node.operator === SyntaxKind.PlusPlusToken || node.operator === SyntaxKind.MinusMinusToken;
  return steps ? bare(node.operand) : undefined;
}

export function statementsOf(statement: ts.Statement | undefined): readonly ts.Statement[] {
  if (statement === undefined) return [];
  return ts.isBlock(statement) ? statement.statements : [statement];
}

/** Whether control never runs off the end of `statements`. */
export function jumpsAway(statements: readonly ts.Statement[]): boolean {
  const last = statements.at(-1);
  if (last === undefined) return false;
  if (ts.isIfStatement(last))
    return jumpsAway(statementsOf(last.thenStatement)) && jumpsAway(statementsOf(last.elseStatement));
  return ts.isReturnStatement(last) || ts.isBreakOrContinueStatement(last) || ts.isThrowStatement(last);
}

/** Whether a call passes each argument to one parameter, and runs the body there and then. */
export function isPlainFunction({ parameters, asteriskToken, modifiers }: ts.FunctionDeclaration): boolean {
  const isPlain = ({ name, dotDotDotToken, initializer }: ts.ParameterDeclaration): boolean =>
    ts.isIdentifier(name) && name.text !== 'this' && dotDotDotToken === undefined && initializer === undefined;
  return asteriskToken === undefined && (modifiers ?? []).length === 0 && parameters.every(isPlain);
}

export function assign(name: string, value: ts.Expression): ts.Statement {
  return factory.createExpressionStatement(factory.createAssignment(factory.createIdentifier(name), value));
}

export function declare(name: string, type: ts.TypeNode | undefined, value?: ts.Expression): ts.Statement {
  const declaration = factory.createVariableDeclaration(name, undefined, type, value);
  return factory.createVariableStatement(
    undefined,
    factory.createVariableDeclarationList([declaration], ts.NodeFlags.Let),
  );
}

export function declareFunction(
  name: string,
  parameters: readonly string[],
  body: readonly ts.Statement[],
): ts.FunctionDeclaration {
  const declared = parameters.map((one: string): ts.ParameterDeclaration =>
    factory.createParameterDeclaration(undefined, undefined, one),
  );
  return factory.createFunctionDeclaration(
    undefined,
    undefined,
    name,
    undefined,
    declared,
    undefined,
    factory.createBlock(body, true),
  );
}

export function call(name: string, values: readonly ts.Expression[]): ts.CallExpression {
  return factory.createCallExpression(factory.createIdentifier(name), undefined, values);
}

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

export function print(node: ts.Node): string {
  // The nodes come from many files. Given one, the printer would copy literals out of its text by position.
  return printer.printNode(ts.EmitHint.Unspecified, node, undefined as unknown as ts.SourceFile);
}
