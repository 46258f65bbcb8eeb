/** The compiled core's costs beside its budgets and the airtime. */
import {
  COMPILED_CODE_BYTES,
  COMPILED_MOST_IDS,
  COMPILED_RAM_BYTES,
  COMPILED_STACK_BYTES,
  COMPILED_USUAL_RAM_BYTES,
} from '../../boards/compiled.js';
import { INSTRUCTIONS, WORKS } from '../../boards/costs.js';
import type { Work } from '../../boards/costs.js';
import { COMPILED_SIZES } from '../../boards/tables.js';
import { EXIT_FAILURE } from '../../tools/cli/terminal/exit.js';
import type { Row } from '../../tools/cli/terminal/table.js';
import { findProgram } from '../../tools/device/virtual/programs.js';
import { count } from '../../tools/input-error.js';
import { COMPILED_INSTRUCTIONS, FORWARD_OUTSIDE_HASHING } from './budgets.js';
import { TITLES, warnIfStale } from './costs.js';
import { HOP_MICROS } from './hops.js';
import { need } from './outside.js';
import { countOnRv32 } from './rv32.js';
import type { CompiledCosts } from './rv32.js';

const C3_MEGAHERTZ = 160;

type Figure = [title: string, value: number, budget: number | undefined];

function figuresOf(costs: CompiledCosts, capacity: number): Figure[] {
  return [
    ...WORKS.map((work: Work): Figure => [TITLES[work], costs.instructions[work], COMPILED_INSTRUCTIONS[work]]),
    ['Forwarding, outside hashing', costs.outsideHashing.forward, FORWARD_OUTSIDE_HASHING],
    ['Bytes of code', costs.codeBytes, COMPILED_CODE_BYTES],
    [
      'Bytes of RAM',
      costs.ramBytes,
      capacity > COMPILED_SIZES.capacity ? COMPILED_RAM_BYTES : COMPILED_USUAL_RAM_BYTES,
    ],
    ['Bytes of stack', costs.stackBytes, COMPILED_STACK_BYTES],
  ];
}

/** The titles of the figures that are over their budgets. */
export function overBudget(costs: CompiledCosts, capacity: number): string[] {
  return figuresOf(costs, capacity)
    .filter(([, value, budget = Infinity]: Figure): boolean => value > budget)
    .map(([title]: Figure): string => title);
}

export function compiledTable(): Row[] {
  const gcc = need(findProgram('riscv64-unknown-elf-gcc'), 'RV32. Install gcc-riscv64-unknown-elf and its picolibc.');
  const qemu = need(findProgram('qemu-system-riscv32'), 'RV32. Install qemu-system-misc.');
  if (gcc === undefined || qemu === undefined) return [];
  const capacities = [COMPILED_SIZES.capacity, COMPILED_MOST_IDS];
  const columns = capacities.map((capacity: number): Figure[] => {
    const costs = countOnRv32(gcc, qemu, capacity);
    if (capacity === capacities[0]) warnIfStale(costs.instructions, INSTRUCTIONS.compiled, 'RV32');
    for (const title of overBudget(costs, capacity)) {
      console.error(`Over its budget with ${capacity} ids: ${title}.`);
      process.exitCode = EXIT_FAILURE;
    }
    return figuresOf(costs, capacity);
  });
  const cells = ([, value, budget]: Figure): string[] => [count(value), budget === undefined ? '' : count(budget)];
  return [
    ['', ...capacities.flatMap((capacity: number): string[] => [`${capacity} ids`, 'Budget'])],
    ...columns[0].map(([title]: Figure, row: number): Row => [
      title,
      ...columns.flatMap((column: Figure[]): string[] => cells(column[row])),
    ]),
    [`A full frame's airtime, in cycles at ${C3_MEGAHERTZ} MHz`, count(Math.round(HOP_MICROS * C3_MEGAHERTZ))],
  ];
}
