/**
 * Follows each object from its `new` through variables, parameters, fields and results, in the code that can run.
 * An object can be erased if it is made once, and every use of it can mean no other object.
 */
import { START, isType, nameOf, namesIn } from '../program.js';
import type { Program } from '../program.js';
import { bare, contains, isNegation, isOperation, isPlainFunction, targetOf } from '../syntax.js';
import ts from '../typescript.cjs';
import { Instance, lineageOf } from './instance.js';
import type { Site } from './instance.js';

const { SyntaxKind } = ts;

/** `null` is any value that is not followed. `undefined` is left out, since it has no members to confuse. */
type Values = ReadonlySet<Instance | null>;
const NOTHING: Values = new Set();
const OTHER: Values = new Set([null]);

/** Where code stands: in which function, and whether inside a loop or a closure there. */
interface Place {
  readonly owner: string;
  readonly repeated: boolean;
  readonly inClosure: boolean;
}

/** A class that makes itself would be copied for ever. */
const MOST_COPIES = 16;
const MADE_AGAIN = 'may be made more than once here';
const ESCAPES = 'is stored or passed where the build cannot follow it, such as an array or an ordinary object';

function isRecord(node: ts.Node): node is ts.ObjectLiteralExpression {
  const isField = (one: ts.Node): boolean => ts.isPropertyAssignment(one) && ts.isIdentifier(one.name);
  return ts.isObjectLiteralExpression(node) && node.properties.length > 0 && node.properties.every(isField);
}

export interface Obstacle {
  readonly reason: string;
  readonly at: ts.Node;
}

export class Flow {
  readonly instances = new Map<ts.Node, Instance>();
  /** The object whose member each property access names. */
  readonly receivers = new Map<ts.Node, Instance>();
  readonly obstacles = new Map<Instance, Obstacle>();
  /** Functions and ordinary classes that can run. */
  private readonly reached = new Map<string, ts.Node>();
  private readonly classes = new Map<string, ts.ClassDeclaration>();
  private readonly held = new Map<string, Set<Instance | null>>();
  private readonly callers = new Map<string, Map<ts.Node, Place>>();
  private readonly madeAt = new Map<Instance, Place>();
  private grew = true;

  /** `kept` holds the sites, as written, whose objects are to stay objects. */
  constructor(
    private readonly program: Program,
    private readonly kept: ReadonlySet<ts.Node>,
  ) {
    for (const one of program.start.filter(ts.isClassDeclaration)) this.classes.set(one.name?.text ?? '', one);
    while (this.grew) this.followAll();
    for (const [instance, place] of this.madeAt)
      if (!this.runsOnce(place)) this.obstruct(new Set([instance]), MADE_AGAIN, instance.site);
  }

  private followAll(): void {
    this.grew = false;
    const start: Place = { owner: START, repeated: false, inClosure: false };
    for (const statement of this.program.start) {
      const isInert = ts.isClassDeclaration(statement) && lineageOf(statement.name ?? statement, this.classes);
      if (!isInert) this.follow(statement, start);
    }
    for (const name of this.program.exported.keys()) {
      const node = ts.factory.createIdentifier(name);
      this.obstruct(this.follow(node, start), 'is exported by the entry file', node);
    }
    for (const [owner, code] of this.reached) {
      const place = { ...start, owner };
      if (!ts.isFunctionDeclaration(code)) this.followChildren(code, { ...place, repeated: true, inClosure: true });
      else if (code.body !== undefined && isPlainFunction(code)) this.follow(code.body, place);
      else this.follow(code, place);
    }
  }

  private runsOnce({ owner, repeated }: Place): boolean {
    const callers = [...(this.callers.get(owner)?.values() ?? [])];
    return !repeated && (owner === START || (callers.length === 1 && this.runsOnce(callers[0])));
  }

  private read(name: string): Values {
    return this.held.get(name) ?? NOTHING;
  }

