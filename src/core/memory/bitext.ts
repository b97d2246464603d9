import { flatLinks, type Links } from '../align/links.js';
import { IntList, rowCount, rowOf, RowsBuilder, type Rows } from '../collections/arrays.js';
import { NOT_FOUND, PairTable } from '../collections/pair-table.js';
import { ROOT, Trie } from '../collections/trie.js';
import type { Text } from '../text/corpus.js';
import { Vocabulary } from '../text/vocabulary.js';
import { SOURCE, TARGET } from './link-counts.js';

/** An aligned pair of sentences. Each list has the source and then the target. */
export interface AlignedSentence {
  tokens: string[][];
  /** The same with their capitals. A target word whose capital says nothing of the word itself is empty here. */
  written: string[][];
  links: Links;
}

interface SideData {
  words: string[];
  forms: string[];
  tokens: Int32Array;
  written: Int32Array;
}

export interface BitextData {
  sides: SideData[];
  links: Rows;
}

/** The word that an unlinked word counts as linked to. */
export const NO_WORD = -2;
/** It ends each sentence, so no phrase runs on into the next. */
const BOUNDARY = -3;
/** The places of at most so many phrases are remembered. */
const MOST_REMEMBERED = 1 << 17;

/** One language of a bitext, with the places of each word and each phrase. */
class Side {
  readonly words = new Vocabulary();
  /** The sentences end to end. A place is an index into this. */
  readonly tokens = new IntList();
  readonly sentenceOf = new IntList();
  readonly starts = new IntList();
  /** The same as they were written, as words of `forms`. */
  readonly written = new IntList();
  readonly forms = new Vocabulary();
  /** By word, in rising order. */
  private readonly postings: number[][] = [];
  private readonly phrases = new Trie();
  /** By node of `phrases`: its places so far, and how many of its parent's have been looked at. */
  private found: { places: number[]; done: number }[] = [];

  constructor(data?: SideData) {
    for (const word of data?.words ?? []) this.words.add(word);
    for (const form of data?.forms ?? []) this.forms.add(form);
    this.starts.push(0);
  }

  add(tokens: ArrayLike<number>, written: ArrayLike<number>): void {
    const sentence = this.starts.length - 1;
    for (let at = 0; at <= tokens.length; at++) {
      if (at < tokens.length) (this.postings[tokens[at]] ??= []).push(this.tokens.length);
      this.tokens.push(at < tokens.length ? tokens[at] : BOUNDARY);
      this.written.push(at < tokens.length ? written[at] : BOUNDARY);
      this.sentenceOf.push(sentence);
    }
    this.starts.push(this.tokens.length);
  }

  writtenAt(s: number, from: number, to: number): string[] {
    const forms: string[] = [];
    for (let at = this.starts.items[s] + from; forms.length < to - from; at++)
      forms.push(this.forms.word(this.written.items[at]));
    return forms;
  }

  sentence(s: number): Int32Array {
    return this.tokens.items.subarray(this.starts.items[s], this.starts.items[s + 1] - 1);
  }

  data(): SideData {
    const [words, forms] = [this.words, this.forms].map((own) =>
      Array.from({ length: own.size }, (_, id) => own.word(id)),
    );
    return { words, forms, tokens: this.tokens.shared(), written: this.written.shared() };
  }

  countOf(word: number): number {
    return word === NOT_FOUND ? 0 : this.postings[word].length;
  }

  /** Where a phrase starts, in rising order. Those places are among the ones of the phrase without its last word. */
  placesOf(words: readonly string[]): readonly number[] {
    const phrase = words.map((word) => this.words.find(word));
    if (this.phrases.size > MOST_REMEMBERED) {
      this.phrases.clear();
      this.found = [];
    }
    let places = phrase[0] === NOT_FOUND ? [] : this.postings[phrase[0]];
    for (let k = 1, node = this.phrases.add(ROOT, phrase[0]); k < phrase.length; k++) {
      if (places.length === 0) break;
      const own = (this.found[(node = this.phrases.add(node, phrase[k]))] ??= {
        places: [],
        done: 0,
      });
      for (; own.done < places.length; own.done++)
        if (this.tokens.items[places[own.done] + k] === phrase[k])
          own.places.push(places[own.done]);
      places = own.places;
    }
    return places;
  }
}

