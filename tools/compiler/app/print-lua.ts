/** Prints a reduced function as Lua 5.3, on the machine of firmware/app/nodemcu. */
import { marked, Numbering, quoteBytes } from './printer.js';
import { binaryParts, HIDDEN, THROWN } from './program.js';
import type { Constant, Expression, Label, Operator, Routine, Statement, Variable } from './program.js';

/** Lua allows a function 200 locals, so any past this many share a table. */
const MOST_LOCALS = 120;

const MOST_JOINED = 8;

const LUA_OPERATORS: Partial<Record<Operator, string>> = {
  '===': '==',
  '!==': '~=',
  '&&': ' and ',
  '||': ' or ',
  '^': '~',
};
const MACHINE_OPERATORS: Partial<Record<Operator, string>> = {
  '+': 'plus',
  '-': 'minus',
  '*': 'times',
  '/': 'over',
  '%': 'modulo',
  '>>': 'shiftSigned',
  '>>>': 'shiftUnsigned',
};
const BIT_OPERATORS: readonly Operator[] = ['&', '|', '^', '<<', '>>', '>>>'];

/** firmware/app/nodemcu/doubles.ts gives the forms of a number. */
function printNumber(value: number): string {
  if (value === -0x80000000) return '(1<<31)';
  if (Object.is(value, value | 0)) return value < 0 ? `(${value})` : String(value);
  if (value === 0) return '(-1/math.huge)';
  if (!Number.isFinite(value)) return `(${Number.isNaN(value) ? 0 : Math.sign(value)}/0)`;
  const { whole, exponent } = binaryParts(Math.abs(value));
  return `${marked('double')}(${Math.sign(value)},${whole >> 25n},${BigInt.asUintN(25, whole) << 3n},${exponent - 3})`;
}

function printConstant(value: Constant): string {
  if (typeof value === 'number') return printNumber(value);
  if (typeof value === 'string') return quoteBytes(value);
  return value === null ? marked('NULL') : value === undefined ? 'nil' : String(value);
}

function partsOfText(node: Expression): Expression[] {
  return node.kind === 'binary' && node.type === 'string' ? [...partsOfText(node.left), node.right] : [node];
}

class LuaPrinter {
  private readonly numbering = new Numbering();
  private readonly overflowing = new Map<Variable, string>();
  private readonly labels = new Map<Label, string>();

  /** `takesNoThis` tells the functions of the machine and the firmware from those that were JavaScript. */
  constructor(private readonly takesNoThis: (definition: string) => boolean) {}

  routine(routine: Routine): string {
    return this.numbering.within(routine, (first: number): string => {
      const { parameters, variables, allGiven, body } = routine;
      const excess = variables.slice(MOST_LOCALS);
      excess.forEach((one: Variable, at: number): unknown => this.overflowing.set(one, `t${first}[${at + 1}]`));
      const names = (list: readonly Variable[]): string[] => list.map((one: Variable): string => this.variable(one));
      return [
        `function(${['self', ...names(parameters), ...(allGiven ? ['...'] : [])].join()})\n`,
        variables.length === 0 ? '' : `local ${names(variables.slice(0, MOST_LOCALS)).join()}\n`,
        excess.length === 0 ? '' : `local t${first}={}\n`,
        allGiven ? `${this.variable(allGiven)}=${marked('array')}({...},select('#',...))\n` : '',
        `${this.statements(body)}end`,
      ].join('');
    });
  }

  private variable(variable: Variable): string {
    return this.overflowing.get(variable) ?? `v${this.numbering.of(variable)}`;
  }

  /** A call that returns nothing would leave the list one short if it came last. */
  private list(items: readonly Expression[]): string[] {
    const texts = items.map((one: Expression): string => this.value(one));
    const last = items.at(-1);
    return last?.kind === 'call' && last.type === 'unknown' ? texts.with(-1, `(${texts.at(-1)})`) : texts;
  }

  private machine(name: string, ...given: Expression[]): string {
    return `${marked(name)}(${this.list(given).join()})`;
  }

  private operand(node: Expression): string {
    const text = this.value(node);
    const isCall = node.kind === 'binary' && node.type !== 'string' && node.operator in MACHINE_OPERATORS;
    return ['binary', 'not', 'function', 'object'].includes(node.kind) && !isCall ? `(${text})` : text;
  }

