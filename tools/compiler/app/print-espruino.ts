/** Prints a reduced function as the plain JavaScript that Espruino runs rightly. */
import { marked, Numbering, quoteBytes } from './printer.js';
import { binaryParts, NAME, THROWN } from './program.js';
import type { Constant, Expression, Label, Routine, Statement, Variable } from './program.js';

/** Espruino has no labels. A `break` that leaves several loops notes in this variable which it is to leave last. */
const JUMP = '_';
/** Espruino reads a whole number exactly only while it fits 64 bits. */
const EXACT_PLACES = 18;

/** Espruino adds up a fraction's digits as floats, which is not exact. One division of whole numbers is. */
function printNumber(value: number): string {
  if (Object.is(value, -0)) return '(-1/Infinity)';
  if (value < 0) return `(-${printNumber(-value)})`;
  if (Number.isSafeInteger(value) || !Number.isFinite(value)) return String(value);
  for (let places = 1; places <= EXACT_PLACES; places++) {
    const [scale, whole] = [Number(`1e${places}`), Math.round(value * Number(`1e${places}`))];
    if (Number.isSafeInteger(whole) && whole / scale === value) return `(${whole}/${scale})`;
  }
  const { whole, exponent } = binaryParts(value);
  return `${marked('scaleByTwo')}(${whole},${exponent})`;
}

function printConstant(value: Constant): string {
  if (typeof value === 'number') return printNumber(value);
  return typeof value === 'string' ? quoteBytes(value) : String(value);
}

class EspruinoPrinter {
  private readonly numbering = new Numbering();
  /** The blocks and loops that are open in the function in hand, each with the outer ones that a `break` in it names. */
  private open: { label: Label; exits: Set<Label> }[] = [];
  private jumpsFar = false;

  routine(routine: Routine): string {
    const [open, jumpsFar] = [this.open, this.jumpsFar];
    [this.open, this.jumpsFar] = [[], false];
    const text = this.numbering.within(routine, (): string => {
      const body = this.statements(routine.body);
      const { allGiven } = routine;
      // Espruino keeps `arguments` as a variable, which a function inside this one would take for its own.
      const isWrapped = allGiven !== undefined && /[aA]rguments/.test(body);
      const start = (one: Variable): string =>
        this.variable(one) + (one === allGiven && !isWrapped ? '=arguments' : '');
      const own = routine.variables.filter((one: Variable): boolean => !isWrapped || one !== allGiven);
      const variables = [...own.map(start), ...(this.jumpsFar ? [JUMP] : [])];
      const declaration = variables.length === 0 ? '' : `var ${variables.join()};`;
      const code = `function(${(isWrapped ? [allGiven] : routine.parameters).map(start).join()}){${declaration}${body}}`;
      return isWrapped ? `${marked('withArguments')}(${code})` : code;
    });
    [this.open, this.jumpsFar] = [open, jumpsFar];
    return text;
  }

  private variable(variable: Variable): string {
    return `_${this.numbering.of(variable).toString(36)}`;
  }

  private list(items: readonly Expression[]): string {
    return items.map((one: Expression): string => this.value(one)).join();
  }

  /** In brackets, unless it binds as tightly as a name. */
  private operand(node: Expression): string {
    const isLoose = ['binary', 'not', 'truthy', 'typeof', 'function', 'object', 'new', 'instanceof', 'delete'].includes(
      node.kind,
    );
    return isLoose ? `(${this.value(node)})` : this.value(node);
  }

  private member(object: Expression, key: Expression): string {
    const owner = object.kind === 'constant' ? `(${this.value(object)})` : this.operand(object);
    const isName = key.kind === 'constant' && typeof key.value === 'string' && NAME.test(key.value);
    return isName ? `${owner}.${key.value}` : `${owner}[${this.value(key)}]`;
  }

  private test(node: Expression): string {
    return this.value(node.kind === 'truthy' ? node.value : node);
  }

