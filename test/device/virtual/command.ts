/** The built command, with a temporary folder and a user's key store of its own, so that what it leaves can be seen. */
import { spawn } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { BIN } from '../../cli/levee.js';
import { scratchFolder } from '../../support/scratch.js';

export const PATIENCE = { timeout: 100_000, interval: 50 };

export function setUpUser(files: Record<string, string> = {}, variables: Record<string, string> = {}) {
  const [home, temporary] = [scratchFolder(files), realpathSync(scratchFolder())];
  const ownStore = join(home, 'own-keys.json');
  const env = { ...process.env, TMPDIR: temporary, LEVEE_STORE: ownStore, ...variables };

  function start(...args: string[]) {
    const child = spawn(process.execPath, [BIN, ...args], { cwd: home, env });
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (text: Buffer) => (output.stdout += text.toString()));
    child.stderr.on('data', (text: Buffer) => (output.stderr += text.toString()));
    child.stdin.end();
    const done = new Promise<{ status: number | null } & typeof output>((resolve) =>
      child.on('close', (status) => resolve({ status, ...output })),
    );
    const stop = (signal: NodeJS.Signals = 'SIGINT') => (child.kill(signal), done);
    onTestFinished(async () => void (await stop()));
    /** Fails at once, with what the command said, if it ends first. */
    async function shows(text: string, patience = PATIENCE) {
      await expect.poll(() => output.stdout.includes(text) || child.exitCode !== null, patience).toBe(true);
      expect(output.stdout, output.stderr).toContain(text);
    }
    return { output, done, stop, shows };
  }

  async function startMesh(...args: string[]) {
    const command = start('virtual', '--json', ...args);
    await command.shows('\n', { ...PATIENCE, timeout: 300_000 });
    const { boards } = JSON.parse(command.output.stdout) as { boards: { id: number; port: string }[] };
    return { ...command, boards, ports: boards.map(({ port }) => port) };
  }

  /** Every process that a command starts inherits its variables. Only Linux shows them. */
  function processes() {
    return (existsSync('/proc') ? readdirSync('/proc') : []).filter((id) => {
      try {
        return readFileSync(`/proc/${id}/environ`, 'utf8').split('\0').includes(`TMPDIR=${temporary}`);
      } catch {
        return false;
      }
    });
  }

  const folders = () => readdirSync(temporary).filter((name) => name.startsWith('levee-virtual-'));
  const leftovers = () => [...processes(), ...folders(), ...(existsSync(ownStore) ? [ownStore] : [])];
  const run = (...args: string[]) => start(...args).done;
  return { home, temporary, start, run, startMesh, processes, folders, leftovers };
}
