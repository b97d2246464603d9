import { declaredOf, type Declared, type ReviewState } from '../../core/segments/segment.js';
import { InputError } from '../../errors.js';
import { pickSides, standInNote } from './languages.js';
import {
  NoPairs,
  pairOf,
  sideOf,
  writtenOf,
  type Layout,
  type NumberedPair,
  type Reading,
} from './reading.js';

/** An entry of a translation memory or a catalogue: one text in several languages. */
export interface Unit extends Declared {
  texts: string[];
  /** Of each text, where the file says it. */
  languages: (string | undefined)[];
  /** Only a unit that is `translated` gives a pair. That is the default. */
  state?: ReviewState;
  time?: string;
  /** Its line, in a format made of lines. */
  line?: number;
}

/** After this many units in another region's language, and none in the one that was asked for, the file is taken to have none. */
const MOST_HELD = 10_000;
const OTHER_VARIETY = "in another region's or script's language";

const SKIPPED: Record<Exclude<ReviewState, 'translated'>, string> = {
  untranslated: 'untranslated',
  draft: 'not confirmed',
  locked: 'marked as not to translate',
};

/** Makes pairs of units, and counts those that give none. */
export class UnitPairs {
  private readonly skipped = new Map<string, number>();
  private readonly offered = new Set<string | undefined>();
  private readonly sides = new Map<string, { sides?: number[]; warning?: string }>();
  private wanted: Pick<Reading, 'columns' | 'languages'>;
  private count = 0;
  /** The units before the first pair that only have a stand-in for a language. */
  private readonly held: Unit[] = [];

  constructor(
    private readonly format: Layout['format'],
    private readonly reading: Reading,
  ) {
    this.wanted = reading;
  }

  add(unit: Unit): NumberedPair[] {
    const { texts, languages, state = 'translated', time } = unit;
    const { sides, warning } = this.sidesOf(languages);
    if (!sides) return this.skip('without both languages');
    const picked = sides.map((k) => sideOf(texts[k], this.reading));
    if (picked.includes('')) return this.skip(SKIPPED.untranslated);
    if (state === 'draft' && this.format === 'po') return this.skip('fuzzy');
    if (state !== 'translated') return this.skip(SKIPPED[state]);
    if (warning && this.count > 0) return this.skip(OTHER_VARIETY);
    if (warning) return this.held.push(unit) < MOST_HELD ? [] : this.takeHeld();
    while (this.held.pop()) this.skip(OTHER_VARIETY);
    if (this.count === 0)
      this.settle(
        sides.map((k) => languages[k]),
        languages.length,
      );
    this.count++;
    const pair = {
      ...pairOf(unit.line ?? this.count, picked),
      ...declaredOf(unit),
      ...writtenOf(
        sides.map((k) => texts[k]),
        this.reading,
      ),
    };
    return [time && this.reading.asWritten ? { ...pair, time } : pair];
  }

  /** The pairs that were held back. */
  finish(): NumberedPair[] {
    const last = this.takeHeld();
    const reasons = [...this.skipped].map(([reason, count]) => `${count} ${reason}`).join(', ');
    if (this.count > 0) {
      if (reasons) this.reading.note(`read ${this.count} pairs, and skipped entries: ${reasons}`);
      return last;
    }
    throw new NoPairs({
      cause: `this file gives no pair: ${reasons ? `its entries are ${reasons}` : 'it has no entries'}`,
      cure: this.skipped.has(SKIPPED.draft)
        ? 'Review the translations, and confirm them in your translation tool.'
        : `Give a file with translations, and set \`source\` and \`target\` to its languages${this.listed()}.`,
    });
  }

  /** The first stand-in takes the place of what was asked for, so no third variety is mixed in. */
  private takeHeld(): NumberedPair[] {
    const units = this.held.splice(0);
    if (units.length === 0) return [];
    const { languages } = units[0];
    const { sides = [], warning = '' } = this.sidesOf(languages);
    this.reading.note(warning);
    this.wanted = {
      ...this.wanted,
      languages: sides.map((k, side) => languages[k] ?? this.wanted.languages[side]),
    };
    this.sides.clear();
    return units.flatMap((unit) => this.add(unit));
  }

  private sidesOf(languages: Unit['languages']): { sides?: number[]; warning?: string } {
    const key = languages.map(String).join();
    if (!this.sides.has(key)) {
      for (const code of languages) this.offered.add(code);
      const sides = pickSides(languages, this.wanted);
      this.sides.set(key, {
        sides,
        warning:
          sides &&
          standInNote(
            sides.map((k) => languages[k]),
            this.wanted.languages,
          ),
      });
    }
    return this.sides.get(key) ?? {};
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
    this.wanted = {
      columns,
      languages: found.map((code, side) => this.wanted.languages[side] ?? code),
    };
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
