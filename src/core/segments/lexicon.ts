import { sharedCopy } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import { lowercase } from '../text/casing.js';
import { foreignStretches } from '../text/scripts.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { classToken, type PlaceholderClass } from './marks.js';
import { QUOTE } from './punctuation.js';

/** The source words that a system has seen: how often each, and how often its translation was the word itself. */
export interface LexiconData {
  words: VocabularyData;
  counts: Int32Array;
  copies: Int32Array;
  /** How often each had a capital within a sentence, and how often it was copied then. */
  capitals: Int32Array;
  copiedCapitals: Int32Array;
  /** Whether a common word that has a capital there is mostly copied, as a name is and a label is not. */
  copiesCapitals: boolean;
  /** The commonest name and the commonest number that it copies. */
  name?: string;
  number?: string;
  /** Whether the translations mostly go on where the source has a full stop within a line. */
  joinsSentences?: boolean;
  /** The signs that the translations mostly have where their source has none: quotes, and full stops within a line. */
  addedSigns?: string[];
  /** Whether the translations leave out what their source has before a bar. */
  hasInlineContexts?: boolean;
}

/** The share of its translations in which a word that counts as copied is itself. */
const COPIED = 0.8;
/** A token that was seen less often has too few phrases to stand in for another. */
const ENOUGH = 10;
/** The shares of a corpus's tokens from which a word is common, frequent, and very common. */
const [COMMON, FREQUENT, VERY_COMMON] = [1 / 10_000, 1 / 2000, 1 / 200];
/** The first words of a lexicon include its commonest, and are enough to tell its scripts. */
const SAMPLE = 2000;
/** Fewer signs than this show no habit. */
const ENOUGH_SIGNS = 50;
/** Any sentence may get a sign that the corpus adds, so there must be one in about this share of its pairs. */
const COMMONLY_ADDED = 0.02;

/** How often each side of the corpus has a sign, and how often both sides of a pair do. */
class SignCounts {
  private source = 0;
  private target = 0;
  private pairs = 0;
  private shared = 0;

  add(inSource: number, inTarget: number): void {
    this.pairs++;
    this.source += inSource;
    this.target += inTarget;
    this.shared += Math.min(inSource, inTarget);
  }

  /** Whether the translations keep less than a share of the source's signs. */
  isDropped(share: number, enough = ENOUGH_SIGNS): boolean {
    return this.source >= enough && this.shared < share * this.source;
  }

  /** Whether the translations often have the sign, and their sources account for less than a share of those. */
  isAdded(share: number): boolean {
    const enough = Math.max(ENOUGH_SIGNS, COMMONLY_ADDED * this.pairs);
    return this.target >= enough && this.shared < share * this.target;
  }
}

export class LexiconBuilder {
  /** The full stops that part the sentences of a line. */
  readonly stops = new SignCounts();
  readonly quotes = new SignCounts();
  /** The bars that may end an inline context. */
  readonly bars = new SignCounts();
  private readonly words = new Vocabulary();
  private readonly counts: number[] = [];
  private readonly copies: number[] = [];
  private readonly capitals: number[] = [];
  private readonly copiedCapitals: number[] = [];

  add(word: string, count: number, copies: number, hasCapital: boolean): void {
    const id = this.words.add(word);
    this.counts[id] = (this.counts[id] ?? 0) + count;
    this.copies[id] = (this.copies[id] ?? 0) + copies;
    this.capitals[id] = (this.capitals[id] ?? 0) + (hasCapital ? count : 0);
    this.copiedCapitals[id] = (this.copiedCapitals[id] ?? 0) + (hasCapital ? copies : 0);
  }

  build(): LexiconData {
    const { words, counts, copies, capitals, copiedCapitals, stops, quotes } = this;
    const ofCommonWords = (all: number[]): number =>
      all.reduce((sum, own, id) => sum + (2 * capitals[id] < counts[id] ? own : 0), 0);
    const copied = [...counts.keys()]
      .filter((id) => counts[id] > 1 && copies[id] >= COPIED * counts[id])
      .sort((a, b) => counts[b] - counts[a]);
    const [name, number] = [
      copied.find((id) => capitals[id] >= counts[id] / 4 && /^\p{L}{3,}$/u.test(words.word(id))),
      copied.find((id) => /^\d{2,3}$/.test(words.word(id))),
    ].map((id) => (id === undefined ? undefined : words.word(id)));
    return {
      words: words.data(),
      counts: sharedCopy(Int32Array.from(counts)),
      copies: sharedCopy(Int32Array.from(copies)),
      capitals: sharedCopy(Int32Array.from(capitals)),
      copiedCapitals: sharedCopy(Int32Array.from(copiedCapitals)),
      copiesCapitals: ofCommonWords(copiedCapitals) > ofCommonWords(capitals) / 3,
      name,
      number,
      joinsSentences: stops.isDropped(0.5),
      ...(this.bars.isDropped(0.2, ENOUGH) && { hasInlineContexts: true }),
      addedSigns: [...(stops.isAdded(0.5) ? ['.'] : []), ...(quotes.isAdded(0.2) ? [QUOTE] : [])],
    };
  }
}

