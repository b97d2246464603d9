// Bundles the report's script and style with the libraries that they use, so that a run only has to copy two files.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const ROOT = join(import.meta.dirname, '..');
const OUT = join(ROOT, 'dist/report/page');

const { outputFiles, metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: ['src/report/page/main.ts', 'src/report/page/style.css'],
  outdir: OUT,
  bundle: true,
  minify: true,
  format: 'esm',
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  write: false,
});

const banner = `/*! This script includes:\n\n${licencesOf(metafile, ROOT)}\n*/\n`;
mkdirSync(OUT, { recursive: true });
for (const { path, text } of outputFiles) {
  const content = path.endsWith('.js') ? banner + text : text;
  if (/<!--|<\/(script|style)/i.test(content))
    throw new Error(`${basename(path)} holds markup that would break the page`);
  // A run may be reading it.
  if (!existsSync(path) || readFileSync(path, 'utf8') !== content) writeFileSync(path, content);
}
