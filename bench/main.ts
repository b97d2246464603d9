import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { cache, hiero, phrase, plumbing, startup } from './chains.js';
import { decode } from './decoding.js';
import { Shell } from './measure.js';
import { mosesRunner } from './moses.js';
import { cellsOf, HEADER, type Bench, type Row } from './rows.js';
import { load, millions, streaming, tenfold } from './scale.js';
import { align, classify, extract, lm } from './steps.js';

const SPEED = { phrase, hiero, align, extract, lm, decode, classify, cache, startup, plumbing };
const SCALE = { tenfold, load, millions, streaming };
const BENCHMARKS: Record<string, (bench: Bench) => Iterable<Row>> = { ...SPEED, ...SCALE };

const USAGE = `npm run bench -- --data DIR [--moses DIR --fast-align DIR] [--threads 2] [--keep] [BENCHMARK]...
  --data        the folder of public data sets
  --moses       a built Moses: the folder with bin/ and scripts/
  --fast-align  the folder with the built fast_align and atools
  BENCHMARK     by default ${Object.keys(SPEED).join(' ')}; on request ${Object.keys(SCALE).join(' ')}
TiMBL is taken from the path.`;

const { values: options, positionals } = parseArgs({
  options: {
    data: { type: 'string' },
    moses: { type: 'string' },
    'fast-align': { type: 'string' },
    threads: { type: 'string', default: '2' },
    keep: { type: 'boolean' },
  },
  allowPositionals: true,
});
if (!options.data || positionals.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(USAGE);
  process.exit(2);
}

const shell = new Shell(mkdtempSync(join(tmpdir(), 'ctxsmt-bench-')), {
  CTXSMT: join(import.meta.dirname, '../../bin/ctxsmt.js'),
  BENCH: join(import.meta.dirname, '..'),
  DATA: resolve(options.data),
  MOSES: resolve(options.moses ?? ''),
  FAST_ALIGN: resolve(options['fast-align'] ?? ''),
  SOURCE: 'en',
  TARGET: 'nl',
  THREADS: options.threads,
});
const moses = options.moses && options['fast-align'] ? mosesRunner(shell) : undefined;
shell.measure(
  'cp "$DATA"/tatoeba-en-nl/{dev,test}.tsv .; zcat "$DATA/tatoeba-en-nl/train.tsv.gz" > train.tsv',
);

const print = (cells: readonly string[]): void => console.log(`| ${cells.join(' | ')} |`);
console.log(`${cpus()[0].model}, ${options.threads} threads, Node ${process.version}\n`);
print(HEADER);
print(HEADER.map(() => '---'));
for (const name of positionals.length > 0 ? positionals : Object.keys(SPEED)) {
  try {
    for (const row of BENCHMARKS[name]({ shell, moses })) print(cellsOf(row));
  } catch (error) {
    console.error(`${name}: ${String(error)}`);
    process.exitCode = 1;
  }
}
if (options.keep || process.exitCode) console.error(`The files are in ${shell.folder}.`);
else rmSync(shell.folder, { recursive: true, force: true });
