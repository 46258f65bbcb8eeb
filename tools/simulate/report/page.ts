/** A report as one HTML file, which needs nothing else and may fetch nothing. */
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { build } from 'esbuild';
import type { OutputFile } from 'esbuild';
import { PACKAGE_ROOT } from '../../package-root.js';
import type { Report } from './contract.js';

const FOLDER = join(PACKAGE_ROOT, 'tools', 'web', 'pages');
/** By which a later report knows that it may replace the file. */
export const REPORT_START = '<!doctype html>\n<!-- Levee report';

export async function renderReport(report: Report): Promise<string> {
  const { outputFiles } = await build({
    absWorkingDir: FOLDER,
    entryPoints: ['report/report.ts', 'report/report.css'],
    // Named, since esbuild would not look for it in an installed package.
    tsconfig: join(FOLDER, 'tsconfig.json'),
    outdir: 'report-out',
    write: false,
    bundle: true,
    minify: true,
    banner: { js: '/* Holds Observable Plot (Observable, Inc.) and D3 (Mike Bostock), under the ISC licence. */' },
    logLevel: 'silent',
  });
  const [script, style] = ['.js', '.css'].map(
    (ending: string): string =>
      (outputFiles.find(({ path }: OutputFile): boolean => path.endsWith(ending)) as OutputFile).text,
  );
  const scriptHash = createHash('sha256').update(script).digest('base64');
  // Users' text is only in here. Without a "<", nothing in it can end the element.
  const data = JSON.stringify(report).replaceAll('<', '\\u003c');
  return `${REPORT_START}, version 1 -->
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${scriptHash}'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Levee report</title>
<style>${style}</style>
<body>
<noscript>This report needs JavaScript to draw its plots.</noscript>
<script type="application/json" id="report">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}
