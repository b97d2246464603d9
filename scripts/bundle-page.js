// Bundles the report's script and style with the libraries that they use, so that a run only has to copy two files.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';

const ROOT = join(import.meta.dirname, '..');
const OUT = join(ROOT, 'dist/report/page');

/** The name and licence of each package that has code in the bundle. */
function notices({ outputs }) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const read = (file) => readFileSync(join(ROOT, folder, file), 'utf8');
    const { name, version } = JSON.parse(read('package.json'));
    const licence = readdirSync(join(ROOT, folder)).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file to go with its code`);
    return `${name} ${version}\n\n${read(licence).trim()}`;
  });
}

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

const banner = `/*! This script includes:\n\n${notices(metafile).join('\n\n---\n\n')}\n*/\n`;
mkdirSync(OUT, { recursive: true });
for (const { path, text } of outputFiles) {
  const content = path.endsWith('.js') ? banner + text : text;
  if (/<!--|<\/(script|style)/i.test(content))
    throw new Error(`${basename(path)} holds markup that would break the page`);
  // A run may be reading it.
  if (!existsSync(path) || readFileSync(path, 'utf8') !== content) writeFileSync(path, content);
}
