import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Shell, type Measure } from './measure.js';
import { mosesRunner } from './moses.js';

const USAGE = `npm run bench -- --corpus DIR [--moses DIR --fast-align DIR] [--source en --target nl --threads 2 --only phrase|hiero --keep]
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
    only: { type: 'string' },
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

const SETTINGS = `--variant baseline --set source=$SOURCE --set target=$TARGET --set train=train.tsv \\
  --set dev=dev.tsv --set test=test.tsv --threads $THREADS --cache cache`;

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

const moses = options.moses && options['fast-align'] ? mosesRunner(shell) : undefined;

function phraseRows(): object[] {
  const run = `"$CTXSMT" run phrase-context ${SETTINGS} --out out`;
  const [cold, cached, node] = [run, run, 'node -e 0'].map((script) => shell.measure(script));
  const peer = moses?.('tokenize', 'lm', 'align', 'extract', 'tune', 'decode');
  return [
    row('raw text to tuned score', 'ctxsmt', cold, peer, bleuOf('out/baseline/test.txt')),
    ...(peer
      ? [row('raw text to tuned score', 'Moses', peer, undefined, bleuOf('moses.txt'))]
      : []),
    row('a fully cached run', 'ctxsmt', cached, node),
    row('starting Node', 'node -e 0', node),
  ];
}

/** Each of our figures is a whole process that finds all but one node in the cache. */
function hieroRows(): object[] {
  const make = (node: string): Measure =>
    shell.measure(
      `"$CTXSMT" cat hiero-context ${node} ${SETTINGS} --set popLimit=400 --set tune.iterations=0 --set tune.popLimit=1 > node`,
    );
  const [, extract, , , decode] = [
    'align',
    'extract.counts',
    'tune',
    'test-tokens',
    'test-decode',
  ].map(make);
  moses?.('tokenize', 'lm', 'align');
  const [theirExtract, , theirDecode] = (
    ['extractRules', 'filterRules', 'decodeChart'] as const
  ).map((step) => moses?.(step));
  const pair = (work: string, ours: Measure, theirs?: Measure): object[] => [
    row(work, 'ctxsmt', ours, theirs),
    ...(theirs ? [row(work, 'Moses', theirs)] : []),
  ];
  return [
    ...pair('extract and score Hiero rules', extract, theirExtract),
    ...pair('chart decoding, pop limit 400', decode, theirDecode),
  ];
}

shell.measure('zcat "$CORPUS/train.tsv.gz" > train.tsv; cp "$CORPUS/dev.tsv" "$CORPUS/test.tsv" .');
if (!moses) console.error('Moses or fast_align was not given, so there is no ratio to them.');
const rows = [
  ...(options.only === 'hiero' ? [] : phraseRows()),
  ...(options.only === 'phrase' ? [] : hieroRows()),
];
console.log(`${cpus()[0].model}, ${options.threads} threads, Node ${process.version}`);
console.table(rows);
if (options.keep) console.error(`The files are in ${folder}.`);
else rmSync(folder, { recursive: true, force: true });
