// What the other scripts share. They run before anything is installed, so they use Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import process from 'node:process';
import { URL, fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const STAMP = join('dist', '.built-from');
const SETTINGS = ['tsconfig.json', 'package.json', 'package-lock.json'];
/** Standard output is kept for results. */
const TO_STANDARD_ERROR = ['ignore', 2, 2];

/** @param {string} path @returns {any} */
function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'));
}

/** @param {import('node:child_process').SpawnSyncReturns<Buffer>} outcome @param {string} step @returns {void} */
function exitIfFailed(outcome, step) {
  if (outcome.status === 0) return;
  process.stderr.write(`${step} failed: ${outcome.error?.message ?? 'see above'}.\n`);
  process.exit(1);
}

/** @returns {boolean} Whether each package in the lock file is there at its version. */
function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, locked]) => {
    if (folder === '') return true;
    const manifest = join(folder, 'package.json');
    return existsSync(manifest) ? readJson(manifest).version === locked.version : locked.optional === true;
  });
}

/** @returns {void} */
export function installIfNeeded() {
  if (isInstalled()) return;
  process.stderr.write('Installing dependencies...\n');
  // On Windows npm is a batch file, which needs a shell. NODE_ENV=production would leave out the build's tools.
  // It would also inherit --global or --dry-run from an npm that started this script.
  const command = 'npm install --include=dev --no-global --no-dry-run --no-save --no-audit --no-fund --loglevel=error';
  const env = { ...process.env, LEVEE_INSTALLING: '1' };
  exitIfFailed(spawnSync(command, { shell: true, stdio: TO_STANDARD_ERROR, env }), 'Installing');
}

/** @param {string} folder @returns {string[]} */
function filesUnder(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
}

/** @returns {string[]} */
function sources() {
  const files = readJson('tsconfig.json').include.flatMap(filesUnder);
  return files.filter((file) => /\.c?ts$/.test(file)).sort();
}

/** @returns {string} Changes when a source or a setting is edited, added or removed. */
function fingerprint() {
  const hash = createHash('sha256');
  for (const file of [...SETTINGS, ...sources()]) hash.update(`${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

/** @returns {boolean} Whether every file that the last build wrote is still there. */
function outputIsWhole() {
  return existsSync(STAMP) && readJson(STAMP).outputs.every(existsSync);
}

/** @returns {boolean} */
function isBuilt() {
  return outputIsWhole() && readJson(STAMP).fingerprint === fingerprint();
}

/** The compiler leaves the output of a source that is gone, and npm would pack it. @returns {void} */
function removeOrphans() {
  const { rootDir } = readJson('tsconfig.json').compilerOptions;
  for (const output of filesUnder('dist')) {
    const source = relative('dist', output).replace(/\.(c?)js$|\.d\.(c?)ts$/, '.$1$2ts');
    if (/\.c?ts$/.test(source) && !existsSync(join(rootDir, source))) rmSync(output);
  }
}

/** @returns {void} */
export function build() {
  const builtFrom = fingerprint();
  // The compiler trusts its record of what it wrote, and would not write a deleted file again.
  if (!outputIsWhole()) rmSync(readJson('tsconfig.json').compilerOptions.tsBuildInfoFile, { force: true });
  const compiler = join('node_modules', 'typescript', 'bin', 'tsc');
  const outcome = spawnSync(process.execPath, [compiler, '-p', '.'], { stdio: TO_STANDARD_ERROR });
  removeOrphans();
  const outputs = filesUnder('dist').filter((file) => /\.c?js$/.test(file));
  // The compiler writes its output even when it finds errors, so the record must not outlive a failed build.
  if (existsSync('dist')) {
    writeFileSync(STAMP, JSON.stringify({ fingerprint: outcome.status === 0 ? builtFrom : null, outputs }));
  }
  exitIfFailed(outcome, 'Building');
  for (const bin of Object.values(readJson('package.json').bin)) chmodSync(bin, statSync(bin).mode | 0o111);
}

/** Installs and builds whatever is missing or stale, and says nothing if all is in place. @returns {void} */
export function makeReady() {
  installIfNeeded();
  if (isBuilt()) return;
  process.stderr.write('Building...\n');
  build();
}
