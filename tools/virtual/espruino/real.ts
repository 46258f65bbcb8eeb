/** Runs Espruino for Linux as a board. It opens no socket: its telnet server is off unless `--telnet` is given. */
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, renameSync, rmSync, watch, writeFileSync } from 'node:fs';
import { joinAir } from '../air-link.js';
import { RESET_EXIT_CODE } from '../contract.js';
import type { FromAir, Launch, ToAir } from '../contract.js';
import { standInScript } from './script.js';
import type { Setup } from './script.js';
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

/** Espruino for Linux exits on Ctrl-D. */
const END_OF_TEXT = 4;
/** In case the file system reports a change late or not at all. */
const SWEEP_MS = 20;
/** Frames for a board that is too busy to empty its mailbox are lost from here on. */
const WAITING_MESSAGES = 64;

function serveMailboxes(launch: Launch): void {
  const waiting: FromAir[] = [];
  const post = joinAir(launch, (message: FromAir): void => {
    if (message.type === 'sent' || waiting.length < WAITING_MESSAGES) waiting.push(message);
    sweep();
  });

  function sweep(): void {
    if (waiting.length > 0 && !existsSync(FILES.toBoard)) {
      writeFileSync(`${FILES.toBoard}.new`, JSON.stringify(waiting.splice(0)));
      renameSync(`${FILES.toBoard}.new`, FILES.toBoard);
    }
    const text = existsSync(FILES.fromBoard) ? readFileSync(FILES.fromBoard, 'utf8') : '';
    if (!text.endsWith('\n')) return;
    rmSync(FILES.fromBoard);
    for (const message of JSON.parse(text) as ToAir[]) post(message);
  }

  for (const file of [FILES.toBoard, FILES.fromBoard]) rmSync(file, { force: true });
  watch('.', sweep);
  setInterval(sweep, SWEEP_MS);
}

export function runReal(espruino: string, launch: Launch, setup: Setup): void {
  const files = JSON.stringify(FILES);
  const link = `(${String(linuxLink)})(global, ${files})`;
  const modules = `{ Storage: (${String(linuxStorage)})(global, ${files}) }`;
  writeFileSync(STAND_IN_FILE, standInScript(launch, setup, link, modules));
  writeFileSync(POWER_UP_FILE, `var files = ${files}; require('Storage').write(files.boot, files.bootCode); load();`);
  serveMailboxes(launch);

  const interpreter = spawn(espruino, [POWER_UP_FILE], { stdio: ['pipe', 'inherit', 'inherit'] });
  interpreter.on('exit', (code: number | null): never => process.exit(code === 0 ? RESET_EXIT_CODE : 1));
  interpreter.stdin.on('error', (): void => undefined);
  process.stdin
    .on('data', (bytes: Buffer): boolean =>
      interpreter.stdin.write(bytes.filter((byte: number): boolean => byte !== END_OF_TEXT)),
    )
    .on('end', (): boolean => interpreter.kill('SIGKILL'));
}
