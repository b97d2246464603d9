import { join } from 'node:path';
import type { Shell } from './measure.js';
import { plumbingShare } from './profile.js';
import { CORPUS, type Bench, type Row, type Side } from './rows.js';

function bleuOf(shell: Shell, file: string): string {
  const { stdout } = shell.measure(
    `"$CTXSMT" score ${file} --ref <(cut -f2 test.tsv) --metrics bleu --lowercase`,
  );
  return `BLEU ${(JSON.parse(stdout) as { bleu: number }).bleu.toFixed(2)}`;
}

function run(shell: Shell, pipeline: string, variant: string, cache: string): Side {
  const measure = shell.measure(
    `"$CTXSMT" run ${pipeline} ${CORPUS} --variant ${variant} --cache ${cache} --out out`,
  );
  return { ...measure, quality: bleuOf(shell, `out/${variant}/test.txt`) };
}

export function* phrase({ shell, moses }: Bench): Generator<Row> {
  const ours = run(shell, 'phrase-context', 'baseline', 'phrase-cache');
  const theirs = moses && {
    ...moses('tokenize', 'lm', 'binarizeLm', 'align', 'extract', 'tune', 'decode'),
    quality: bleuOf(shell, 'moses.txt'),
  };
  yield { work: 'raw text to tuned score, phrases', ours, peer: 'Moses', theirs };
}

export function* bible(bench: Bench): Generator<Row> {
  for (const row of phrase(bench)) yield { ...row, work: `${row.work}, on the Bible` };
}

export function* hiero({ shell, moses }: Bench): Generator<Row> {
  // Neither side makes a phrase table as well.
  const ours = run(shell, 'hiero-context --set countPhrases=false', 'baseline', 'hiero-cache');
  const theirs = moses && {
    ...moses(
      'tokenize',
      'lm',
      'binarizeLm',
      'align',
      'extractRules',
      'tuneChart',
      'filterRules',
      'decodeChart',
    ),
    quality: bleuOf(shell, 'moses-hiero.txt'),
  };
  yield { work: 'raw text to tuned score, Hiero', ours, peer: 'Moses', theirs };

  const make = (node: string): Side =>
    shell.measure(
      `"$CTXSMT" cat hiero-context baseline/${node} ${CORPUS} --cache hiero-cache --set test-decode.popLimit=400 --set test-decode.beam=null > node`,
    );
  yield {
    work: 'chart decoding, pop limit 400',
    ours: make('test-decode'),
    peer: 'Moses',
    theirs: moses?.('decodeChart'),
  };
}

/** What the cache saves. */
export function* cache({ shell }: Bench): Generator<Row> {
  const cold = run(shell, 'phrase-context', 'word', 'word-cache');
  run(shell, 'phrase-context', 'baseline', 'phrase-cache');
  yield {
    work: 'a new context variant',
    ours: run(shell, 'phrase-context', 'word', 'phrase-cache'),
    peer: 'its cold run',
    theirs: cold,
  };
}

/** What a command costs beyond starting Node. */
export function* startup({ shell }: Bench): Generator<Row> {
  run(shell, 'phrase-context', 'baseline', 'phrase-cache');
  shell.measure(
    `"$CTXSMT" run best ${CORPUS} --variant baseline --cache phrase-cache --out marked`,
  );
  const translate = (folder: string): string =>
    `echo 'I need your help.' | "$CTXSMT" translate ${folder}/baseline/model`;
  const commands = {
    'a fully cached run': `"$CTXSMT" run phrase-context ${CORPUS} --variant baseline --cache phrase-cache`,
    'the first line of `translate`': translate('marked'),
    'the same, with a model trained without marks': translate('out'),
  };
  for (const [work, script] of Object.entries(commands)) {
    const [ours, theirs] = shell.medians(script, 'node -e 0');
    const quality = `${(ours.seconds - theirs.seconds).toFixed(2)} s more`;
    yield { work, ours: { ...ours, quality }, peer: 'node -e 0', theirs };
  }
}

/** With --debug the modules are separate files, which the profile can tell apart. */
export function* plumbing({ shell }: Bench): Generator<Row> {
  const measure = shell.measure(
    `node --cpu-prof --cpu-prof-dir profiles "$CTXSMT" --debug run phrase-context ${CORPUS} --variant baseline --cache profiled-cache`,
  );
  const shares = Object.entries(plumbingShare(join(shell.folder, 'profiles')));
  const quality = shares.map(([name, share]) => `${name} ${(100 * share).toFixed(1)}%`).join(', ');
  yield { work: 'a profiled run', ours: { ...measure, quality } };
}
