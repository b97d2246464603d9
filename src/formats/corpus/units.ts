import { InputError } from '../../errors.js';
import { pickSides } from './languages.js';
import { oneLine, pairOf, type CorpusFormat, type NumberedPair, type Reading } from './reading.js';

/** An entry of a translation memory or a catalogue: one text in several languages. */
export interface Unit {
  texts: string[];
  /** Of each text, where the file says it. */
  languages: (string | undefined)[];
  /** Why its translation cannot be trusted. */
  doubt?: string;
}

/** Makes pairs of units, and counts those that give none. */
export class UnitPairs {
  private readonly skipped = new Map<string, number>();
  private readonly offered = new Set<string | undefined>();
  private readonly sides = new Map<string, number[] | undefined>();
  private wanted: Pick<Reading, 'columns' | 'languages'>;
  private count = 0;

  constructor(
    private readonly format: CorpusFormat,
    private readonly reading: Reading,
  ) {
    this.wanted = reading;
  }

  add({ texts, languages, doubt }: Unit): NumberedPair[] {
    const sides = this.sidesOf(languages);
    if (!sides) return this.skip('without both languages');
    const picked = sides.map((k) => oneLine(texts[k]));
    if (picked.includes('')) return this.skip('untranslated');
    if (doubt) return this.skip(doubt);
    if (this.count === 0)
      this.settle(
        sides.map((k) => languages[k]),
        languages.length,
      );
    return [pairOf(++this.count, picked)];
  }

  finish(): void {
    const reasons = [...this.skipped].map(([reason, count]) => `${count} ${reason}`).join(', ');
    if (this.count > 0) {
      if (reasons) this.reading.note(`read ${this.count} pairs, and skipped entries: ${reasons}`);
      return;
    }
    throw new InputError({
      cause: `this file gives no pair: ${reasons ? `its entries are ${reasons}` : 'it has no entries'}`,
      cure: `Give a file with translations, and set \`source\` and \`target\` to its languages${this.listed()}.`,
    });
  }

  private sidesOf(languages: Unit['languages']): number[] | undefined {
    const key = languages.map(String).join();
    if (!this.sides.has(key)) {
      for (const code of languages) this.offered.add(code);
      this.sides.set(key, pickSides(languages, this.wanted));
    }
    return this.sides.get(key);
  }

  /** The first pair fixes the languages that were left open, so that later units cannot mix others in. */
  private settle(found: Unit['languages'], choices: number): void {
    const { columns, languages } = this.reading;
    if (
      choices > 2 &&
      columns.some((column, side) => typeof column === 'number' && !languages[side])
    ) {
      throw new InputError({
        cause: `this file has more than two languages${this.listed()}`,
        cure: 'Pick two with `source` and `target`.',
      });
    }
    this.wanted = { columns, languages: found.map((code, side) => languages[side] ?? code) };
    this.sides.clear();
    this.reading.found?.({ format: this.format, languages: found });
    if (found.some(Boolean))
      this.reading.note(`reading ${found.map((code) => code ?? 'the original').join(' to ')}`);
  }

  private listed(): string {
    const codes = [...this.offered].filter(Boolean);
    return codes.length > 0 ? ` (${codes.join(', ')})` : '';
  }

  private skip(reason: string): [] {
    this.skipped.set(reason, (this.skipped.get(reason) ?? 0) + 1);
    return [];
  }
}
