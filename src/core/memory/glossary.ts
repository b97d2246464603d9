import type { Range } from '../segments/layout.js';
import { lowercase } from '../text/casing.js';
import { spacesBefore, SPACE_TOKEN, unmarked } from '../text/spacing.js';
import { overlap } from './terms.js';

export interface GlossaryEntry {
  source: string;
  /** Without one, the term stays as the text has it. */
  target?: string;
}

/** One spelling of a term, whatever its case and however its signs are spaced. */
function keyOf(term: string): string {
  return lowercase(term.normalize('NFC').replaceAll('ß', 'ss').replaceAll('&amp;', '&'))
    .replaceAll('ς', 'σ')
    .replace(/\s+/g, ' ')
    .replace(/ ?([^\p{L}\p{N}\p{M} ]) ?/gu, '$1')
    .trim();
}

/** WHO is not "who". A longer word in capitals is more likely just shouted. */
const ACRONYM = /^\p{Lu}{2,5}$/u;

/** Whether an entry holds for a text that differs from it in case at most, and that starts at a token. */
type Fits<Entry> = (entry: Entry, text: string, start: number) => boolean;

/** An entry, with where a sentence has it and how it is written there. */
export type FoundTerm<Entry> = Entry & { span: Range; text: string };

export class Glossary<Entry extends GlossaryEntry = GlossaryEntry> {
  /** The newest first. */
  private readonly entries = new Map<string, Entry[]>();
  private longest = 0;

  constructor(
    entries: readonly Entry[],
    private readonly fits: Fits<Entry> = ({ source }, text) =>
      source === text || !ACRONYM.test(source),
  ) {
    for (const entry of entries) this.add(entry);
  }

  /** It takes the place of an entry that is spelt the same. */
  add(entry: Entry): void {
    const key = keyOf(entry.source);
    this.remove(entry.source);
    this.entries.set(key, [entry, ...(this.entries.get(key) ?? [])]);
    this.longest = Math.max(this.longest, key.length);
  }

  remove(source: string): void {
    const key = keyOf(source);
    this.entries.set(key, this.entries.get(key)?.filter((entry) => entry.source !== source) ?? []);
  }

  get(source: string): Entry | undefined {
    return this.entries.get(keyOf(source))?.find((entry) => entry.source === source);
  }

  /**
   * The terms in a sentence as it was written, the longest first. None overlaps another, or has one of
   * the `closed` tokens. Of entries that differ only in case, that which the text spells wins, or else the last.
   */
  find(written: readonly string[], closed: ReadonlySet<number>): FoundTerm<Entry>[] {
    if (this.longest === 0) return [];
    const spaces = spacesBefore(written, false);
    const found: FoundTerm<Entry>[] = [];
    for (let start = 0; start < written.length; start++) {
      for (let end = start, text = ''; end < written.length && !closed.has(end); end++) {
        if (written[end] === SPACE_TOKEN) {
          if (end === start) break;
          continue;
        }
        text += (end > start && spaces[end] ? ' ' : '') + unmarked(written[end]);
        const key = keyOf(text);
        if (key.length > this.longest) break;
        const entries = this.entries.get(key)?.filter((own) => this.fits(own, text, start));
        const entry = entries?.find(({ source }) => source === text) ?? entries?.[0];
        if (entry) found.push({ ...entry, text, span: [start, end + 1] });
      }
    }
    const kept: typeof found = [];
    for (const term of found.sort((a, b) => b.text.length - a.text.length))
      if (!kept.some(({ span }) => overlap(span, term.span))) kept.push(term);
    return kept;
  }
}
