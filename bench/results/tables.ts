import { readFileSync } from 'node:fs';
import { claims, taggedSystems } from './claims.js';
import {
  bestOnDev,
  byVariant,
  cellOf,
  numberOf,
  published,
  resultOf,
  scores,
  variantsOf,
  whole,
  type Column,
  type Table,
} from './columns.js';
import { SDLMS } from './experiments.js';
import { HAQUE_2009, HAQUE_2010, HAQUE_2010_COUNTS, MA_2013 } from './papers.js';
import type { Result, Runs } from './runs.js';

const GAIN = { gain: 'bleu_delta', p: 'bleu_p' };
const HEADLINE = { 'dev BLEU': 'dev_bleu', BLEU: 'bleu', ...GAIN };
const METEOR_TER = { METEOR: 'meteor', TER: 'ter' };

const BEST_CORPORA = {
  'best-tatoeba': 'Tatoeba en-nl',
  'best-multi30k': 'Multi30k en-de',
  'best-bible': 'Bible en-es',
  'best-messages': 'office messages en-de',
  'best-manual': 'office manual en-de',
};

/** Puts a heading before the first title, which then stands for the columns after it too. */
function headed(heading: string, [[title, cell], ...rest]: Column[]): Column[] {
  return [[`${heading}: ${title}`, cell], ...rest];
}

function everyVariant(
  results: Result[],
  names: Record<string, string>,
  more: Column[] = [],
): Table {
  return byVariant(variantsOf(results), [...scores(results, names), ...more], bestOnDev(results));
}

function classifiers(runs: Runs): Table {
  const variants = ['word+ltag', 'pr+ir'];
  const experiments = { igtree: 'phrase-igtree', tribl: 'phrase-tribl', smoothed: 'phrase-en-nl' };
  return [
    [
      'classifier',
      ...variants.flatMap((variant) => [`\`${variant}\`: dev BLEU`, 'BLEU', 'gain', 'p']),
    ],
    ...Object.entries(experiments).map(([classifier, experiment]) => [
      `\`${classifier}\``,
      ...variants.flatMap((variant) =>
        Object.values(HEADLINE).map((name) =>
          cellOf(resultOf(runs.resultsOf(experiment), variant), name),
        ),
      ),
    ]),
  ];
}

function hiero(runs: Runs): Table {
  const twins = Object.entries(HAQUE_2010).map(([name, bleu]) => [`${name}-igtree`, bleu] as const);
  const names = {
    ...HEADLINE,
    ...METEOR_TER,
    won: 'won',
    lost: 'lost',
    options: 'search_options',
    hypotheses: 'search_hypotheses',
  };
  const paper = published({ baseline: HAQUE_2010.baseline, ...Object.fromEntries(twins) });
  return everyVariant(runs.resultsOf('hiero'), names, paper);
}

function ruleCounts(runs: Runs): Table {
  const row = (title: string, kind: keyof typeof HAQUE_2010_COUNTS): string[] => {
    const text = readFileSync(runs.pathOf('hiero', `baseline/${kind}-counts.ndjson`), 'utf8');
    const { distinct, total } = JSON.parse(text) as { distinct: number; total: number };
    return [title, ...[distinct, total, ...HAQUE_2010_COUNTS[kind]].map(whole)];
  };
  return [
    ['extracted', 'distinct', 'total', "paper's distinct", "paper's total"],
    row('hierarchical rules', 'rule'),
    row('phrase pairs', 'phrase'),
  ];
}

function learningCurve(runs: Runs): Table {
  const results = runs.resultsOf('learning-curve');
  const shares = { 'an eighth': '-eighth', 'a quarter': '-quarter', 'a half': '-half', all: '' };
  return [
    ['share of the corpus', '`baseline`', '`context`', 'gain', 'p'],
    ...Object.entries(shares).map(([share, ending]) => [
      share,
      cellOf(resultOf(results, `baseline${ending}`), 'bleu'),
      ...['bleu', 'bleu_delta', 'bleu_p'].map((name) =>
        cellOf(resultOf(results, `context${ending}`), name),
      ),
    ]),
  ];
}

function targetTags(results: Result[]): Table {
  const columns = scores(results, { 'dev BLEU': 'dev_bleu', BLEU: 'bleu', SD: 'bleu_sd', ...GAIN });
  return byVariant(variantsOf(results), columns, bestOnDev(taggedSystems(results)));
}

function combination(runs: Runs): Table {
  const columns = ['ru-en', 'zh-en'].flatMap((pair) =>
    headed(
      pair,
      scores(runs.resultsOf(`combination-${pair}`), { BLEU: 'bleu', ...GAIN, ...METEOR_TER }),
    ),
  );
  const variants = variantsOf(runs.resultsOf('combination-ru-en'));
  return byVariant(variants, [...columns, ...published(MA_2013, 'best-single')]);
}