/**
 * Aligned text that can grow. Its phrases are counted when they are asked for, so a new sentence takes
 * no more time than it has words (Levenberg, Callison-Burch and Osborne 2010).
 */
export class Bitext {
  readonly sides: Side[];
  /** For each side, how many of its words have no link. */
  readonly unlinked = [0, 0];
  private readonly links = new RowsBuilder();
  private readonly linked = new PairTable();
  private readonly linkCounts = new IntList();

  constructor(data?: BitextData) {
    this.sides = [SOURCE, TARGET].map((side) => new Side(data?.sides[side]));
    for (let s = 0; data && s < rowCount(data.links); s++) {
      for (const [k, { tokens, written }] of data.sides.entries()) {
        const start = this.sides[k].tokens.length;
        const end = tokens.indexOf(BOUNDARY, start);
        this.sides[k].add(tokens.subarray(start, end), written.subarray(start, end));
      }
      this.addLinks(rowOf(data.links, s));
    }
  }

  /** The number of sentence pairs. */
  get size(): number {
    return this.links.rowCount;
  }

  /** The number of source words. */
  get words(): number {
    return this.sides[SOURCE].tokens.length - this.size;
  }

  add({ tokens, written, links }: AlignedSentence): void {
    for (const [k, side] of this.sides.entries())
      side.add(
        tokens[k].map((token) => side.words.add(token)),
        written[k].map((form) => side.forms.add(form)),
      );
    this.addLinks(flatLinks(links));
  }

  /** Source, target, source, target... */
  linksIn(s: number): Int32Array {
    return this.links.row(s);
  }

  /** How often two words were linked. */
  linksOf(source: number, target: number): number {
    const pair = this.linked.find(source, target);
    return pair === NOT_FOUND ? 0 : this.linkCounts.items[pair];
  }

  /** One side's first sentences, with the ids that a vocabulary gives them. */
  textOf(side: number, vocabulary: Vocabulary, count: number): Text {
    const [own, sentences] = [this.sides[side], new RowsBuilder()];
    const ids = new Int32Array(own.words.size).fill(NOT_FOUND);
    for (let at = 0; at < own.starts.items[count]; at++) {
      const word = own.tokens.items[at];
      if (word === BOUNDARY) sentences.endRow();
      else if (ids[word] !== NOT_FOUND) sentences.push(ids[word]);
      else sentences.push((ids[word] = vocabulary.add(own.words.word(word))));
    }
    return { vocabulary: vocabulary.data(), sentences: sentences.build() };
  }

  data(): BitextData {
    return { sides: this.sides.map((side) => side.data()), links: this.links.build() };
  }

  /** They are those of the sentence that both sides were given last. */
  private addLinks(links: ArrayLike<number>): void {
    const ids = this.sides.map((side) => side.sentence(this.size));
    const isLinked = ids.map(({ length }) => new Array<boolean>(length).fill(false));
    this.links.addRow(links);
    for (let at = 0; at < links.length; at += 2) {
      this.countLink(ids[SOURCE][links[at]], ids[TARGET][links[at + 1]]);
      isLinked[SOURCE][links[at]] = isLinked[TARGET][links[at + 1]] = true;
    }
    for (const side of [SOURCE, TARGET]) {
      for (let at = 0; at < ids[side].length; at++) {
        if (isLinked[side][at]) continue;
        this.unlinked[side]++;
        if (side === SOURCE) this.countLink(ids[side][at], NO_WORD);
        else this.countLink(NO_WORD, ids[side][at]);
      }
    }
  }

  private countLink(source: number, target: number): void {
    const pair = this.linked.add(source, target);
    if (pair === this.linkCounts.length) this.linkCounts.push(0);
    this.linkCounts.items[pair]++;
  }
}
