/**
 * Each application of the manual gets the same inputs in the simulator and on virtual boards, and must give the same
 * answers. Set ESPRUINO to run it on a real one.
 */
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import type { App, Mesh } from 'levee-mesh';
import { openGateway } from 'levee-mesh/gateway';
import { simulate } from 'levee-mesh/sim';
import type { ReceivedMessage } from 'levee-mesh/sim';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../../cli/levee.js';
import { scratchFolder } from '../../support/scratch.js';
import { EXAMPLES, PAGE_SAMPLES } from './samples.js';
import type { Sample } from './samples.js';
import { startVirtualMesh } from './start.js';

/** The switch's lamp is node 3. */
const NODES = [0, 1, 2, 3];
/** Time to answer an input in the simulator. It is not round, or a sample's own timer would fire with an input. */
const STEP_SECONDS = 16;
const PATIENCE = { timeout: 60_000, interval: 100 };

/** Node 0 sends `text` to each other node, or every input pin is held at `high`. */
const STEPS: { text?: string; high?: boolean }[] = [
  {},
  { text: 'Hello, 21.5%' },
  { text: 'on' },
  { text: 'off' },
  { high: false },
  { high: true },
];

const CASES = [
  ...[...PAGE_SAMPLES, ...EXAMPLES].map((sample) => ({
    ...sample,
    runners: NODES.slice(1),
    where: 'as --app puts it',
  })),
  // Each has a part for node 0 too.
  ...EXAMPLES.map((sample) => ({ ...sample, runners: NODES, where: 'on every board' })),
];

interface Pins {
  readonly inputs: Set<number>;
  readonly outputs: Set<number>;
}

interface Outputs {
  output(node: number, pin: number): boolean | undefined;
}

/** Each different message that has reached node 0, and each output's level. How often one came depends on the clock. */
function answers(messages: readonly ReceivedMessage[], mesh: Outputs, { outputs }: Pins) {
  const described = messages.map(({ from, claimed, broadcast, bytes }) =>
    JSON.stringify({ from, claimed, broadcast, bytes: Buffer.from(bytes).toString('latin1') }),
  );
  return {
    messages: [...new Set(described)].sort(),
    levels: NODES.flatMap((node) => [...outputs].map((pin) => ({ node, pin, high: mesh.output(node, pin) }))),
  };
}

/** The answers after each step, and the pins that the application asked for. */
function predict(app: App, runners: number[]) {
  const pins: Pins = { inputs: new Set(), outputs: new Set() };
  const sim = simulate({ layout: { kind: 'line', nodes: NODES.length, spacingMetres: 200 } });
  let gateway!: Mesh;
  sim.run(NODES, (mesh) => {
    if (mesh.id === 0) gateway = mesh;
    if (!runners.includes(mesh.id)) return;
    const input: Mesh['input'] = (pin) => (pins.inputs.add(pin), mesh.input(pin));
    const output: Mesh['output'] = (pin) => (pins.outputs.add(pin), mesh.output(pin));
    return app({ ...mesh, input, output });
  });
  const expected = STEPS.map(({ text, high }) => {
    if (text !== undefined) for (const node of NODES.slice(1)) gateway.send(node, text, { reliable: true });
    if (high !== undefined) for (const node of NODES) for (const pin of pins.inputs) sim.setInput(node, pin, high);
    sim.advance(STEP_SECONDS);
    return answers(sim.received(0), sim, pins);
  });
  return { pins, expected };
}

function save({ file, files }: Sample): string {
  const folder = scratchFolder({ ...files, 'package.json': '{ "type": "module" }' });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  return join(folder, file);
}

describe.each(['esp32-espruino', 'esp32-nodemcu'])('on %s', (board) => {
  test.for(CASES)('$place, $where, answers as in the simulator', { timeout: 400_000 }, async (sample, context) => {
    const path = save(sample);
    const { pins, expected } = predict(((await import(path)) as { default: App }).default, sample.runners);
    const isSilent = expected.every(({ messages, levels }) => messages.length + levels.length === 0);
    expect(isSilent, 'these steps draw no answer from it, so add one that does').toBe(false);

    const said: string[] = [];
    vi.spyOn(console, 'error').mockImplementation((...words) => void said.push(format(...words)));
    const app = sample.runners.includes(0) ? NODES.map(() => path) : path;
    const mesh = await startVirtualMesh({ board, nodes: NODES.length, line: true, app });
    onTestFinished(() => mesh.close());
    await context.annotate(mesh.boards[1].interpreter);
    const gateway = await openGateway(mesh.boards[0].port);
    onTestFinished(() => gateway.close());
    const messages: ReceivedMessage[] = [];
    gateway.onMessage((message) => messages.push(message));

    for (const [step, { text, high }] of STEPS.entries()) {
      for (const node of text === undefined ? [] : NODES.slice(1)) {
        const outcome = await new Promise((onOutcome) => void gateway.send(node, text!, { onOutcome }));
        expect(outcome).toEqual({ status: 'delivered' });
      }
      if (high !== undefined) for (const node of NODES) for (const pin of pins.inputs) mesh.setInput(node, pin, high);
      const faults = () => said.filter((line) => /^Node \d+: (?!log:)/.test(line));
      const seen = () => ({ ...answers(messages, mesh, pins), faults: faults() });
      await expect.poll(seen, { ...PATIENCE, message: `step ${step}` }).toEqual({ ...expected[step], faults: [] });
    }
  });
});
