import type { Result } from './runs.js';

/** The titles of the columns, and then the rows. */
export type Table = string[][];

/** A column of a table whose rows are variants. */
export type Column = [title: string, cell: (variant: string) => string];

export function numberOf(result: Result | undefined, name: string): number | undefined {
  const value = result?.[name];
  return typeof value === 'number' ? value : undefined;
}

export function resultOf(results: readonly Result[], variant: string): Result {
  const found = results.find((result) => result.variant === variant);
  if (!found) throw new Error(`The run has no variant ${variant}.`);
  return found;
}

export function signed(value: number, digits = 2): string {
  const size = Math.abs(value).toFixed(digits);
  return `${value < 0 && Number(size) > 0 ? '−' : '+'}${size}`;
}

export function pValue(p: number): string {
  return p < 0.001 ? '<0.001' : p.toFixed(p < 0.1 ? 3 : 2);
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** A score as the docs write it, or nothing if the variant lacks it. */
export function cellOf(result: Result | undefined, name: string): string {
  const value = numberOf(result, name);
  if (value === undefined) return '';
  if (name.endsWith('_delta')) return signed(value);
  if (name.endsWith('_p')) return pValue(value);
  return /^(won|lost|search_.*)$/.test(name) ? whole(value) : value.toFixed(2);
}

/** A column for each title, with the score that it names. A score that no variant has is a mistake. */
export function scores(results: readonly Result[], names: Record<string, string>): Column[] {
  return Object.entries(names).map(([title, name]) => {
    if (!results.some((result) => name in result)) throw new Error(`The run has no score ${name}.`);
    return [
      title,
      (variant) =>
        cellOf(
          results.find((one) => one.variant === variant),
          name,
        ),
    ];
  });
}

/** A paper's own BLEU scores, and their gains over that of the variant `baseline`. */
export function published(bleu: Record<string, number>, baseline = 'baseline'): Column[] {
  const has = (variant: string): boolean => variant in bleu;
  return [
    ["paper's BLEU", (variant) => (has(variant) ? bleu[variant].toFixed(2) : '')],
    [
      "paper's gain",
      (variant) =>
        has(variant) && variant !== baseline ? signed(bleu[variant] - bleu[baseline]) : '',
    ],
  ];
}

/** The choice is never made by a test score. */
export function bestOnDev(results: readonly Result[]): Result {
  const dev = (result: Result): number => numberOf(result, 'dev_bleu') ?? -Infinity;
  return results.reduce((best, result) => (dev(result) > dev(best) ? result : best));
}

export function variantsOf(results: readonly Result[]): string[] {
  return results.map(({ variant }) => variant);
}

export function byVariant(variants: readonly string[], columns: Column[], bold?: Result): Table {
  const label = (variant: string): string =>
    variant === bold?.variant ? `**\`${variant}\`**` : `\`${variant}\``;
  return [
    ['variant', ...columns.map(([title]) => title)],
    ...variants.map((variant) => [label(variant), ...columns.map(([, cell]) => cell(variant))]),
  ];
}
