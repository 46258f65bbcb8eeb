/** The program's static memory: its globals, the array behind each column, and the buffer behind each kept string. */
import { nameOf, writtenName } from '../program.js';
import type { Program } from '../program.js';
import { bare, isOperation } from '../syntax.js';
import ts from '../typescript.cjs';
import type { Bounds, Range } from './bounds.js';
import { builtinIn, isAllocation } from './builtins.js';
import { refuse, within } from './refusal.js';
import { COLUMNS } from './runtime.js';
import { isColumn } from './shapes.js';
import type { Shapes } from './shapes.js';
import { typeOf } from './spelling.js';
import type { Names } from './spelling.js';

/** No board has a column or a string of this length, so a bound beyond it is no bound. */
const MOST_CELLS = 1 << 20;

interface Cells {
  readonly name: string;
  readonly length: Range;
}

/** The column or string that a view or a cut is a part of. */
function wholeOf(node: ts.Expression): ts.Expression | undefined {
  const isPart = ['viewOf', 'cutText', 'boundedText', 'bytesOfText'].includes(builtinIn(node) ?? '');
  return isPart ? (node as ts.CallExpression).arguments[0] : undefined;
}

export class Statics {
  /** By allocation. */
  private readonly cells = new Map<ts.Node, Cells>();
  /** The globals that are one column of a known length for good, which C can be told. */
  private readonly constantColumns = new Map<string, Cells>();
  private readonly buffers = new Map<string, string>();
  private readonly lines: string[] = [];

  constructor(
    program: Program,
    private readonly shapes: Shapes,
    private readonly bounds: Bounds,
    private readonly names: Names,
  ) {
    for (const statement of program.start) this.findAllocations(statement, 'column');
    for (const name of program.globals.keys()) {
      const [first] = shapes.origins.of(name);
      within(first ?? ts.factory.createIdentifier(name), (): void => this.declare(name));
    }
  }

  declarations(): string {
    return this.lines.join('\n');
  }

  cellsOf(allocation: ts.Node): string {
    const cells = this.cells.get(allocation);
    return cells?.name ?? refuse('a column is made more than once here, and C has no heap. Make it once, at the start');
  }

  /** The buffer in which a global keeps its string. One that only ever holds literals needs none. */
  bufferOf(name: string): string | undefined {
    return this.buffers.get(name);
  }

  isConstantColumn(name: string): boolean {
    return this.constantColumns.has(name);
  }

  /** The least length that a column is sure to have. */
  leastLengthOf(column: ts.Expression): number {
    return this.constantColumns.get(nameOf(bare(column)) ?? '')?.length[0] ?? 0;
  }

  private findAllocations(node: ts.Node, label: string): void {
    if (ts.isIterationStatement(node, false)) return;
    const target = isOperation(node, ts.SyntaxKind.EqualsToken) ? nameOf(node.left) : undefined;
    const inner = writtenName(target ?? label);
    if (isAllocation(node)) within(node, (): void => this.addCells(node, inner));
    within(node, (): void => node.forEachChild((child: ts.Node): void => this.findAllocations(child, inner)));
  }

  private addCells(allocation: ts.CallExpression, label: string): void {
    const length = this.bounds.of(allocation.arguments[0]);
    if (length[1] > MOST_CELLS) refuse("the build cannot tell this column's greatest length. Limit it with atMost");
    const name = this.names.fresh(`${label}_cells`);
    const { cell } = COLUMNS[this.shapes.of(allocation) as keyof typeof COLUMNS];
    this.cells.set(allocation, { name, length });
    this.lines.push(`static ${cell} ${name}[${Math.max(1, length[1])}];`);
  }

  private declare(name: string): void {
    const shape = this.shapes.ofHolder(name);
    const values = this.shapes.origins.of(name);
    const roots = this.shapes.origins.rootsOf(ts.factory.createIdentifier(name), wholeOf);
    const cells = values.length === 1 ? this.cells.get(bare(values[0])) : undefined;
    const spelling = this.names.of(name);
    if (cells !== undefined && cells.length[0] === cells.length[1]) {
      this.constantColumns.set(name, cells);
      this.lines.push(`static const ${typeOf(shape)} ${spelling} = {${cells.name}, ${cells.length[0]}};`);
      return;
    }
    if (isColumn(shape) && roots.some((root: ts.Expression): boolean => this.isBorrowed(root)))
      refuse(`${writtenName(name)} would keep bytes that last only for a call. Copy them into a column of its own`);
    if (shape === 'text' && !roots.every(ts.isStringLiteralLike)) this.addBuffer(name);
    this.lines.push(`static ${typeOf(shape === 'void' ? 'int' : shape)} ${spelling};`);
  }

  private isBorrowed(root: ts.Expression): boolean {
    return !isAllocation(root) && this.shapes.of(root) !== 'void';
  }

  private addBuffer(name: string): void {
    const longest = this.bounds.longestIn(name);
    if (longest > MOST_CELLS)
      refuse(`the build cannot tell how long the string in ${writtenName(name)} gets. Limit it with boundedText`);
    const buffer = this.names.fresh(`${writtenName(name)}_buffer`);
    this.buffers.set(name, buffer);
    this.lines.push(`static uint8_t ${buffer}[${Math.max(1, longest)}];`);
  }
}
