import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Shell, total, type Measure } from './measure.js';
import { runMoses } from './moses.js';

const USAGE = `npm run bench -- --corpus DIR [--moses DIR --fast-align DIR] [--source en --target nl --threads 2 --keep]
  --corpus      a folder with train.tsv.gz, dev.tsv and test.tsv
  --moses       a built Moses: the folder with bin/ and scripts/
  --fast-align  the folder with the built fast_align and atools`;

const { values: options } = parseArgs({
  options: {
    corpus: { type: 'string' },
    moses: { type: 'string' },
    'fast-align': { type: 'string' },
    source: { type: 'string', default: 'en' },
    target: { type: 'string', default: 'nl' },
    threads: { type: 'string', default: '2' },
    keep: { type: 'boolean' },
  },
});
if (!options.corpus) {
  console.error(USAGE);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'ctxsmt-bench-'));
const shell = new Shell(folder, {
  CTXSMT: join(import.meta.dirname, '../../bin/ctxsmt.js'),
  CORPUS: resolve(options.corpus),
  MOSES: resolve(options.moses ?? ''),
  FAST_ALIGN: resolve(options['fast-align'] ?? ''),
  SOURCE: options.source,
  TARGET: options.target,
  THREADS: options.threads,
});

const RUN = `"$CTXSMT" run phrase-context --variant baseline --set source=$SOURCE --set target=$TARGET \\
  --set dev=dev.tsv --set test=test.tsv --threads $THREADS --cache cache --out out < train.tsv`;

function bleuOf(file: string): string {
  const { stdout } = shell.measure(
    `"$CTXSMT" score ${file} --ref <(cut -f2 test.tsv) --metrics bleu --lowercase`,
  );
  return (JSON.parse(stdout) as { bleu: number }).bleu.toFixed(2);
}

function row(
  work: string,
  system: string,
  { seconds, megabytes }: Measure,
  peer?: Measure,
  bleu = '',
): object {
  const ratio = peer ? (seconds / peer.seconds).toFixed(2) : '';
  return {
    work,
    system,
    seconds: seconds.toFixed(2),
    MB: megabytes.toFixed(0),
    'time / peer': ratio,
    BLEU: bleu,
  };
}

shell.measure('zcat "$CORPUS/train.tsv.gz" > train.tsv; cp "$CORPUS/dev.tsv" "$CORPUS/test.tsv" .');
const cold = shell.measure(RUN);
const cached = shell.measure(RUN);
const node = shell.measure('node -e 0');
const moses = options.moses && options['fast-align'] ? total(runMoses(shell)) : undefined;
if (!moses) console.error('Moses or fast_align was not given, so there is no ratio to them.');

console.log(`${cpus()[0].model}, ${options.threads} threads, Node ${process.version}`);
console.table([
  row('raw text to tuned score', 'ctxsmt', cold, moses, bleuOf('out/baseline/test.txt')),
  ...(moses
    ? [row('raw text to tuned score', 'Moses', moses, undefined, bleuOf('moses.txt'))]
    : []),
  row('a fully cached run', 'ctxsmt', cached, node),
  row('starting Node', 'node -e 0', node),
]);
if (options.keep) console.error(`The files are in ${folder}.`);
else rmSync(folder, { recursive: true, force: true });
