import { join } from 'node:path';
import { generate } from './generate.js';
import { CORPUS, type Bench, type Row } from './rows.js';

/** In an order in which each finds its inputs in the cache. */
const NODES = [
  'corpus',
  'train-uncleaned',
  'train-tokens',
  'align',
  'extract.counts',
  'lm',
  'casing',
  'train-features',
  'memory',
  'test-classify',
  'tune',
  'test-decode',
];

/** Each node as a process of its own, on 14,000 and on 140,000 pairs. */
export function* tenfold({ shell }: Bench): Generator<Row> {
  shell.measure(
    'zcat "$DATA/tatoeba-en-fr/train.tsv.gz" > large.tsv; awk "NR % 10 == 0" large.tsv > small.tsv',
  );
  const options = `--variant word --set source=en --set target=fr --set "dev=$DATA/tatoeba-en-fr/dev.tsv" \\
    --set "test=$DATA/tatoeba-en-fr/test.tsv" --threads $THREADS --cache tenfold-cache`;
  for (const node of NODES) {
    const [small, large] = ['small', 'large'].map((size) =>
      shell.measure(
        `"$CTXSMT" cat phrase-context ${node} ${options} --set train=${size}.tsv | head -c 1 > node`,
      ),
    );
    const growth = `time × ${(large.seconds / small.seconds).toFixed(1)}, memory × ${(large.megabytes / small.megabytes).toFixed(1)}`;
    yield {
      work: `\`${node}\`, 140,000 pairs`,
      ours: { ...large, quality: growth },
      peer: '14,000 pairs',
      theirs: small,
    };
  }
}

/** Every shared corpus with English, and generated pairs up to the size of Haque et al. (2010). Its BLEU means nothing. */
export function* load({ shell }: Bench): Generator<Row> {
  generate(join(shell.folder, 'train.tsv'), 285_000, join(shell.folder, 'filler.tsv'));
  shell.measure(`cd "$DATA"
    { zcat tatoeba-en-fr/train.tsv.gz; paste <(zcat multi30k-en-de/train.en.gz) <(zcat multi30k-en-de/train.de.gz | tr '\\t' ' '); } > "$OLDPWD/others.tsv"
    cd "$OLDPWD"; cat others.tsv <(head -n $((285000 - $(wc -l < others.tsv))) filler.tsv) > load.tsv`);
  const ours = shell.measure(
    `"$CTXSMT" run hiero-context ${CORPUS} --set train=load.tsv --set "data=$DATA" --variant word+ltag --cache load-cache`,
  );
  yield { work: 'load test: 285,000 pairs, Hiero with `word+ltag`', ours };
}

export function* millions({ shell }: Bench): Generator<Row> {
  generate(join(shell.folder, 'train.tsv'), 2_000_000, join(shell.folder, 'millions.tsv'));
  const options = `${CORPUS} --set train=millions.tsv --variant baseline --memory 8G --cache millions-cache`;
  const measure = shell.measure(`"$CTXSMT" run phrase-context ${options}`);
  const { distinct } = JSON.parse(
    shell.measure(`"$CTXSMT" cat phrase-context extract.counts ${options}`).stdout,
  ) as { distinct: number };
  yield {
    work: '2 million generated pairs, phrases, `--memory 8G`',
    ours: { ...measure, quality: `${distinct} phrase pairs` },
  };
}

/** The reader waits before it starts, and is slower than the stage afterwards too. */
export function* streaming({ shell }: Bench): Generator<Row> {
  const [small, large] = ['20M', '2G'].map((size) =>
    shell.measure(
      `{ while cat train.tsv; do :; done | head -c ${size} | sed '$d' || true; } | "$CTXSMT" stage tokenize | { sleep 10; gzip -1 > /dev/null; }`,
    ),
  );
  yield {
    work: '`stage tokenize` on 2 GB with a slow reader',
    ours: large,
    peer: 'on 20 MB',
    theirs: small,
  };
}
