/** Prints one function's expressions, with temporaries where C would not keep JavaScript's order of evaluation. */
import { constantOf, literal } from '../constants.js';
import { nameOf } from '../program.js';
import { bare, contains, isOperation, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import type { Shape } from './boundary.js';
import { ANY, fits } from './bounds.js';
import { builtinIn, isAllocation } from './builtins.js';
import { arithmetic, callOf, infix, operand } from './operators.js';
import type { Code } from './operators.js';
import { storedBy } from './origins.js';
import { refuse, within } from './refusal.js';
import { CHECKED_BUILTINS, COLUMNS } from './runtime.js';
import { COMPARISONS, isColumn } from './shapes.js';
import { Names, nothingOf, numberLiteral, textLiteral, typeOf } from './spelling.js';
import type { Unit } from './unit.js';

const { factory, SyntaxKind } = ts;

function sequence(steps: readonly string[], value: Code): Code {
  return steps.length === 0 ? value : { text: [...steps, value.text].join(', '), operator: ',' };
}

function assignment(target: string, value: Code): Code {
  return { text: `${target} = ${value.operator === ',' ? operand(value) : value.text}`, operator: '=' };
}

function assigns(code: ts.Node): boolean {
  return contains(code, (node: ts.Node): boolean => targetOf(node) !== undefined);
}

function isEmptyText(expression: ts.Expression): boolean {
  const node = bare(expression);
  return ts.isStringLiteralLike(node) && node.text === '';
}

export class Expressions {
  readonly names: Names;
  /** The declarations of the temporaries, for the top of the function. */
  readonly temporaries: string[] = [];
  /** Expressions that have been worked out already, or that stand for a cell that has been found. */
  private readonly ready = new Map<ts.Node, Code>();

  constructor(private readonly unit: Unit) {
    this.names = new Names(unit.names);
  }

  temporary(shape: Shape): string {
    const name = this.names.fresh(`t${this.temporaries.length + 1}`);
    this.temporaries.push(`${typeOf(shape === 'void' ? 'int' : shape)} ${name};`);
    return name;
  }

  /** `wanted` is the shape that `undefined` is to take. */
  value(expression: ts.Expression, wanted: Shape = 'int'): Code {
    const node = bare(expression);
    const known = this.ready.get(node);
    if (known !== undefined) return known;
    return within(expression, (): Code => {
      const constant = constantOf(node)?.value;
      if (typeof constant === 'number') return { text: numberLiteral(constant) };
      if (constantOf(node) !== undefined) return { text: constant === undefined ? nothingOf(wanted) : `${constant}` };
      if (targetOf(node) !== undefined) return this.store(node, true);
      if (ts.isIdentifier(node)) return this.variable(node, false);
      if (ts.isStringLiteralLike(node)) return { text: textLiteral(node.text) };
      if (ts.isTemplateExpression(node)) return this.template(node);
      if (ts.isCallExpression(node)) return this.call(node);
      if (ts.isBinaryExpression(node)) return this.binary(node, wanted);
      if (ts.isPrefixUnaryExpression(node)) return this.unary(node);
      if (ts.isConditionalExpression(node)) return this.choice(node, wanted);
      if (ts.isPropertyAccessExpression(node)) return this.length(node);
      if (ts.isElementAccessExpression(node))
        return this.inOrder([node.expression, node.argumentExpression], (both: Code[]): Code => this.cell(node, both));
      return refuse('the portable subset has no closures, arrays or objects that are made while the program runs');
    });
  }

  /** For an expression whose value is not wanted. */
  effect(expression: ts.Expression): Code {
    const node = bare(expression);
    if (targetOf(node) !== undefined) return within(node, (): Code => this.store(node, false));
    if (isOperation(node, SyntaxKind.CommaToken))
      return sequence([this.effect(node.left).text], this.effect(node.right));
    const isCall = ts.isCallExpression(node) && builtinIn(node) === undefined;
    const code = this.value(node);
    return isCall || this.unit.shapes.of(node) === 'void' ? code : { text: `(void)${operand(code)}` };
  }

  test(expression: ts.Expression): Code {
    const code = this.value(expression);
    const isTest = this.unit.shapes.of(expression) === 'bool';
    return isTest ? code : within(expression, (): never => refuse('only a boolean can be a condition. Compare it'));
  }

  /** Stores a value in a variable. */
  set(name: string, value: Code): Code {
    const { statics } = this.unit;
    const buffer = statics.bufferOf(name);
    if (statics.isConstantColumn(name)) return value;
    return assignment(
      this.names.of(name),
      buffer === undefined ? value : callOf('keepText', [{ text: buffer }, value]),
    );
  }

  private variable(node: ts.Identifier, isInPlace: boolean): Code {
    const { program, statics } = this.unit;
    if (nameOf(node) === undefined) refuse(`C has no ${node.text}`);
    if (program.functions.has(node.text)) refuse('a function is used as a value. Call it where it is needed');
    const text = this.names.of(node.text);
    return { text: isInPlace || statics.bufferOf(node.text) === undefined ? text : `newText(${text})` };
  }

  /** For a string that is looked at before anything can change it, and so needs no copy. */
  private inPlace(expression: ts.Expression): Code {
    return nameOf(expression) === undefined ? this.value(expression) : this.variable(expression as ts.Identifier, true);
  }

  /** Whether no call can change the value of `expression`, and working it out changes nothing. */
  private isSettled(expression: ts.Expression): boolean {
    const { program, statics } = this.unit;
    const isOpen = (node: ts.Node): boolean => {
      const name = nameOf(node) ?? '';
      if (program.globals.has(name)) return !statics.isConstantColumn(name);
      const reads = ts.isCallExpression(node) || ts.isElementAccessExpression(node) || ts.isTemplateExpression(node);
      return reads || targetOf(node) !== undefined;
    };
    return !contains(expression, isOpen);
  }

  /** Gives `use` the operands in such a form that the order in which C works them out cannot matter. */
  private inOrder(
    operands: readonly ts.Expression[],
    use: (codes: Code[]) => Code,
    wanted: readonly Shape[] = [],
  ): Code {
    const { effects, shapes } = this.unit;
    const stepsLocal = operands.some(assigns);
    const isOpen = operands.map((one: ts.Expression): boolean =>
      stepsLocal ? constantOf(one) === undefined : !this.isSettled(one),
    );
    const changes = operands.map((one: ts.Expression): boolean => effects.changes(one));
    // Strings that are made in the order of their use can be joined in place.
    const makesText = operands.map((one: ts.Expression): boolean => effects.leavesText(one));
    const steps: string[] = [];
    const codes = operands.map((one: ts.Expression, i: number): Code => {
      const code = this.value(one, wanted[i]);
      const goesFirst =
        (isOpen[i] && changes.includes(true, i + 1)) ||
        (changes[i] && isOpen.includes(true, i + 1)) ||
        (makesText[i] && makesText.includes(true, i + 1));
      if (!goesFirst) return code;
      const text = this.temporary(shapes.of(one));
      steps.push(assignment(text, code).text);
      return { text };
    });
    return sequence(steps, use(codes));
  }

  private cell({ expression, argumentExpression }: ts.ElementAccessExpression, [column, index]: readonly Code[]): Code {
    const { shapes, bounds, statics } = this.unit;
    const shape = shapes.of(expression);
    if (!isColumn(shape)) refuse('only a column can be indexed');
    return fits(bounds.of(argumentExpression), [0, statics.leastLengthOf(expression) - 1])
      ? { text: `${column.text}.at[${index.operator === ',' ? operand(index) : index.text}]` }
      : callOf(COLUMNS[shape as keyof typeof COLUMNS].macro, [column, index]);
  }

  private length({ expression, name }: ts.PropertyAccessExpression): Code {
    const shape = this.unit.shapes.of(expression);
    if (name.text !== 'length' || !(shape === 'text' || isColumn(shape)))
      refuse(`the property ${name.text} belongs to nothing that exists once. Use a part or a column`);
    return { text: `${operand(this.inPlace(expression))}.length` };
  }

  private store(node: ts.Expression, isWanted: boolean): Code {
    const { shapes, effects } = this.unit;
    const target = targetOf(node) as ts.Expression;
    const stored = storedBy(node, target) ?? refuse('this kind of assignment is not in the portable subset');
    const steps: string[] = [];
    const early = (one: ts.Expression, code: Code): Code => {
      const text = this.temporary(shapes.of(one));
      steps.push(assignment(text, code).text);
      return { text };
    };
    const name = nameOf(target);
    const isElement = ts.isElementAccessExpression(target);
    if (name === undefined && !isElement) refuse('only a variable or a cell of a column can be assigned to');
    const isTangled = effects.changes(target) || effects.changes(stored);
    if (isElement) {
      const hasSteps = assigns(target) || assigns(stored);
      const parts = [target.expression, target.argumentExpression].map((one: ts.Expression): Code => {
        const isFixed = constantOf(one) !== undefined || this.unit.statics.isConstantColumn(nameOf(one) ?? '');
        const goesFirst = isTangled && !isFixed && (hasSteps || !this.isSettled(one));
        return goesFirst ? early(one, this.value(one)) : this.value(one);
      });
      this.ready.set(target, this.cell(target, parts));
    }
    const before = isWanted && ts.isPostfixUnaryExpression(node) ? early(target, this.value(target)) : undefined;
    let value = this.value(stored, shapes.of(target));
    if (assigns(stored) || (isWanted && before === undefined)) value = early(stored, value);
    const done = name === undefined ? assignment(this.value(target).text, value) : this.set(name, value);
    this.ready.delete(target);
    return isWanted ? sequence([...steps, done.text], before ?? value) : sequence(steps, done);
  }

  private binary(node: ts.BinaryExpression, wanted: Shape): Code {
    const { shapes, bounds } = this.unit;
    const { left, right, operatorToken } = node;
    const { kind } = operatorToken;
    if (kind === SyntaxKind.CommaToken) return sequence([this.effect(left).text], this.value(right, wanted));
    if (kind === SyntaxKind.AmpersandAmpersandToken || kind === SyntaxKind.BarBarToken)
      return infix(this.test(left), kind === SyntaxKind.BarBarToken ? '||' : '&&', this.test(right));
    const relation = COMPARISONS.get(kind);
    if (relation === '==' || relation === '!=') return this.equality(node, relation);
    if (shapes.of(left) !== 'int' || shapes.of(right) !== 'int')
      refuse('this operator takes only numbers here. Join strings with a template');
    return this.inOrder([left, right], (both: Code[]): Code =>
      relation === undefined
        ? arithmetic(kind, both, bounds.of(left), bounds.of(right))
        : infix(both[0], relation, both[1]),
    );
  }

  private equality(node: ts.BinaryExpression, relation: string): Code {
    const { shapes, effects, bounds } = this.unit;
    const sides = [node.left, node.right];
    const [a, b] = sides.map((side: ts.Expression): Shape => shapes.of(side));
    const isNumber = (shape: Shape): boolean => shape === 'int' || shape === 'void';
    // The least integer stands for `undefined`.
    const isDistinct = (root: ts.Expression): boolean => shapes.of(root) === 'void' || bounds.of(root)[0] > ANY[0];
    const roots = sides.flatMap((side: ts.Expression): ts.Expression[] => shapes.origins.rootsOf(side));
    const testsUndefined = a === 'void' || b === 'void';
    if (testsUndefined ? ![a, b].every(isNumber) || !roots.every(isDistinct) : a !== b || isColumn(a))
      refuse('only numbers, booleans and strings can be compared, and with undefined only a part or a small number');
    if (a !== 'text') return this.inOrder(sides, ([one, other]: Code[]): Code => infix(one, relation, other));
    const other = sides.find((side: ts.Expression, i: number): boolean => isEmptyText(sides[1 - i]));
    if (other !== undefined) return infix({ text: `${operand(this.inPlace(other))}.length` }, relation, { text: '0' });
    const compare = (both: Code[]): Code => ({ text: (relation === '!=' ? '!' : '') + callOf('sameText', both).text });
    return effects.changes(node)
      ? this.inOrder(sides, compare)
      : compare(sides.map((side: ts.Expression): Code => this.inPlace(side)));
  }

  private unary({ operator, operand: inner }: ts.PrefixUnaryExpression): Code {
    if (operator === SyntaxKind.ExclamationToken) return { text: `!${operand(this.test(inner))}` };
    if (this.unit.shapes.of(inner) !== 'int') refuse('this operator takes only a number here');
    if (operator === SyntaxKind.TildeToken) return { text: `~${operand(this.value(inner))}` };
    const value = operator === SyntaxKind.MinusToken ? factory.createSubtract(literal(0), inner) : inner;
    return this.value(value);
  }

  private choice(node: ts.ConditionalExpression, wanted: Shape): Code {
    const shape = this.unit.shapes.of(node);
    const part = (code: Code): string => (['?', '=', ','].includes(code.operator ?? '') ? operand(code) : code.text);
    const [yes, no] = [node.whenTrue, node.whenFalse].map((one: ts.Expression): string =>
      part(this.value(one, shape === 'void' ? wanted : shape)),
    );
    return { text: `${part(this.test(node.condition))} ? ${yes} : ${no}`, operator: '?' };
  }

  /** Joins from the left, so that each piece is made where the string so far ends, and needs no copying. */
  private template({ head, templateSpans }: ts.TemplateExpression): Code {
    const { shapes } = this.unit;
    const steps: string[] = [];
    let joined: Code = { text: textLiteral(head.text) };
    let held: string | undefined;
    let isOpen = false;
    for (const { expression, literal: after } of templateSpans) {
      const shape = shapes.of(expression);
      if (shape !== 'text' && shape !== 'int') refuse('a template takes only strings and numbers here');
      if (assigns(expression)) refuse('a template may not assign to anything');
      if (isOpen && !this.isSettled(expression)) {
        steps.push(assignment((held ??= this.temporary('text')), joined).text);
        joined = { text: held };
      }
      const piece = this.value(expression);
      joined =
        shape === 'text' && joined.text === textLiteral('')
          ? piece
          : callOf(shape === 'int' ? 'joinNumber' : 'join', [joined, piece]);
      if (after.text !== '') joined = callOf('join', [joined, { text: textLiteral(after.text) }]);
      isOpen = true;
    }
    return sequence(steps, joined);
  }

  private call(node: ts.CallExpression): Code {
    const { program, boundary, shapes, statics } = this.unit;
    const name = ts.isIdentifier(node.expression) ? node.expression.text : '';
    const [builtin, callee, outside] = [builtinIn(node), program.functions.get(name), boundary.outside.get(name)];
    if (isAllocation(node)) {
      const cells = { text: statics.cellsOf(node) };
      const values = [node.arguments[0], node.arguments.at(1) ?? literal(0)];
      return this.inOrder(values, (both: Code[]): Code => callOf(`fill${typeOf(shapes.of(node))}`, [cells, ...both]));
    }
    const { arguments: passed } = node;
    if (callee !== undefined) {
      const wanted = callee.parameters.map((one: ts.ParameterDeclaration): Shape =>
        shapes.ofHolder(nameOf(one.name) ?? ''),
      );
      const values = wanted.map((_: Shape, i: number): ts.Expression => passed.at(i) ?? literal(undefined));
      return this.inOrder(values, (all: Code[]): Code => callOf(this.names.of(name), all), wanted);
    }
    if (builtin === undefined && outside === undefined)
      refuse('only a function of the program, a method of a part or a declared function can be called');
    if (passed.some((one: ts.Expression): boolean => ['shorts', 'ints'].includes(shapes.of(one))))
      refuse('this function takes only columns of bytes');
    if (builtin !== undefined) {
      const line = CHECKED_BUILTINS.includes(builtin) ? ['__LINE__'] : [];
      return this.inOrder(passed, (all: Code[]): Code => callOf(builtin, all, line));
    }
    if (outside?.result !== 'text') return this.inOrder(passed, (all: Code[]): Code => callOf(name, all));
    // The arguments may make strings, and the room must be measured after that.
    const steps = passed.map((one: ts.Expression): [string, string] => {
      const text = this.temporary(shapes.of(one));
      return [text, assignment(text, this.value(one)).text];
    });
    const written = callOf(
      name,
      steps.map(([text]: string[]): Code => ({ text })),
      ['unusedText()'],
    );
    return sequence(
      steps.map(([, step]: string[]): string => step),
      callOf('takeText', [written]),
    );
  }
}
