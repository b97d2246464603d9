import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { format, resolveConfig } from 'prettier';
import type { Table } from './columns.js';
import { tableNamesIn, withTables } from './pages.js';
import { saveChart } from './plot.js';
import { commitOf, CommitRuns } from './runs.js';
import { TABLES } from './tables.js';

const USAGE = `npm run results -- --data DIR [--out DIR] [--cache DIR] [PAGE]...
Runs the experiments, and writes their tables into the docs.
  --data   the folder of public data sets
  --out    gets a folder for each experiment (default: out/results)
  --cache  the cache of the runs (default: .ctxsmt-cache)
  PAGE     a Markdown file. By default, README.md and all of docs/`;

const root = join(import.meta.dirname, '../../..');
const { values: options, positionals } = parseArgs({
  options: {
    data: { type: 'string' },
    out: { type: 'string', default: 'out/results' },
    cache: { type: 'string', default: '.ctxsmt-cache' },
  },
  allowPositionals: true,
});
if (!options.data) {
  console.error(USAGE);
  process.exit(2);
}

async function writePages(data: string, paths: readonly string[]): Promise<void> {
  const commit = commitOf(root);
  const runs = new CommitRuns(
    { root, data, out: resolve(options.out), cache: resolve(options.cache) },
    commit,
  );
  for (const path of paths) {
    const tableOf = (name: string): Table => {
      if (Object.hasOwn(TABLES, name)) return TABLES[name](runs);
      throw new Error(
        `${path} asks for the table ${name}. There are: ${Object.keys(TABLES).join(', ')}.`,
      );
    };
    const names = tableNamesIn(readFileSync(path, 'utf8'));
    if (names.length === 0) continue;
    // The runs take long, so the page is read again after them, with whatever was edited meanwhile.
    names.forEach(tableOf);
    const page = withTables(readFileSync(path, 'utf8'), tableOf, commit);
    writeFileSync(path, await format(page, { ...(await resolveConfig(path)), filepath: path }));
    if (names.includes('learning-curve')) {
      const report = runs.pathOf('learning-curve', 'report.html');
      await saveChart(report, 'Learning curve', join(root, 'docs/learning-curve.png'));
    }
  }
}

const docs = readdirSync(join(root, 'docs')).filter((name) => name.endsWith('.md'));
const everyPage = ['README.md', ...docs.map((name) => join('docs', name))].map((path) =>
  join(root, path),
);
try {
  await writePages(resolve(options.data), positionals.length > 0 ? positionals : everyPage);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