export class Lexicon {
  readonly joinsSentences: boolean;
  readonly addedSigns: string[];
  readonly hasInlineContexts: boolean;
  private readonly words: Vocabulary;
  private total?: number;
  private stretches?: RegExp;

  constructor(private readonly data: LexiconData) {
    this.joinsSentences = data.joinsSentences ?? false;
    this.addedSigns = data.addedSigns ?? [];
    this.hasInlineContexts = data.hasInlineContexts ?? false;
    this.words = new Vocabulary(data.words);
  }

  countOf(word: string, counts = this.data.counts): number {
    const id = this.words.find(lowercase(word));
    return id === NOT_FOUND ? 0 : counts[id];
  }

  hasLearnt(token: string): boolean {
    return this.countOf(token) >= ENOUGH;
  }

  /** Finds what is written in another script than the corpus. Its words tell that better than a language code, which may be missing. */
  get foreign(): RegExp {
    return (this.stretches ??= foreignStretches(
      Array.from(this.data.counts.subarray(0, SAMPLE), (count, id) => [this.words.word(id), count]),
    ));
  }

  /** Whether a word with a capital is likelier to open a sentence than to go on with a name, as "My" is and "Army" is not. */
  opensSentence(word: string): boolean {
    const isSmall = 10 * this.countOf(word, this.data.capitals) < this.countOf(word);
    return /^\p{Lu}/u.test(word) && this.hasShare(word, isSmall ? COMMON : VERY_COMMON);
  }

  isFrequent(word: string): boolean {
    return this.hasShare(word, FREQUENT);
  }

  private hasShare(word: string, share: number): boolean {
    this.total ??= this.data.counts.reduce((sum, count) => sum + count, 0);
    return this.countOf(word) > this.total * share;
  }

  /** Whether the system knows a word, and copies it in less than a share of the cases. */
  translates(word: string, share = COPIED): boolean {
    return this.countOf(word, this.data.copies) < share * this.countOf(word);
  }

  /** Whether a word that the system would translate is a name where it has a capital within a sentence. */
  isName(word: string): boolean {
    const { capitals, copiedCapitals, copiesCapitals } = this.data;
    const [count, asName] = [this.countOf(word), this.countOf(word, capitals)];
    // A word that mostly has its capital is translated as what it is.
    if (!copiesCapitals || 2 * asName >= count || !this.translates(word)) return false;
    return 2 * this.countOf(word, copiedCapitals) >= asName;
  }

  /**
   * The token that the system is given for a placeholder. One that has not learnt the class, as one
   * that was trained on plain sentences, gets a word that it copies: it translates `Hello $name` as
   * it would `Hello Tom`.
   */
  standIn(ownClass: PlaceholderClass, literal: string): string {
    const { name, number } = this.data;
    const own = classToken(ownClass);
    const isLearnt = this.hasLearnt.bind(this);
    if (isLearnt(own)) return own;
    if (isLearnt(literal) && !this.translates(literal)) return lowercase(literal);
    const kin =
      ownClass === 'number'
        ? number
        : ((['variable', 'code', 'address'] as const).map(classToken).find(isLearnt) ?? name);
    return kin ?? own;
  }

  /** Whether `before_after` is a word with an accelerator. One that is known whole is, unless it is rare and its halves are words. */
  isOneWord(before: string, after: string): boolean {
    const whole = this.countOf(before + after);
    const isCompound =
      this.countOf(before) > 0 && this.countOf(after) > 0 && !looksLikeLabel(before, after);
    return whole >= 3 || (whole > 0 && !isCompound);
  }
}

/** With no lexicon to ask, `Fi_le` is a word and `file_name` is not. */
export function looksLikeLabel(before: string, after: string): boolean {
  return /^\p{Lu}/u.test(before) && /^\p{Ll}/u.test(after);
}
