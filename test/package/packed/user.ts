/** A user at a shell, who has none of this checkout's settings. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

/** What `npm run` and vitest add. Other npm settings, such as the registry, are the user's own. */
const RUNNER_VARIABLE = /^(?:npm_(?!config_)|npm_config_local_prefix|INIT_CWD|VITEST|NODE_ENV|NODE_PATH|LEVEE_)/i;

function environment(folder: string): NodeJS.ProcessEnv {
  const path = (process.env.PATH ?? '').split(delimiter).filter((entry) => !entry.includes('node_modules'));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !RUNNER_VARIABLE.test(name))),
    PATH: path.join(delimiter),
    NO_COLOR: '1',
    LEVEE_STORE: join(folder, 'keys.json'),
    LEVEE_WIFI_PASSWORD: 'not a secret',
    // Were the command missing, npx would fetch somebody else's package of that name.
    npm_config_yes: 'false',
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
}

/** Starts a command, which ends with the test at the latest. */
export function start(folder: string, command: string) {
  const child = spawn(command, { cwd: folder, env: environment(folder), shell: true, detached: true });
  let output = '';
  let isRunning = true;
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  child.stdin.end();
  const status = once(child, 'close').then(([code]) => {
    isRunning = false;
    return code as number | null;
  });
  onTestFinished(async () => {
    if (isRunning) process.kill(-child.pid!, 'SIGTERM');
    await status;
  });
  return { status, output: () => output };
}

/** All that the command printed. */
export async function run(folder: string, command: string, expectedStatus = 0): Promise<string> {
  const { status, output } = start(folder, command);
  expect(await status, `${command}\n${output()}`).toBe(expectedStatus);
  return output();
}
