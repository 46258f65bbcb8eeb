/** Turns each object that exists once into top-level variables and functions. */
import { literal } from '../constants.js';
import { BundleError, placeOf } from '../error.js';
import { birthMark } from '../optimise/births.js';
import { changeCode } from '../program.js';
import type { Program } from '../program.js';
import { isWrittenIn } from '../sources.js';
import { assign, call, contains, mapChildren } from '../syntax.js';
import ts from '../typescript.cjs';
import { Flow } from './flow.js';
import type { Obstacle } from './flow.js';
import type { Instance } from './instance.js';

const { factory } = ts;

/** The budgets count on these being erased. Any other class may stay a class. */
function isPart({ lineage }: Instance): boolean {
  return lineage.some((declaration: ts.ClassDeclaration): boolean => isWrittenIn('src', declaration));
}

function complaint(instance: Instance, { reason, at }: Obstacle): BundleError {
  const place = placeOf(ts.getOriginalNode(at).pos < 0 ? instance.site : at);
  return new BundleError(
    `${place}: the part ${instance.label} ${reason}. Make each part once, and let each variable, parameter or field hold one part.`,
  );
}

/** An object that has to stay may hold others, which then have to stay too. */
function settle(program: Program): Flow {
  const kept = new Set<ts.Node>();
  for (;;) {
    const flow = new Flow(program, kept);
    if (flow.obstacles.size === 0) return flow;
    for (const [instance, obstacle] of flow.obstacles) {
      if (isPart(instance)) throw complaint(instance, obstacle);
      kept.add(ts.getOriginalNode(instance.site));
    }
  }
}

function creation(site: ts.Node, instance: Instance): ts.Expression {
  const steps: ts.Expression[] = ts.isNewExpression(site)
    ? [call(instance.initialiser(), site.arguments ?? [])]
    : (site as ts.ObjectLiteralExpression).properties
        .filter(ts.isPropertyAssignment)
        .map(({ name, initializer }: ts.PropertyAssignment): ts.Expression =>
          factory.createAssignment(factory.createIdentifier(instance.field((name as ts.Identifier).text)), initializer),
        );
  // Other objects may be read by a listener before their last field is set.
  if (isPart(instance) || isWrittenIn('src', instance.site)) steps.unshift(birthMark(instance.self));
  return [...steps, factory.createIdentifier(instance.self)].reduce(factory.createComma.bind(factory));
}

function member({ expression, name }: ts.PropertyAccessExpression, owner: Instance): ts.Expression {
  const global = factory.createIdentifier(owner.method(name.text) ?? owner.field(name.text));
  return contains(expression, ts.isCallOrNewExpression) ? factory.createComma(expression, global) : global;
}

/** What is left of an object is a number, which lets a test against `undefined` work until it is folded. */
export function eraseParts(program: Program): void {
  const { instances, receivers } = settle(program);
  const erase = (before: ts.Node): ts.Node => {
    const node = mapChildren(before, erase);
    const made = instances.get(before);
    if (made !== undefined) return creation(node, made);
    const owner = receivers.get(before);
    return owner === undefined ? node : member(node as ts.PropertyAccessExpression, owner);
  };
  changeCode(program, erase);
  for (const [i, { self }] of [...instances.values()].entries()) {
    program.globals.set(self, undefined);
    program.start.unshift(assign(self, literal(i + 1)));
  }
}