/** The baseline's BLEU, and then what each SDLM adds to it. */
function sdlmShare(runs: Runs): Table {
  const texts = { treebanks: 'the treebanks', outputs: 'and the outputs', more: 'and Tatoeba' };
  const rows = ['ru-en', 'zh-en'].flatMap((pair) =>
    Object.entries(texts).map(([name, text]) => {
      const results = runs.resultsOf(`sdlm-${name}-${pair}`);
      const gains = SDLMS.map((variant) => {
        const result = resultOf(results, variant);
        return (
          cellOf(result, 'bleu_delta') + ((numberOf(result, 'bleu_p') ?? 1) < 0.05 ? '\\*' : '')
        );
      });
      return [pair, text, cellOf(resultOf(results, 'baseline'), 'bleu'), ...gains];
    }),
  );
  const [[, bleu], [, gain]] = published(MA_2013);
  return [
    ['test set', 'training text', '`baseline`', ...SDLMS.map((variant) => `\`${variant}\``)],
    ...rows,
    ["the paper's", 'Gigaword', bleu('baseline'), ...SDLMS.map(gain)],
  ];
}

function bestOnCorpora(runs: Runs): Table {
  return [
    ['corpus', '`baseline`: dev', 'test', 'cased', '`best`: dev', 'test', 'cased'],
    ...Object.entries(BEST_CORPORA).map(([experiment, corpus]) => [
      corpus,
      ...['baseline', 'best'].flatMap((variant) =>
        ['dev_bleu', 'bleu', 'cased_bleu'].map((name) =>
          cellOf(resultOf(runs.resultsOf(experiment), variant), name),
        ),
      ),
    ]),
  ];
}

function headline(runs: Runs): Table {
  const row = (label: string, variant: string): string[] => [
    label,
    ...Object.keys(BEST_CORPORA).map(
      (experiment) =>
        numberOf(resultOf(runs.resultsOf(experiment), variant), 'bleu')?.toFixed(1) ?? '',
    ),
  ];
  return [
    [
      'system',
      'Tatoeba English-Dutch',
      'Multi30k English-German',
      'the Bible, English-Spanish',
      "LibreOffice's messages, English-German",
      "LibreOffice's manual, English-German",
    ],
    ['training pairs', '67,576', '29,000', '28,646', '23,490', '30,259'],
    ['plain Moses', '43.3', '35.1', '25.2', '', ''],
    row('ctxsmt `baseline`', 'baseline'),
    row('ctxsmt `best`, with no treebank', 'best'),
  ];
}

function ablation(runs: Runs): Table {
  const [tatoeba, multi30k] = ['tatoeba', 'multi30k'].map((corpus) =>
    runs.resultsOf(`ablation-${corpus}`),
  );
  const names = { dev: 'dev_bleu', test: 'bleu' };
  return byVariant(variantsOf(tatoeba), [
    ...headed('Tatoeba en-nl', scores(tatoeba, names)),
    ...headed('Multi30k en-de', scores(multi30k, names)),
  ]);
}

function annotators(runs: Runs): Table {
  const measures = { accuracy: 'accuracy', uas: 'UAS', las: 'LAS', f1: 'F1' };
  return [
    ['variant', 'score', "on the treebank's words", 'from raw text'],
    ...runs.resultsOf('annotators').flatMap((result) =>
      Object.entries(measures)
        .filter(([name]) => name in result)
        .map(([name, title]) => [
          `\`${result.variant}\``,
          title,
          cellOf(result, name),
          cellOf(result, `raw_${name}`),
        ]),
    ),
  ];
}

/** By the name that a page gives in `<!-- results: NAME -->`. */
export const TABLES: Record<string, (runs: Runs) => Table> = {
  claims,
  headline,
  annotators,
  'phrase-en-nl': (runs) =>
    everyVariant(runs.resultsOf('phrase-en-nl'), {
      ...HEADLINE,
      chrF: 'chrf',
      NIST: 'nist',
      ...METEOR_TER,
      WER: 'wer',
      PER: 'per',
    }),
  'phrase-nl-en': (runs) =>
    everyVariant(
      runs.resultsOf('phrase-nl-en'),
      { ...HEADLINE, ...METEOR_TER },
      published(HAQUE_2009),
    ),
  classifiers,
  hiero,
  'rule-counts': ruleCounts,
  'learning-curve': learningCurve,
  'tags-tatoeba': (runs) => targetTags(runs.resultsOf('tags-tatoeba')),
  'tags-multi30k': (runs) => targetTags(runs.resultsOf('tags-multi30k')),
  'tags-bible': (runs) => targetTags(runs.resultsOf('tags-bible')),
  combination,
  'sdlm-share': sdlmShare,
  best: bestOnCorpora,
  ablation,
};
