import { sharedCopy } from '../collections/arrays.js';
import { NOT_FOUND } from '../collections/pair-table.js';
import { lowercase } from '../text/casing.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { classToken, type PlaceholderClass } from './marks.js';

/** The source words that a system has seen: how often each, and how often its translation was the word itself. */
export interface LexiconData {
  words: VocabularyData;
  counts: Int32Array;
  copies: Int32Array;
  /** The commonest name and the commonest number that it copies. */
  name?: string;
  number?: string;
}

/** The share of its translations in which a word that counts as copied is itself. */
const COPIED = 0.8;
/** A token that was seen less often has too few phrases to stand in for another. */
const ENOUGH = 10;

export class LexiconBuilder {
  private readonly words = new Vocabulary();
  private readonly counts: number[] = [];
  private readonly copies: number[] = [];
  private readonly capitals: number[] = [];

  add(word: string, count: number, copies: number, capitals: number): void {
    const id = this.words.add(word);
    this.counts[id] = (this.counts[id] ?? 0) + count;
    this.copies[id] = (this.copies[id] ?? 0) + copies;
    this.capitals[id] = (this.capitals[id] ?? 0) + capitals;
  }

  build(): LexiconData {
    const { words, counts, copies, capitals } = this;
    const copied = [...counts.keys()]
      .filter((id) => counts[id] > 1 && copies[id] >= COPIED * counts[id])
      .sort((a, b) => counts[b] - counts[a]);
    const [name, number] = [
      copied.find(
        (id) => capitals[id] >= COPIED * counts[id] && /^\p{L}{3,}$/u.test(words.word(id)),
      ),
      copied.find((id) => /^\d{2,3}$/.test(words.word(id))),
    ].map((id) => (id === undefined ? undefined : words.word(id)));
    return {
      words: words.data(),
      counts: sharedCopy(Int32Array.from(counts)),
      copies: sharedCopy(Int32Array.from(copies)),
      name,
      number,
    };
  }
}

export class Lexicon {
  private readonly words: Vocabulary;

  constructor(private readonly data: LexiconData) {
    this.words = new Vocabulary(data.words);
  }

  countOf(word: string, counts = this.data.counts): number {
    const id = this.words.find(lowercase(word));
    return id === NOT_FOUND ? 0 : counts[id];
  }

  /**
   * The token that the system is given for a placeholder. One that has not learnt the class, as one
   * that was trained on plain sentences, gets a word that it copies: it translates `Hello $name` as
   * it would `Hello Tom`.
   */
  standIn(ownClass: PlaceholderClass, literal: string): string {
    const { copies, name, number } = this.data;
    const own = classToken(ownClass);
    const isLearnt = (token: string): boolean => this.countOf(token) >= ENOUGH;
    if (isLearnt(own)) return own;
    if (isLearnt(literal) && this.countOf(literal, copies) >= COPIED * this.countOf(literal))
      return lowercase(literal);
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
