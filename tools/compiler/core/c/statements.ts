/** Prints one function's body, and gives back the room of its strings as soon as nothing can refer to them. */
import { localsOf, nameOf, namesIn } from '../program.js';
import { bare, contains, isOperation, jumpsAway, statementsOf, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import type { Shape } from './boundary.js';
import { Expressions } from './expressions.js';
import { operand } from './operators.js';
import { refuse, within } from './refusal.js';
import { isColumn } from './shapes.js';
import { nothingOf, typeOf } from './spelling.js';
import type { Unit } from './unit.js';

const { factory, SyntaxKind } = ts;

function indent(lines: readonly string[]): string[] {
  return lines.map((line: string): string => `  ${line}`);
}

export class Body {
  readonly expressions: Expressions;
  /** The variable that holds `textUsed` as the function found it, if it has to be set back. */
  private mark: string | undefined;

  constructor(
    private readonly unit: Unit,
    private readonly result: Shape,
  ) {
    this.expressions = new Expressions(unit);
  }

  /** `locals` are variables to declare beside those that the statements do. */
  print(statements: readonly ts.Statement[], locals: readonly string[] = []): string[] {
    const head = locals.map((name: string): string => `${this.declaration(name, undefined)};`);
    const discards = this.result !== 'text' && !isColumn(this.result);
    if (discards && statements.some((one: ts.Statement): boolean => this.leavesText(one))) {
      this.mark = this.expressions.names.fresh('textBefore');
      head.push(`const int32_t ${this.mark} = textUsed;`);
    }
    const lines = this.all(statements);
    if (this.mark !== undefined && !jumpsAway(statements)) lines.push(`textUsed = ${this.mark};`);
    return indent([...this.expressions.temporaries, ...head, ...lines]);
  }

  /** Whether strings that `code` has made are left when it is done, though its parts discard what they can. */
  private leavesText(code: ts.Node): boolean {
    if (ts.isExpressionStatement(code) && this.keepsNoText(code)) return false;
    if (ts.isExpression(code)) return this.unit.effects.leavesText(code);
    return code.forEachChild((child: ts.Node): boolean => this.leavesText(child)) === true;
  }

  /** Whether no variable outside `code` can be left referring to a string that it made. A global takes a copy. */
  private keepsNoText(code: ts.Node): boolean {
    const { program, shapes, effects } = this.unit;
    const inner = localsOf(code);
    const refers = (name: string): boolean => {
      const shape = shapes.ofHolder(name);
      return shape === 'text' || isColumn(shape);
    };
    return !contains(code, (node: ts.Node): boolean => {
      const name = nameOf(targetOf(node));
      if (name === undefined || inner.includes(name) || program.globals.has(name) || !refers(name)) return false;
      const { right } = node as ts.BinaryExpression;
      return (
        effects.leavesText(right) || namesIn(right).some((one: string): boolean => inner.includes(one) && refers(one))
      );
    });
  }

  private declaration(name: string, value: ts.Expression | undefined): string {
    const { expressions } = this;
    const held = this.unit.shapes.ofHolder(name);
    const shape = held === 'void' ? 'int' : held;
    const code = value === undefined ? { text: nothingOf(shape) } : expressions.value(value, shape);
    return `${typeOf(shape)} ${expressions.set(name, code).text}`;
  }

  private declarations({ declarations }: ts.VariableDeclarationList): string {
    const all = declarations.map(({ name, initializer }: ts.VariableDeclaration): string =>
      this.declaration(nameOf(name) ?? refuse('a declaration takes only plain variables'), initializer),
    );
    const type = `${all[0].split(' ')[0]} `;
    if (!all.every((one: string): boolean => one.startsWith(type))) refuse('these variables are of different kinds');
    return type + all.map((one: string): string => one.slice(type.length)).join(', ');
  }

  private block(head: string, lines: readonly string[]): string[] {
    return lines.length === 1 && !/^(if|for|while|\{)/.test(lines[0]) && !/^\w+ \w+ = /.test(lines[0])
      ? [`${head} ${lines[0]}`]
      : [`${head} {`, ...indent(lines), '}'];
  }

  private all(statements: readonly ts.Statement[]): string[] {
    return statements.flatMap((one: ts.Statement): string[] => this.statement(one));
  }

  private inside(statement: ts.Statement | undefined): string[] {
    return this.all(statementsOf(statement));
  }

  private statement(node: ts.Statement): string[] {
    return within(node, (): string[] => {
      if (ts.isExpressionStatement(node)) return this.effect(node);
      if (ts.isVariableStatement(node)) return [`${this.declarations(node.declarationList)};`];
      if (ts.isIfStatement(node)) return this.branch(node);
      if (ts.isReturnStatement(node)) return this.leave(node);
      if (ts.isForStatement(node) || ts.isWhileStatement(node)) return this.loop(node);
      if (ts.isBlock(node)) return ['{', ...indent(this.inside(node)), '}'];
      if (ts.isEmptyStatement(node)) return [];
      if (ts.isBreakOrContinueStatement(node) && node.label === undefined)
        return [ts.isBreakStatement(node) ? 'break;' : 'continue;'];
      return refuse(
        ts.isClassDeclaration(node)
          ? 'an object of this class is made more than once, or is kept where the build cannot follow it'
          : 'the only statements are if, for, while, break, continue and return',
      );
    });
  }

  private effect(statement: ts.ExpressionStatement): string[] {
    const node = bare(statement.expression);
    const asStatement = (part: ts.Expression): ts.Statement => factory.createExpressionStatement(part);
    if (isOperation(node, SyntaxKind.CommaToken)) return this.all([node.left, node.right].map(asStatement));
    if (ts.isConditionalExpression(node))
      return this.branch(
        factory.createIfStatement(node.condition, asStatement(node.whenTrue), asStatement(node.whenFalse)),
      );
    if (ts.isIdentifier(node)) return [];
    const line = `${this.expressions.effect(node).text};`;
    const discards = this.unit.effects.leavesText(node) && this.keepsNoText(statement);
    if (!discards) return [line];
    const mark = this.expressions.temporary('int');
    return [`${mark} = textUsed;`, line, `textUsed = ${mark};`];
  }

  private branch({ expression, thenStatement, elseStatement }: ts.IfStatement): string[] {
    const head = `if (${this.expressions.test(expression).text})`;
    const [yes, no] = [this.inside(thenStatement), this.inside(elseStatement)];
    if (no.length === 0) return this.block(head, yes);
    const others = statementsOf(elseStatement);
    if (others.length === 1 && ts.isIfStatement(others[0]))
      return [`${head} {`, ...indent(yes), `} else ${no[0]}`, ...no.slice(1)];
    return [`${head} {`, ...indent(yes), '} else {', ...indent(no), '}'];
  }

  private leave({ expression }: ts.ReturnStatement): string[] {
    const discard = this.mark === undefined ? [] : [`textUsed = ${this.mark};`];
    if (this.result === 'void') {
      const first = expression === undefined ? [] : this.statement(factory.createExpressionStatement(expression));
      return [...first, ...discard, 'return;'];
    }
    const value =
      expression === undefined ? { text: nothingOf(this.result) } : this.expressions.value(expression, this.result);
    if (this.mark === undefined || /^-?\w+$/.test(value.text)) return [...discard, `return ${value.text};`];
    const held = this.expressions.temporary(this.result);
    return [`${held} = ${value.operator === ',' ? operand(value) : value.text};`, ...discard, `return ${held};`];
  }

  private loop(node: ts.ForStatement | ts.WhileStatement): string[] {
    const head = ts.isForStatement(node)
      ? this.forHead(node)
      : `while (${this.expressions.test(node.expression).text})`;
    const lines = this.inside(node.statement);
    const headMakesText = node.forEachChild(
      (part: ts.Node): boolean => part !== node.statement && this.leavesText(part),
    );
    if (headMakesText === true || !this.leavesText(node.statement) || !this.keepsNoText(node.statement))
      return this.block(head, lines);
    const mark = this.expressions.temporary('int');
    return [`${mark} = textUsed;`, ...this.block(head, [`textUsed = ${mark};`, ...lines])];
  }

  private forHead({ initializer, condition, incrementor }: ts.ForStatement): string {
    const { expressions } = this;
    const first =
      initializer !== undefined && ts.isVariableDeclarationList(initializer)
        ? this.declarations(initializer)
        : initializer && expressions.effect(initializer).text;
    const counter = nameOf(incrementor && targetOf(incrementor)) ?? '';
    // A counter that is below a limit cannot overflow.
    const step =
      this.unit.bounds.limitOfCounter(counter) === undefined
        ? incrementor && expressions.effect(incrementor).text
        : `${expressions.names.of(counter)}++`;
    return `for (${first ?? ''}; ${condition === undefined ? '' : expressions.test(condition).text}; ${step ?? ''})`;
  }
}
