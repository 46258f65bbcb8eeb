import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { ROOT, buildFirst } from './levee.js';

buildFirst();

test('npm start shows both stacks with and without the flood', () => {
  const output = execFileSync(process.execPath, [`${ROOT}dist/tools/cli/start.js`], { encoding: 'utf8' });
  expect(output).toMatch(/aodv +aodv +levee +levee\n +no attack +flooded +no attack +flooded\n/);
  const figures = (label: string) => new RegExp(`^${label} +(.*)`, 'm').exec(output)?.[1].split(/ +/) ?? [];
  expect(figures('Attack frames sent').map((figure) => figure !== '0')).toEqual([false, true, false, true]);
  const [calmAodv, floodedAodv, , floodedLevee] = figures('Delivery').map(parseFloat);
  expect(floodedAodv).toBeLessThan(calmAodv);
  expect(floodedAodv).toBeLessThan(floodedLevee);
});

test('the build runs when it is missing, stale or failed, and only then', () => {
  const folder = scratchFolder({
    'package.json': JSON.stringify({ type: 'module', bin: { one: 'dist/one.js' } }),
    'package-lock.json': JSON.stringify({ packages: {} }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        rootDir: 'src',
        outDir: 'dist',
        lib: ['ES5'],
        incremental: true,
        tsBuildInfoFile: 'dist/.info',
      },
      include: ['src'],
    }),
    'src/one.ts': 'export const one: number = 1;',
    'dist/gone.js': '',
  });
  cpSync(`${ROOT}tools/dev`, join(folder, 'tools/dev'), { recursive: true });
  symlinkSync(`${ROOT}node_modules`, join(folder, 'node_modules'), 'junction');
  const output = join(folder, 'dist/one.js');
  const ready = () => spawnSync(process.execPath, [join(folder, 'tools/dev/ready.js')], { encoding: 'utf8' });

  expect(ready()).toMatchObject({ status: 0, stdout: '', stderr: 'Building...\n' });
  expect(existsSync(join(folder, 'dist/gone.js'))).toBe(false);
  expect(ready()).toMatchObject({ status: 0, stdout: '', stderr: '' });
  rmSync(output);
  ready();
  expect(existsSync(output)).toBe(true);
  writeFileSync(join(folder, 'src/one.ts'), 'export const one: number = "two";');
  expect([ready().status, ready().status]).toEqual([1, 1]);
  writeFileSync(join(folder, 'src/one.ts'), 'export const one: number = 1;');
  expect(ready().status).toBe(0);
  expect(readFileSync(output, 'utf8')).toContain('one = 1');
});
