import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeInstances } from './instances.js';
import type { Shell } from './measure.js';
import { ALIGN_BOTH_WAYS } from './moses.js';
import type { Bench, Row, Side } from './rows.js';

const STEPS = `"$BENCH/steps.yaml" --threads $THREADS --cache steps-cache --set corpus=clean.tsv`;
const ALIGNED = `${STEPS} --set links=clean.links`;

/** Makes clean.tsv, clean.links and queries.tsv: from the peers' own files, so that both sides do the same work. */
function prepare({ shell, moses }: Bench): void {
  moses?.('tokenize', 'align');
  shell.measure(
    moses
      ? 'paste clean.f clean.e > clean.tsv; paste dev.f dev.e > queries.tsv; cp model/aligned.grow-diag-final-and clean.links'
      : `"$CTXSMT" stage tokenize --text < train.tsv > clean.tsv; "$CTXSMT" stage tokenize --text < dev.tsv > queries.tsv
         "$CTXSMT" align clean.tsv --pretokenized > clean.links`,
  );
}

/** A whole process that finds in the cache what `known` makes, and adds what `added` switches on. */
function step(shell: Shell, known: string, added: string): Side {
  shell.measure(`"$CTXSMT" run ${known}`);
  return shell.measure(`"$CTXSMT" run ${known} ${added}`);
}

/** The alignment error rate of a file's first lines. All gold links are sure. */
function errorRate(shell: Shell, file: string): string {
  const lines = (name: string): string[] =>
    readFileSync(join(shell.folder, name), 'utf8').split('\n');
  const found = lines(file);
  let [hits, total] = [0, 0];
  lines('gold.tsv')
    .filter(Boolean)
    .forEach((line, s) => {
      const [gold, links] = [line.split('\t')[2], found[s]].map((text) =>
        text.split(' ').filter(Boolean),
      );
      hits += links.filter((link) => gold.includes(link)).length;
      total += gold.length + links.length;
    });
  return `AER ${(100 - (200 * hits) / total).toFixed(1)}`;
}

export function* align(bench: Bench): Generator<Row> {
  const { shell, moses } = bench;
  prepare(bench);
  shell.measure(`cp "$DATA/xlwa-en-nl/dev.tsv" gold.tsv
    cut -f1,2 gold.tsv | cat - clean.tsv | LC_ALL=C.UTF-8 sed 's/.*/\\L&/; s/\\t/ ||| /' > gold.both`);
  const theirs = moses && {
    ...shell.measure(`set -- gold.both theirs.links; ${ALIGN_BOTH_WAYS}`),
    quality: errorRate(shell, 'theirs.links'),
  };
  for (const [work, options] of [
    ['alignment, both directions', ''],
    ['the same with `iterations=1`', '--set iterations=1'],
  ]) {
    const measure = shell.measure(
      `"$CTXSMT" align gold.both --pretokenized --threads $THREADS ${options} > ours.links`,
    );
    yield {
      work,
      ours: { ...measure, quality: errorRate(shell, 'ours.links') },
      peer: 'fast_align',
      theirs,
    };
  }
}

function extraction(
  bench: Bench,
  grammar: string,
  peerStep: 'extract' | 'extractRules',
): Omit<Row, 'work'> {
  const { shell, moses } = bench;
  prepare(bench);
  moses?.('lm', 'binarizeLm');
  const ours = step(shell, ALIGNED, `--set grammar=${grammar}`);
  return { ours, peer: 'Moses', theirs: moses?.(peerStep) };
}

export function* extract(bench: Bench): Generator<Row> {
  yield { work: 'extract and score phrases', ...extraction(bench, 'phrase', 'extract') };
}

export function* rules(bench: Bench): Generator<Row> {
  yield { work: 'extract and score Hiero rules', ...extraction(bench, 'hiero', 'extractRules') };
}

export function* lm(bench: Bench): Generator<Row> {
  const { shell, moses } = bench;
  prepare(bench);
  const ours = step(shell, STEPS, '--set order=5');
  yield { work: '5-gram estimation', ours, peer: 'lmplz', theirs: moses?.('lm') };
  yield {
    work: 'the same, ready to query',
    ours,
    peer: 'lmplz, build_binary',
    theirs: moses?.('lm', 'binarizeLm'),
  };
}

export function* classify(bench: Bench): Generator<Row> {
  const { shell } = bench;
  prepare(bench);
  const known = `${ALIGNED} --set grammar=phrase --set queries=queries.tsv`;
  const hasTimbl = shell.measure('command -v timbl || true').stdout !== '';
  if (hasTimbl) {
    shell.measure(
      `for node in corpus queries extract extract.occurrences; do "$CTXSMT" cat ${known} $node > $node.ndjson; done`,
    );
    writeInstances(shell.folder);
  }
  for (const [classifier, work, options] of [
    ['igtree', 'IGTree, train and classify', '-a1 +D'],
    ['tribl', 'TRIBL, train and classify', '-a2 -q1 -k3 -d ED:1'],
  ]) {
    // A cache of its own, or the second would find the instances stored by the first.
    const ours = step(
      shell,
      `${known} --cache ${classifier}-cache`,
      `--set classifier=${classifier}`,
    );
    const theirs = hasTimbl
      ? shell.measure(
          `timbl -F Columns +v db ${options} --clones=$THREADS -f mbl.train -t mbl.test -o mbl.out > timbl.log`,
        )
      : undefined;
    yield { work, ours, peer: 'TiMBL', theirs };
  }
}