  private binary(operator: Operator, left: Expression, right: Expression, isText: boolean): string {
    if (isText) {
      const parts = [...partsOfText(left), right].map((one: Expression): string => this.operand(one));
      // Lua's parser goes a level deeper for each `..`.
      return parts.length > MOST_JOINED ? `table.concat({${parts.join()}})` : parts.join(' .. ');
    }
    const needsInt32 = (one: Expression): boolean => BIT_OPERATORS.includes(operator) && one.type !== 'int32';
    const [a, b] = [left, right].map((one: Expression): string =>
      needsInt32(one) ? this.machine('int32', one) : this.operand(one),
    );
    const name = MACHINE_OPERATORS[operator];
    return name === undefined ? `${a}${LUA_OPERATORS[operator] ?? operator}${b}` : `${marked(name)}(${a},${b})`;
  }

  private object(entries: readonly (readonly [string | number, Expression])[]): string {
    const listed = entries.filter(
      ([key]: readonly [string | number, Expression]): boolean => !String(key).startsWith(HIDDEN),
    );
    const keys = listed.map(([key]: readonly [string | number, Expression]): string => printConstant(key));
    const fields = entries.map(
      ([key, value]: readonly [string | number, Expression]): string =>
        `[${printConstant(typeof key === 'number' ? -1 - key : key)}]=${this.value(value)}`,
    );
    return `{${[...keys, ...fields].join()}}`;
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
        return `${marked('foreign')}(${quoteBytes(node.name)})`;
      case 'this':
        return 'self';
      case 'function':
        return this.routine(node.routine);
      case 'array':
        return `${marked('array')}({${this.list(node.items).join()}},${node.items.length})`;
      case 'object':
        return this.object(node.entries);
      case 'member':
        return this.machine('lookUp', node.object, node.key);
      case 'call':
      case 'new': {
        const { callee, given } = node;
        if (callee.kind === 'library' && this.takesNoThis(callee.name)) return this.machine(callee.name, ...given);
        const target = callee.kind === 'constant' ? `(${this.value(callee)})` : this.operand(callee);
        return `${target}(${[node.kind === 'call' && node.self ? this.value(node.self) : 'nil', ...this.list(given)].join()})`;
      }
      case 'binary':
        return this.binary(node.operator, node.left, node.right, node.type === 'string');
      case 'not':
        return `not ${this.operand(node.value)}`;
      case 'truthy':
        return this.machine('isTruthy', node.value);
      case 'typeof':
        return this.machine('typeOf', node.value);
      default:
        // NodeMCU's own objects have no classes.
        return 'false';
    }
  }

  private statements(body: readonly Statement[]): string {
    const end = body.findIndex(({ kind }: Statement): boolean => kind === 'return' || kind === 'break');
    // Nothing may follow a `return` in Lua.
    return (end < 0 ? body : body.slice(0, end + 1))
      .map((one: Statement): string => `${this.statement(one)}\n`)
      .join('');
  }

  private label(label: Label): string {
    if (!this.labels.has(label)) this.labels.set(label, `l${this.labels.size}`);
    return this.labels.get(label)!;
  }

  private statement(node: Statement): string {
    switch (node.kind) {
      case 'assign': {
        const { target, value } = node;
        return target.kind === 'member'
          ? this.machine('store', target.object, target.key, value)
          : `${this.value(target)}=${this.value(value)}`;
      }
      case 'evaluate': {
        const text = this.value(node.value);
        // A line that starts with a bracket would call the line before it.
        return node.value.kind === 'call' ? (text.startsWith('(') ? `;${text}` : text) : `if ${text} then end`;
      }
      case 'return':
        return `return ${this.value(node.value)}`;
      case 'throw':
        return `error({${this.value(node.value)}})`;
      case 'if': {
        const otherwise = node.otherwise.length === 0 ? '' : `else\n${this.statements(node.otherwise)}`;
        return `if ${this.value(node.test)} then\n${this.statements(node.then)}${otherwise}end`;
      }
      case 'block':
      case 'loop': {
        const text = `${node.kind === 'loop' ? 'while true ' : ''}do\n${this.statements(node.body)}end`;
        return this.labels.has(node.label) ? `${text} ::${this.label(node.label)}::` : text;
      }
      case 'break':
        return `goto ${this.label(node.label)}`;
      case 'try': {
        const onFault = `${this.value(node.state)},${this.value(node.error)}=${THROWN},e`;
        return `do local ok,e=pcall(function()\n${this.statements(node.body)}end) if not ok then ${onFault} end end`;
      }
    }
  }
}

export function printForLua(routine: Routine, takesNoThis: (definition: string) => boolean): string {
  return new LuaPrinter(takesNoThis).routine(routine);
}
