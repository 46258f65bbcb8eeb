/** Every file that the browser console is made of, in memory. */
import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import type { OnResolveArgs, OnResolveResult, OutputFile, PluginBuild } from 'esbuild';
import type { Image, ImageFile } from '../../image/image.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { OFFER_PATH } from './offer.js';
import type { Offer, OfferedFile } from './offer.js';

/** By the path that a browser asks for. */
export type Site = ReadonlyMap<string, string>;

const FOLDER = join(PACKAGE_ROOT, 'tools', 'web', 'pages');
const NODE_PARTS = join(FOLDER, 'node-parts.ts');
/** Apart from those, or the `setTimeout` of `node:timers/promises` would replace the page's own. */
const NODE_GLOBALS = join(FOLDER, 'node-globals.ts');
/** The uploaders need these. The page calls nothing that needs Node's other modules, so those imports fall away. */
const SUPPLIED_MODULES = ['node:crypto', 'node:timers/promises', 'node:zlib'];

function resolveNodeModules(plugin: PluginBuild): void {
  plugin.onResolve({ filter: /^node:|^serialport$/ }, ({ path }: OnResolveArgs): OnResolveResult =>
    SUPPLIED_MODULES.includes(path) ? { path: NODE_PARTS } : { external: true, sideEffects: false },
  );
}

function offerOf({ plan, files }: Image): Offer {
  return {
    plan: { ...plan, app: plan.app === undefined ? undefined : basename(plan.app) },
    files: files.map(({ name, bytes }: ImageFile): OfferedFile => ({
      name,
      base64: Buffer.from(bytes).toString('base64'),
    })),
  };
}

export async function buildSite(image: Image | undefined): Promise<Site> {
  const { outputFiles } = await build({
    absWorkingDir: FOLDER,
    entryPoints: ['page.ts', 'page.css'],
    // Named, since esbuild would not look for it in an installed package.
    tsconfig: join(FOLDER, 'tsconfig.json'),
    outdir: 'site',
    write: false,
    bundle: true,
    format: 'esm',
    minify: true,
    inject: [NODE_GLOBALS],
    plugins: [{ name: 'node-modules', setup: resolveNodeModules }],
    logLevel: 'silent',
  });
  return new Map([
    ['/', await readFile(join(FOLDER, 'page.html'), 'utf8')],
    ['/icon.svg', await readFile(join(FOLDER, 'icon.svg'), 'utf8')],
    ...outputFiles.map(({ path, text }: OutputFile): [string, string] => [`/${basename(path)}`, text]),
    [OFFER_PATH, JSON.stringify(image ? offerOf(image) : null)],
  ]);
}
