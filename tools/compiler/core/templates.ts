/** Writes Levee's template strings as sums, which are shorter and quicker than the calls to `concat` that ES5 gets. */
import { constantOf } from './constants.js';
import { isWrittenIn } from './sources.js';
import { bare } from './syntax.js';
import ts from './typescript.cjs';

const { factory } = ts;

function textOf(expression: ts.Expression): string | undefined {
  const [node, known] = [bare(expression), constantOf(expression)];
  return ts.isStringLiteralLike(node) ? node.text : known && String(known.value);
}

/** An application's are left alone, since a sum asks an object for its value and a template for its text. */
export function templateAsSum(node: ts.Node): ts.Node {
  if (!ts.isTemplateExpression(node) || !isWrittenIn('firmware', node)) return node;
  const terms: ts.Expression[] = [];
  let text = node.head.text;
  for (const { expression, literal } of node.templateSpans) {
    const known = textOf(expression);
    if (known === undefined) {
      if (text !== '' || terms.length === 0) terms.push(factory.createStringLiteral(text));
      terms.push(expression);
    }
    text = (known === undefined ? '' : text + known) + literal.text;
  }
  if (text !== '' || terms.length === 0) terms.push(factory.createStringLiteral(text));
  return terms.reduce((sum: ts.Expression, term: ts.Expression): ts.Expression => factory.createAdd(sum, term));
}
