import { flatLinks, pairedLinks, type Links } from '../align/links.js';
import { IntList, rowCount, rowOf, RowsBuilder, type Rows } from '../collections/arrays.js';
import { NOT_FOUND, PairTable } from '../collections/pair-table.js';
import { ROOT, Trie } from '../collections/trie.js';
import { TextBuilder, type Text } from '../text/corpus.js';
import { Vocabulary } from '../text/vocabulary.js';
import { SOURCE, TARGET } from './link-counts.js';

/** An aligned pair of sentences. Each list has the source and then the target. */
export interface AlignedSentence {
  tokens: string[][];
  /** The same with their capitals. A target word whose capital says nothing of the word itself is empty here. */
  written: string[][];
  links: Links;
}

export interface BitextData {
  tokens: Text[];
  written: Text[];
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
  readonly written = new TextBuilder();
  /** By word, in rising order. */
  private readonly postings: number[][] = [];
  private readonly phrases = new Trie();
  /** By node of `phrases`: its places so far, and how many of its parent's have been looked at. */
  private found: { places: number[]; done: number }[] = [];

  constructor() {
    this.starts.push(0);
  }

  add(tokens: readonly string[], written: readonly string[]): void {
    const sentence = this.starts.length - 1;
    for (const id of [...tokens.map((token) => this.words.add(token)), BOUNDARY]) {
      if (id !== BOUNDARY) (this.postings[id] ??= []).push(this.tokens.length);
      this.tokens.push(id);
      this.sentenceOf.push(sentence);
    }
    this.starts.push(this.tokens.length);
    this.written.add(written);
  }

  sentence(s: number): Int32Array {
    return this.tokens.items.subarray(this.starts.items[s], this.starts.items[s + 1] - 1);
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
  readonly sides = [new Side(), new Side()];
  /** For each side, how many of its words have no link. */
  readonly unlinked = [0, 0];
  private readonly links = new RowsBuilder();
  private readonly linked = new PairTable();
  private readonly linkCounts = new IntList();

  constructor(data?: BitextData) {
    if (!data) return;
    const [tokens, written] = [data.tokens, data.written].map((texts) =>
      texts.map(({ vocabulary, sentences }) => {
        const words = new Vocabulary(vocabulary);
        return (s: number): string[] => words.words(rowOf(sentences, s));
      }),
    );
    for (let s = 0; s < rowCount(data.links); s++)
      this.add({
        tokens: tokens.map((side) => side(s)),
        written: written.map((side) => side(s)),
        links: pairedLinks(rowOf(data.links, s)),
      });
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
    this.sides.forEach((side, k) => side.add(tokens[k], written[k]));
    const ids = this.sides.map((side) => side.sentence(this.size));
    this.links.addRow(flatLinks(links));
    const isLinked = ids.map(({ length }) => new Uint8Array(length));
    for (const [i, j] of links) {
      this.countLink(ids[SOURCE][i], ids[TARGET][j]);
      isLinked[SOURCE][i] = isLinked[TARGET][j] = 1;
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
  textOf(side: number, vocabulary = new Vocabulary(), count = this.size): Text {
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
    return {
      tokens: [SOURCE, TARGET].map((side) => this.textOf(side)),
      written: this.sides.map(({ written }) => written.build()),
      links: this.links.build(),
    };
  }

  private countLink(source: number, target: number): void {
    const pair = this.linked.add(source, target);
    if (pair === this.linkCounts.length) this.linkCounts.push(0);
    this.linkCounts.items[pair]++;
  }
}
