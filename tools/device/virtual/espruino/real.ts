/** Runs Espruino for Linux as a board. It opens no socket: its telnet server is off unless `--telnet` is given. */
import { spawn } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { RESET_EXIT_CODE } from '../contract.js';
import type { Launch } from '../contract.js';
import { serveMailboxes } from './mailboxes.js';
import { standInScript } from './script.js';
import type { Setup } from './script.js';
import { linkedCore } from './stand-ins/core.js';
import { linuxLink, linuxStorage } from './stand-ins/linux.js';
import type { Files } from './stand-ins/linux.js';

const STAND_IN_FILE = 'stand-ins.js';
const POWER_UP_FILE = 'power-up.js';
const FILES: Files = {
  toBoard: 'to-board',
  fromBoard: 'from-board',
  boot: '.boot0',
  bootCode: `eval(require("fs").readFileSync("${STAND_IN_FILE}"))`,
};

export function runReal(espruino: string, launch: Launch, setup: Setup): void {
  const files = JSON.stringify(FILES);
  const link = `(${String(linuxLink)})(global, ${files})`;
  const modules = `{ Storage: (${String(linuxStorage)})(global, ${files}) }`;
  const core = setup.core === 'linked' ? `(${String(linkedCore)})(require('levee'), driver, facts.frameBytes)` : '{}';
  writeFileSync(STAND_IN_FILE, standInScript(launch, setup, link, modules, core));
  writeFileSync(POWER_UP_FILE, `var files = ${files}; require('Storage').write(files.boot, files.bootCode); load();`);
  for (const file of [FILES.toBoard, FILES.fromBoard]) rmSync(file, { force: true });

  const interpreter = spawn(espruino, [POWER_UP_FILE], { stdio: ['pipe', 'inherit', 'inherit'] });
  interpreter.on('exit', (code: number | null): never => process.exit(code === 0 ? RESET_EXIT_CODE : 1));
  interpreter.stdin.on('error', (): void => undefined);
  const type = serveMailboxes(launch, FILES, (key: Buffer): boolean => interpreter.stdin.write(key));
  process.stdin.on('data', type).on('end', (): boolean => interpreter.kill('SIGKILL'));
}