  private value(node: Expression): string {
    switch (node.kind) {
      case 'constant':
        return printConstant(node.value);
      case 'variable':
        return this.variable(node.variable);
      case 'library':
        return marked(node.name);
      case 'foreign':
        return node.name;
      case 'this':
        return 'this';
      case 'regexp':
        return node.source;
      case 'function':
        return this.routine(node.routine);
      case 'array':
        return `[${this.list(node.items)}]`;
      case 'object':
        return `{${node.entries.map(([key, value]: readonly [string | number, Expression]): string => `${printConstant(key)}:${this.value(value)}`).join()}}`;
      case 'member':
        return this.member(node.object, node.key);
      case 'call': {
        const { callee, self, given } = node;
        const isMethod = callee.kind === 'member' && callee.object === self;
        if (isMethod || (self === undefined && callee.kind !== 'member'))
          return `${this.operand(callee)}(${this.list(given)})`;
        return `${this.operand(callee)}.call(${[self ? this.value(self) : 'undefined', ...given.map((one: Expression): string => this.value(one))].join()})`;
      }
      case 'new':
        return `new ${this.operand(node.callee)}(${this.list(node.given)})`;
      case 'binary':
        return `${this.operand(node.left)}${node.operator}${this.operand(node.right)}`;
      case 'instanceof':
        return `${this.operand(node.left)} instanceof ${this.operand(node.right)}`;
      case 'delete':
        return `delete ${this.member(node.left, node.right)}`;
      case 'not':
        return `!${this.operand(node.value.kind === 'truthy' ? node.value.value : node.value)}`;
      case 'truthy':
        return `!!${this.operand(node.value)}`;
      case 'typeof':
        return `typeof ${this.operand(node.value)}`;
    }
  }

  private statements(body: readonly Statement[]): string {
    return body.map((one: Statement): string => this.statement(one)).join('');
  }

  private depthOf(label: Label): number {
    return this.open.findIndex((one: { label: Label }): boolean => one.label === label) + 1;
  }

  private breakable(label: Label, body: readonly Statement[], isLoop: boolean): string {
    const exits = new Set<Label>();
    this.open.push({ label, exits });
    const text = isLoop ? `for(;;){${this.statements(body)}}` : `do{${this.statements(body)}}while(0);`;
    this.open.pop();
    if (exits.size === 0) return text;
    const outer = this.open[this.open.length - 1];
    const endsHere = exits.delete(outer.label);
    for (const exit of exits) outer.exits.add(exit);
    return `${text}if(${JUMP}){${endsHere ? `if(${JUMP}===${this.open.length}){${JUMP}=0;}` : ''}break;}`;
  }

  private statement(node: Statement): string {
    switch (node.kind) {
      case 'assign':
        return `${this.value(node.target)}=${this.value(node.value)};`;
      case 'evaluate':
        return `${this.operand(node.value)};`;
      case 'return':
      case 'throw':
        return `${node.kind} ${this.value(node.value)};`;
      case 'if': {
        const otherwise = node.otherwise.length === 0 ? '' : `else{${this.statements(node.otherwise)}}`;
        return `if(${this.test(node.test)}){${this.statements(node.then)}}${otherwise}`;
      }
      case 'block':
      case 'loop':
        return this.breakable(node.label, node.body, node.kind === 'loop');
      case 'break':
        if (this.depthOf(node.label) === this.open.length) return 'break;';
        this.open[this.open.length - 1].exits.add(node.label);
        this.jumpsFar = true;
        return `${JUMP}=${this.depthOf(node.label)};break;`;
      case 'try':
        return `try{${this.statements(node.body)}}catch(e){${this.value(node.state)}=${THROWN};${this.value(node.error)}=e;}`;
    }
  }
}

export function printForEspruino(routine: Routine): string {
  return new EspruinoPrinter().routine(routine);
}
