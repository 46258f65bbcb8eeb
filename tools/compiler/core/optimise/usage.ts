/** Who reads, writes and calls each name, and what follows from that about an expression. */
import { constantOf } from '../constants.js';
import { START, nameOf } from '../program.js';
import type { Program } from '../program.js';
import { bare, contains, isPlainFunction, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { EFFECTS, surveyFunction, surveyStartStatement, usesIn } from './survey.js';
import type { Survey, Uses } from './survey.js';

export class Usage {
  /** Functions, or `START`, that hold other functions, which may change their locals at any time. */
  readonly withClosures = new Set<string>();
  private readonly uses = new Map<string, Uses>();
  private readonly writtenLater = new Set<string>();
  private readonly pure = new Set<string>();

  constructor(readonly program: Program) {
    for (const name of program.exported.keys()) this.of(name).reads++;
    for (const statement of program.start) this.add(surveyStartStatement(statement), START);
    const mayBePure = new Map<string, readonly string[]>();
    for (const [name, code] of program.functions) {
      const survey = surveyFunction(code);
      this.add(survey, name);
      const writesGlobal = survey.assigned.some((one: string): boolean => program.globals.has(one));
      if (isPlainFunction(code) && !survey.hasOwnEffect && !writesGlobal) mayBePure.set(name, survey.callees);
    }
    for (let known = -1; known < this.pure.size;) {
      known = this.pure.size;
      for (const [name, callees] of mayBePure)
        if (callees.every((one: string): boolean => this.pure.has(one))) this.pure.add(name);
    }
  }

  of(name: string): Uses {
    return usesIn(this.uses, name);
  }

  /** The declaration of `name`, if it is a function whose every caller is known. */
  closedFunction(name: string): ts.FunctionDeclaration | undefined {
    const declaration = this.program.functions.get(name);
    const { reads, calls } = this.of(name);
    return declaration !== undefined && reads === calls.length && isPlainFunction(declaration)
      ? declaration
      : undefined;
  }

  isPure(expression: ts.Node): boolean {
    return !contains(expression, (node: ts.Node): boolean =>
      ts.isCallExpression(node)
        ? !this.pure.has(nameOf(node.expression) ?? '')
        : targetOf(node) !== undefined || EFFECTS.has(node.kind),
    );
  }

  /** Whether `name` has one value for as long as any function that can see it runs. */
  isFixed(name: string): boolean {
    return this.of(name).writes <= 1 && !(this.program.globals.has(name) && this.writtenLater.has(name));
  }

  /** Whether no call made by `owner` can change the value of `expression`. */
  isStable(expression: ts.Expression, owner: string): boolean {
    const node = bare(expression);
    const name = nameOf(node);
    if (name !== undefined)
      return this.isFixed(name) || !(this.program.globals.has(name) || this.withClosures.has(owner));
    if (targetOf(node) !== undefined) return false;
    if (ts.isBinaryExpression(node)) return this.isStable(node.left, owner) && this.isStable(node.right, owner);
    return ts.isPrefixUnaryExpression(node) ? this.isStable(node.operand, owner) : constantOf(node) !== undefined;
  }

  private add(survey: Survey, owner: string): void {
    if (survey.hasClosure) this.withClosures.add(owner);
    for (const name of survey.writtenLater) this.writtenLater.add(name);
    survey.uses.forEach(({ reads, writes, calls }: Uses, name: string): void => {
      const total = this.of(name);
      total.reads += reads;
      total.writes += writes;
      for (const call of calls) total.calls.push(call);
    });
  }
}
