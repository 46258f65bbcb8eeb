/** Makes TypeScript count which way each of its conditions goes. */
import ts from 'typescript';

function conditionOf(node: ts.Node) {
  if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) return node.expression;
  if (ts.isConditionalExpression(node) || ts.isForStatement(node)) return node.condition;
  const shortCircuits = [ts.SyntaxKind.AmpersandAmpersandToken, ts.SyntaxKind.BarBarToken];
  return ts.isBinaryExpression(node) && shortCircuits.includes(node.operatorToken.kind) ? node.left : undefined;
}

/** Wraps each condition in `branch(n, ...)`, and names its two ways in `branches`, at n and n + 1. */
export function instrument(name: string, text: string, branches: string[]) {
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest);
  const insertions: [at: number, text: string][] = [];
  const visit = (node: ts.Node) => {
    const condition = conditionOf(node);
    if (condition) {
      const at = condition.getStart(file);
      const place = `${name}:${file.getLineAndCharacterOfPosition(at).line + 1}`;
      const words = condition.getText(file).replace(/\s+/g, ' ');
      insertions.push([at, ` globalThis.branch(${branches.length}, `], [condition.end, ')']);
      branches.push(`${place} false: ${words}`, `${place} true: ${words}`);
    }
    ts.forEachChild(node, visit);
  };
  visit(file);
  insertions.sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, inserted], i) => inserted + text.slice(at, insertions[i + 1]?.[0]));
  return text.slice(0, insertions[0]?.[0]) + pieces.join('');
}
