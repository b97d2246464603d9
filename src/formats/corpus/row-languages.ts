import { languageNamed } from './languages.js';
import { hasDefaultColumns, type Layout, type NumberedPair, type Reading } from './reading.js';
import { UnitPairs } from './units.js';

const LABELS = ['source|src', 'target|tgt|trg'].map(
  (role) => new RegExp(`^(?:${role})[ _.-]?(?:lang|language|locale)(?:[ _-]?code)?$`, 'i'),
);

/** The columns that say each row's two languages, such as `source_lang` and `target_lang`. They do not count if the user chose `columns`. */
export function labelColumns(names: readonly string[], reading: Reading): number[] | undefined {
  const places = LABELS.map((label) => names.findIndex((name) => label.test(name)));
  return hasDefaultColumns(reading) && !places.includes(-1) ? places : undefined;
}

/** Whether a row is two languages and then its texts, as in the Tatoeba Challenge. */
export function startsWithLabels(cells: readonly string[] = []): boolean {
  const isCode = (cell: string): boolean => /^[a-z]{2,3}(?:[-_][A-Za-z]{2,4})?$/.test(cell);
  return (
    cells.length >= 4 && cells.slice(0, 2).every((cell) => isCode(cell) && languageNamed(cell))
  );
}

/** Rows that say their own languages are read as a memory's entries are: turned round, or skipped. */
export class LabelledRows {
  private readonly units: UnitPairs;

  constructor(format: Layout['format'], reading: Reading) {
    this.units = new UnitPairs(format, reading);
  }

  add({ id, source, target = '' }: NumberedPair, labels: readonly unknown[]): NumberedPair[] {
    if (!source && !target) return [];
    const languages = labels.map((label) =>
      typeof label === 'string' ? languageNamed(label) : undefined,
    );
    return this.units.add({ texts: [source, target], languages, line: id });
  }

  finish(): NumberedPair[] {
    return this.units.finish();
  }
}
