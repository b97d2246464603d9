import { bestOnDev, numberOf, pValue, resultOf, signed, type Table } from './columns.js';
import { HAQUE_2009, HAQUE_2010, HASSAN_2007, MA_2013 } from './papers.js';
import type { Result, Runs } from './runs.js';

function gain(delta: number, base: number): string {
  return `${signed(delta)} (${signed((100 * delta) / base, 1)}%)`;
}

function claim(base: number, best: number): string {
  return gain(best - base, base);
}

function measured(result: Result): string {
  const [bleu, delta, p] = ['bleu', 'bleu_delta', 'bleu_p'].map((name) => numberOf(result, name));
  if (bleu === undefined || delta === undefined || p === undefined)
    throw new Error(`The variant ${result.variant} is compared with no other.`);
  const relation = p < 0.001 ? '< 0.001' : `= ${pValue(p)}`;
  return `${gain(delta, bleu - delta)}, p ${relation}`;
}

/** The systems of `target-supertags` that have tags, and are compared with our own baseline. */
export function taggedSystems(results: readonly Result[]): Result[] {
  return results.filter(({ variant }) => !/^(baseline|oracle|paper-.*)$/.test(variant));
}

/** Each paper's headline gain, ours with its method, and ours with the variant that is best on the dev set. */
export function claims(runs: Runs): Table {
  const row = (
    labels: string[],
    experiment: string,
    asPublished: string,
    choose: (results: Result[]) => Result,
  ): string[] => {
    const results = runs.resultsOf(experiment);
    const best = choose(results);
    return [
      ...labels,
      measured(resultOf(results, asPublished)),
      measured(best),
      `\`${best.variant}\``,
    ];
  };
  const hassan = (corpus: string, name: string): string[] =>
    row(
      [
        '[Hassan et al. 2007](target-supertags.md)',
        claim(HASSAN_2007.baseline, HASSAN_2007['ccg-gram']),
        name,
      ],
      `tags-${corpus}`,
      'paper-ccg-gram',
      (results) => bestOnDev(taggedSystems(results)),
    );
  const ma = (pair: string): string[] =>
    row(
      [
        '[Ma and McKeown 2013](system-combination.md)',
        claim(MA_2013['best-single'], MA_2013['sdlm3+4+5']),
        `WMT22 ${pair}`,
      ],
      `combination-${pair}`,
      'sdlm3+4+5',
      (results) => resultOf(results, 'best'),
    );
  return [
    [
      'paper',
      'its claim',
      'our data',
      'our gain with the method as published',
      'our best gain',
      'variant of our best',
    ],
    row(
      [
        '[Haque et al. 2009](phrase-context.md)',
        claim(HAQUE_2009.baseline, HAQUE_2009['pr+ir+pos-no-focus']),
        'Tatoeba nl-en',
      ],
      'phrase-nl-en',
      'pr+ir+pos-no-focus-tribl',
      bestOnDev,
    ),
    row(
      [
        '[Haque et al. 2010](hiero-context.md)',
        claim(HAQUE_2010.baseline, HAQUE_2010['word+ltag']),
        'Tatoeba en-nl',
      ],
      'hiero',
      'word+ltag-igtree',
      bestOnDev,
    ),
    hassan('tatoeba', 'Tatoeba nl-en'),
    hassan('multi30k', 'Multi30k de-en'),
    hassan('bible', 'Bible es-en'),
    ma('ru-en'),
    ma('zh-en'),
  ];
}
