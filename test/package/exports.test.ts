/** Whatever is exported must keep working for good, so a name is added here on purpose or not at all. */
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import ts from '../../tools/compiler/core/typescript.cjs';
import { ROOT, buildFirst } from '../cli/levee.js';
import { scratchFolder } from '../support/scratch.js';

const PUBLIC = {
  '.': 'App Data InputPin Mesh MeshEvent Message Outcome OutputPin SendOptions SendStatus Timer',
  './sim': 'ReceivedMessage Result Scenario SimulatedMesh simulate',
  './gateway': 'Gateway GatewayOutcome GatewaySendOptions ReceivedMessage openGateway',
  './virtual': 'VirtualBoard VirtualMesh VirtualMeshOptions startVirtualMesh',
};

const { exports } = JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')) as {
  exports: Record<string, { types?: string }>;
};

buildFirst();

test('the package exports these names and no others', () => {
  const entries = Object.entries(exports).flatMap(([entry, { types }]) => (types ? [[entry, join(ROOT, types)]] : []));
  const program = ts.createProgram(
    entries.map(([, path]) => path),
    { noResolve: true, noLib: true, types: [] },
  );
  const checker = program.getTypeChecker();
  const namesIn = (path: string) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)!)!).map(({ name }) => name);
  expect(Object.fromEntries(entries.map(([entry, path]) => [entry, namesIn(path).sort().join(' ')]))).toEqual(PUBLIC);
});

test('without serialport the simulator runs, and the gateway says what is wrong', () => {
  const hooks = join(scratchFolder(), 'hooks.mjs');
  writeFileSync(
    hooks,
    `export const resolve = (name, context, next) =>
       name.includes('serialport') ? Promise.reject(new Error('left out')) : next(name, context);`,
  );
  const script = `
    (await import('node:module')).register(${JSON.stringify(pathToFileURL(hooks))});
    await import('levee-mesh');
    console.log((await import('levee-mesh/sim')).simulate('yard').result().stack);
    await (await import('levee-mesh/gateway')).openGateway(${JSON.stringify(hooks)}).catch((error) => console.log(error.message));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect(output).toMatch(/^levee\nthe serialport package did not load \(left out\)/);
});
