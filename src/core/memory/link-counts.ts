import { hasLetters } from '../text/spacing.js';
import { bucketOf, initialJumps } from '../align/hmm.js';
import { UNALIGNED, type Links } from '../align/links.js';
import {
  groupByKey,
  IntList,
  rowOf,
  RowsBuilder,
  withRoom,
  type Rows,
} from '../collections/arrays.js';
import { oncePer, remembering } from '../collections/once.js';
import { NOT_FOUND, PairTable, type PairTableData } from '../collections/pair-table.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';

interface SideData {
  words: VocabularyData;
  counts: Int32Array;
  /** How often each word had no link. */
  unlinked: Int32Array;
  /** How often this side's words jumped each distance in the other. */
  jumps: number[];
}

/**
 * An HMM aligner, as the counts of the links in a training corpus. It is a small part of the size of
 * the one that EM leaves, and is there too if the links came from another tool.
 */
export interface LinkCountsData {
  sides: SideData[];
  pairs: PairTableData;
  counts: Int32Array;
  /** For each source word, its commonest translations. */
  commonest: Rows;
}

export const [SOURCE, TARGET] = [0, 1];
const MOST_COMMONEST = 8;

function increment(list: IntList, at: number, by: number): void {
  if (at === list.length) list.push(0);
  list.items[at] += by;
}

export class LinkCounter {
  private readonly sides = [SOURCE, TARGET].map(() => ({
    words: new Vocabulary(),
    counts: new IntList(),
    unlinked: new IntList(),
    jumps: initialJumps(),
  }));
  private readonly pairs = new PairTable();
  private readonly counts = new IntList();
  private partners: Int32Array = new Int32Array(0);

  add(sentences: readonly (readonly string[])[], links: Links): void {
    const source = this.addSide(SOURCE, sentences[SOURCE], links);
    const target = this.addSide(TARGET, sentences[TARGET], links);
    for (const link of links)
      increment(this.counts, this.pairs.add(source[link[SOURCE]], target[link[TARGET]]), 1);
  }

  /** Returns the words' ids. */
  private addSide(side: number, sentence: readonly string[], links: Links): number[] {
    const { words, counts, unlinked, jumps } = this.sides[side];
    const partners = (this.partners = withRoom(this.partners, sentence.length));
    for (let at = 0; at < sentence.length; at++) partners[at] = UNALIGNED;
    // Of a word's links, the first counts.
    for (let k = links.length - 1; k >= 0; k--) partners[links[k][side]] = links[k][1 - side];
    const ids: number[] = [];
    for (let at = 0, last = -1; at < sentence.length; at++) {
      ids.push(words.add(sentence[at]));
      increment(counts, ids[at], 1);
      increment(unlinked, ids[at], Number(partners[at] === UNALIGNED));
      if (partners[at] === UNALIGNED) continue;
      jumps[bucketOf(partners[at] - last)]++;
      last = partners[at];
    }
    return ids;
  }

  build(): LinkCountsData {
    const { pairs, counts, sides } = this;
    const sourceOf = counts.view().map((_, pair) => pairs.first(pair));
    const bySource = groupByKey(sourceOf, sides[SOURCE].words.size);
    const commonest = new RowsBuilder();
    for (let word = 0; word < sides[SOURCE].words.size; word++) {
      const own = rowOf(bySource, word).sort((a, b) => counts.items[b] - counts.items[a] || a - b);
      commonest.addRow(own.subarray(0, MOST_COMMONEST));
    }
    return {
      sides: sides.map((side) => ({
        words: side.words.data(),
        counts: side.counts.shared(),
        unlinked: side.unlinked.shared(),
        jumps: side.jumps,
      })),
      pairs: pairs.data(),
      counts: counts.shared(),
      commonest: commonest.build(),
    };
  }
}

/** What training has seen of a word. */
export interface KnownWord {
  text: string;
  id: number;
  count: number;
  /** p(word | the empty word) */
  fromNothing: number;
  /** It is no sign, and no word like "the" or "of". */
  isContent: boolean;
}

const sum = (counts: Int32Array): number => counts.reduce((total, count) => total + count, 0);

export class LinkCounts {
  private readonly words: Vocabulary[];
  private readonly pairs: PairTable;
  private readonly totals: { words: number; unlinked: number }[];
  private readonly known = [SOURCE, TARGET].map((side) =>
    remembering(20_000, (text) => this.lookUp(side, text)),
  );

  constructor(readonly data: LinkCountsData) {
    this.words = data.sides.map(({ words }) => new Vocabulary(words));
    this.pairs = new PairTable(data.pairs);
    this.totals = data.sides.map((side) => ({
      words: sum(side.counts),
      unlinked: sum(side.unlinked),
    }));
  }

  know(side: number, text: string): KnownWord {
    return this.known[side](text);
  }

  private lookUp(side: number, text: string): KnownWord {
    const id = this.words[side].find(text);
    const { counts, unlinked } = this.data.sides[side];
    const [count, alone] = id === NOT_FOUND ? [0, 0] : [counts[id], unlinked[id]];
    const share = count / this.totals[side].words;
    const isFunctionWord =
      (share > 0.002 && (alone > (text.length <= 4 ? 0.1 : 0.2) * count || text.length <= 2)) ||
      (share > 0.01 && text.length <= 3);
    return {
      text,
      id,
      count,
      fromNothing: (alone + 0.1) / (this.totals[side].unlinked + 10_000),
      isContent: !isFunctionWord && hasLetters(text),
    };
  }

  /** The number of words on one side of the corpus. */
  wordsOf(side: number): number {
    return this.totals[side].words;
  }

  /** How often a word had no link, and how often any word of its side had none. */
  unlinkedOf(side: number, { id }: KnownWord): [count: number, total: number] {
    return [id === NOT_FOUND ? 0 : this.data.sides[side].unlinked[id], this.totals[side].unlinked];
  }

  linksOf(source: KnownWord, target: KnownWord): number {
    const pair = this.pairs.find(source.id, target.id);
    return pair === NOT_FOUND ? 0 : this.data.counts[pair];
  }

  /** A source word's commonest translations, each with the share of its occurrences that had it. */
  readonly translationsOf = oncePer(({ id, count }: KnownWord): [word: string, share: number][] =>
    id === NOT_FOUND
      ? []
      : Array.from(rowOf(this.data.commonest, id), (pair) => [
          this.words[TARGET].word(this.pairs.second(pair)),
          this.data.counts[pair] / count,
        ]),
  );
}
