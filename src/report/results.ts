import type { Scores } from '../metrics/scorer.js';

/** One variant's line of the results table: `bleu` and so on, then `dev_bleu` and so on. */
export interface Row {
  variant: string;
  scores: Record<string, number>;
  signatures: Record<string, string>;
}

/** One test sentence, as each variant translated it. */
export interface Sample {
  source: string;
  reference?: string;
  translations: [variant: string, text: string][];
}

const TITLES = new Map([['chrf', 'chrF']]);

/** The first set of scores keeps its plain names, and every other takes its own name as a prefix. */
export function rowOf(variant: string, sets: readonly [name: string, scores: Scores][]): Row {
  const row: Row = { variant, scores: {}, signatures: {} };
  sets.forEach(([name, { scores, signatures }], k) => {
    for (const [metric, value] of Object.entries(scores)) {
      const column = k === 0 ? metric : `${name}_${metric}`;
      row.scores[column] = value;
      row.signatures[column] = signatures[metric];
    }
  });
  return row;
}

function titleOf(column: string): string {
  return column
    .replace(/[^_]+$/, (metric) => TITLES.get(metric) ?? metric.toUpperCase())
    .replaceAll('_', ' ');
}

export interface Table {
  header: string[];
  cells: string[][];
  /** The signature of each column. */
  notes: string[];
}

export function tableOf(rows: readonly Row[]): Table {
  const columns = [...new Set(rows.flatMap(({ scores }) => Object.keys(scores)))];
  const notes = rows.flatMap(({ signatures }) =>
    Object.entries(signatures).map(([c, text]) => `${titleOf(c)}: ${text}`),
  );
  return {
    header: ['variant', ...columns.map(titleOf)],
    cells: rows.map(({ variant, scores }) => [
      variant,
      ...columns.map((c) => (c in scores ? scores[c].toFixed(2) : '')),
    ]),
    notes: [...new Set(notes)],
  };
}

/** Up to `count` samples, with those on which the variants differ first. */
export function mostTelling(samples: readonly Sample[], count: number): Sample[] {
  const differs = ({ translations }: Sample): number =>
    Number(translations.some(([, text]) => text !== translations[0][1]));
  return samples.toSorted((a, b) => differs(b) - differs(a)).slice(0, count);
}