  private write(name: string, values: Values): void {
    const all = new Set([...this.read(name), ...values]);
    this.grew ||= all.size > this.read(name).size;
    this.held.set(name, all);
  }

  private obstruct(values: Values, reason: string, at: ts.Node): void {
    for (const value of values)
      if (value !== null && !this.obstacles.has(value)) this.obstacles.set(value, { reason, at });
  }

  private followChildren(node: ts.Node, place: Place): Values {
    node.forEachChild((child: ts.Node): void => this.obstruct(this.follow(child, place), ESCAPES, node));
    return OTHER;
  }

  private follow(wrapped: ts.Node, place: Place): Values {
    const node = bare(wrapped);
    const follow = (child: ts.Node | undefined): Values => (child === undefined ? NOTHING : this.follow(child, place));
    if (isType(node)) return NOTHING;
    if (ts.isIdentifier(node)) return this.followName(node, place);
    if (ts.isPropertyAccessExpression(node)) return this.followMember(node, undefined, place);
    if (ts.isCallExpression(node)) return this.followCall(node, place);
    if (ts.isNewExpression(node) || isRecord(node)) return this.followCreation(node, place);
    if (ts.isBinaryExpression(node)) return this.followOperation(node, place);
    if (ts.isConditionalExpression(node)) {
      follow(node.condition);
      return new Set([...follow(node.whenTrue), ...follow(node.whenFalse)]);
    }
    if (ts.isExpressionStatement(node) || ts.isIfStatement(node) || isNegation(node)) {
      node.forEachChild((child: ts.Node): void => void follow(child));
      return OTHER;
    }
    if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name) && node.initializer !== undefined) {
      this.write(node.name.text, follow(node.initializer));
      return OTHER;
    }
    if (ts.isVariableStatement(node) && node.declarationList.declarations[0].initializer === undefined) return OTHER;
    if (ts.isReturnStatement(node) && !place.inClosure) {
      this.write(`${place.owner}()`, follow(node.expression));
      return OTHER;
    }
    if (ts.isVariableDeclaration(node) || ts.isParameter(node))
      for (const name of namesIn(node.name)) this.write(name, OTHER);
    if (ts.isFunctionLike(node)) return this.followChildren(node, { ...place, repeated: true, inClosure: true });
    return this.followChildren(node, ts.isIterationStatement(node, false) ? { ...place, repeated: true } : place);
  }

  private followName(node: ts.Identifier, place: Place): Values {
    const name = node.text;
    const code = this.program.functions.get(name) ?? this.classes.get(name);
    if (code === undefined)
      return name === 'undefined' ? NOTHING : nameOf(node) === undefined ? OTHER : this.read(name);
    // As a value, it may be called by anyone with anything.
    this.reach(name, code, code, { ...place, repeated: true });
    if (ts.isFunctionDeclaration(code)) for (const one of code.parameters) this.write(nameOf(one.name) ?? '', OTHER);
    this.obstruct(this.read(`${name}()`), 'is returned to a caller that the build cannot see', code);
    return OTHER;
  }

  private reach(name: string, code: ts.Node, from: ts.Node, place: Place): void {
    this.grew ||= !this.reached.has(name);
    this.reached.set(name, code);
    this.callers.set(name, (this.callers.get(name) ?? new Map<ts.Node, Place>()).set(from, place));
  }

  private enter(name: string, from: ts.CallExpression | ts.NewExpression, place: Place): Values {
    const callee = this.program.functions.get(name);
    const passed = from.arguments ?? [];
    if (callee === undefined || !isPlainFunction(callee) || passed.some(ts.isSpreadElement)) {
      this.followName(ts.factory.createIdentifier(name), place);
      for (const one of passed) this.obstruct(this.follow(one, place), ESCAPES, from);
      return OTHER;
    }
    this.reach(name, callee, from, place);
    for (const [i, one] of passed.entries())
      this.write(nameOf(callee.parameters.at(i)?.name) ?? '', this.follow(one, place));
    return this.read(`${name}()`);
  }

  private followCall(node: ts.CallExpression, place: Place): Values {
    const callee = bare(node.expression);
    if (ts.isIdentifier(callee)) return this.enter(callee.text, node, place);
    return ts.isPropertyAccessExpression(callee)
      ? this.followMember(callee, node, place)
      : this.followChildren(node, place);
  }

  private followMember(node: ts.PropertyAccessExpression, call: ts.CallExpression | undefined, place: Place): Values {
    const owners = this.follow(node.expression, place);
    const labels = [...owners].map((one: Instance | null): string => one?.label ?? 'some other value');
    if (owners.size > 1) this.obstruct(owners, `cannot be told apart from another object (${labels.join(', ')})`, node);
    if (ts.isOptionalChain(node)) this.obstruct(owners, 'is used with ?. in place of a test against undefined', node);
    const results = new Set<Instance | null>();
    for (const owner of owners) {
      const method = owner?.method(node.name.text);
      if (owner !== null) this.receivers.set(node, owner);
      if (call ? owner?.lineage.length === 0 : method !== undefined)
        this.obstruct(owners, 'has a method used as a value', node);
      let values = owner === null ? OTHER : NOTHING;
      if (call !== undefined) values = this.enter(method ?? 'unknown', call, place);
      else if (owner !== null) values = this.read(owner.field(node.name.text));
      for (const value of values) results.add(value);
    }
    if (owners.size === 0) for (const one of call?.arguments ?? []) this.follow(one, place);
    return results;
  }

  private followCreation(site: Site, place: Place): Values {
    const written = ts.getOriginalNode(site);
    const lineage = ts.isNewExpression(site) ? lineageOf(site.expression, this.classes) : [];
    if (lineage === undefined || this.kept.has(written)) return this.followChildren(site, place);
    const instance = this.instances.get(site) ?? new Instance(this.program, site, lineage);
    const values = new Set([instance]);
    this.instances.set(site, instance);
    this.madeAt.set(instance, place);
    this.write(instance.self, values);
    if (
      [...this.instances.keys()].filter((one: ts.Node): boolean => ts.getOriginalNode(one) === written).length >
      MOST_COPIES
    )
      this.obstruct(values, MADE_AGAIN, site);
    else if (ts.isNewExpression(site)) this.enter(instance.initialiser(), site, place);
    else
      for (const { name, initializer } of site.properties.filter(ts.isPropertyAssignment))
        this.write(instance.field((name as ts.Identifier).text), this.follow(initializer, place));
    return values;
  }

  private followOperation(node: ts.BinaryExpression, place: Place): Values {
    const target = targetOf(node);
    const chooses = isOperation(
      node,
      SyntaxKind.AmpersandAmpersandToken,
      SyntaxKind.BarBarToken,
      SyntaxKind.QuestionQuestionToken,
    );
    const compares = isOperation(node, SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.ExclamationEqualsEqualsToken);
    if (target === undefined && !chooses && !compares) return this.followChildren(node, place);
    const left = this.follow(node.left, place);
    const right = this.follow(node.right, place);
    if (target !== undefined) this.followStore(target, right, place);
    return compares ? OTHER : new Set([...left, ...right]);
  }

  private followStore(target: ts.Expression, values: Values, place: Place): void {
    if (ts.isIdentifier(target) && nameOf(target) !== undefined) return this.write(target.text, values);
    if (ts.isArrayLiteralExpression(target) || ts.isObjectLiteralExpression(target))
      for (const name of namesIn(target)) this.write(name, OTHER);
    if (!ts.isPropertyAccessExpression(target)) return this.obstruct(values, ESCAPES, target);
    const owners = this.follow(target.expression, place);
    if (contains(target, ts.isCallOrNewExpression)) this.obstruct(owners, 'is assigned to through a call', target);
    for (const owner of owners) {
      if (owner === null) this.obstruct(values, ESCAPES, target);
      else this.write(owner.field(target.name.text), values);
    }
  }
}
