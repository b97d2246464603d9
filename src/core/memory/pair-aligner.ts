import { likenessOf } from '../align/cognates.js';
import { Grid } from '../align/grid.js';
import { HiddenMarkovModel } from '../align/hmm.js';
import type { Links } from '../align/links.js';
import { symmetrize } from '../align/symmetrize.js';
import { NOT_FOUND, PairTable } from '../collections/pair-table.js';
import type { Sliced } from '../collections/slices.js';
import { Vocabulary } from '../text/vocabulary.js';
import type { Bitext } from './bitext.js';
import { holdsWord } from './kin.js';
import { SOURCE, TARGET, type KnownWord, type LinkCounts } from './link-counts.js';

const NULL_PROBABILITY = 0.08;
/** The passes of EM over pairs that come together. */
const PASSES = 4;
/** The probability of two content words that nothing else accounts for, and of any two words. */
const FLOORS = { both: 0.03, any: 1e-4 };

/** A word of the pairs in hand. */
interface Word extends KnownWord {
  /** Its id in each bitext. */
  ids: number[];
  /** How often all corpora have it, and how often the pairs in hand do. */
  seen: number;
  pending: number;
  /** Without accents. */
  letters: string;
}

/** Two words that stand in one pair of sentences. */
interface Entry {
  /** How often the corpora linked them. */
  links: number;
  /** How often the pairs in hand do, by the last pass of EM. */
  expected: number;
  /** A probability that does not need anything to have linked them. */
  guess: number;
}

interface Pending {
  words: Word[][];
  /** Source by source, and within one, target by target. */
  entries: Entry[];
  /** This pair's own part in each entry's `expected`. */
  posteriors: Float64Array;
}

/**
 * Aligns new pairs of sentences with the HMM of a training corpus, to whose counts those of earlier new pairs
 * are added. Pairs that come together also learn from each other, by incremental EM (Neal and Hinton 1998;
 * Ortiz-Martínez 2016). For words that nothing has linked, it goes by their spelling and by what is left over.
 */
export class PairAligner {
  private readonly models: HiddenMarkovModel[];
  private readonly grids = [new Grid(), new Grid()];

  constructor(
    readonly counts: LinkCounts,
    private readonly bitexts: readonly Bitext[] = [],
  ) {
    this.models = [TARGET, SOURCE].map(
      (side) => new HiddenMarkovModel(counts.data.sides[side].jumps, NULL_PROBABILITY),
    );
  }

  /** Each pair is its source tokens and its target tokens. */
  *align(pairs: readonly (readonly (readonly string[])[])[]): Sliced<Links[]> {
    const { models, grids } = this;
    const prepare = this.preparer();
    const all: Pending[] = [];
    for (const pair of pairs) {
      all.push(prepare(pair));
      yield;
    }
    for (let pass = 0; pass < PASSES && all.length > 1; pass++) {
      for (const pending of all) {
        this.expect(pending, pass > 0);
        yield;
      }
    }
    const links: Links[] = [];
    for (const pending of all) {
      this.load(pending, all.length > 1);
      links.push(
        symmetrize(models[0].best(grids[0]), models[1].best(grids[1]), 'grow-diag-final-and'),
      );
      yield;
    }
    return links;
  }

  /** The function that looks a pair's words up. The pairs that it is given share their words and entries. */
  private preparer(): (pair: readonly (readonly string[])[]) => Pending {
    const [vocabularies, table] = [[new Vocabulary(), new Vocabulary()], new PairTable()];
    const words: Word[][] = [[], []];
    const known: Entry[] = [];
    return (pair) => {
      const ids = pair.map((tokens, side) => tokens.map((token) => vocabularies[side].add(token)));
      const own = ids.map((all, side) =>
        all.map((id, at) => (words[side][id] ??= this.wordOf(side, pair[side][at]))),
      );
      const entries: Entry[] = [];
      for (const side of own) for (const word of side) word.pending++;
      for (let i = 0; i < ids[SOURCE].length; i++)
        for (let j = 0; j < ids[TARGET].length; j++)
          entries.push(
            (known[table.add(ids[SOURCE][i], ids[TARGET][j])] ??= this.entryOf(
              own[SOURCE][i],
              own[TARGET][j],
            )),
          );
      return { words: own, entries, posteriors: new Float64Array(entries.length) };
    };
  }

  private wordOf(side: number, token: string): Word {
    const { text, id, count, fromNothing, isContent } = this.counts.know(side, token);
    const sides = this.bitexts.map(({ sides }) => sides[side]);
    const ids = sides.map(({ words }) => words.find(text));
    const seen = sides.reduce((sum, own, k) => sum + own.countOf(ids[k]), count);
    const letters = text.normalize('NFD').replace(/\p{M}/gu, '');
    return { text, id, count, fromNothing, isContent, ids, seen, pending: 0, letters };
  }

  private entryOf(f: Word, e: Word): Entry {
    const { counts, bitexts } = this;
    let links = counts.linksOf(f, e);
    for (let k = 0; k < bitexts.length; k++)
      if (f.ids[k] !== NOT_FOUND) links += bitexts[k].linksOf(f.ids[k], e.ids[k]);
    let guess = f.text === e.text && (f.isContent || f.count === 0) ? 0.5 : 0;
    if (guess === 0 && f.isContent && e.isContent) {
      const usual = counts.translationsOf(counts.know(SOURCE, f.text));
      const share = usual.find(([word]) => holdsWord(e.text, word))?.[1] ?? 0;
      const likeness = holdsWord(e.text, f.text) ? 0.5 : likenessOf(f.letters, e.letters);
      guess = Math.max(0.3 * share, 0.4 * likeness);
    }
    return { links, expected: 0, guess };
  }

  /** Fills both grids. A pair's own links are left out of its probabilities, or each guess would confirm itself. */
  private load({ words: [source, target], entries, posteriors }: Pending, isPooled: boolean): void {
    const [n, m] = [source.length, target.length];
    this.grids[0].resize(n, m);
    this.grids[1].resize(m, n);
    const [forward, reverse] = [this.grids[0].values, this.grids[1].values];
    /** For each word, how far it is from having a sure partner, from 0 to 1. */
    const [openSource, openTarget] = [source, target].map((words) =>
      words.map(({ isContent }) => Number(isContent)),
    );
    for (let i = 0, cell = 0; i < n; i++) {
      const f = source[i];
      for (let j = 0; j < m; j++, cell++) {
        const [e, { links, expected, guess }] = [target[j], entries[cell]];
        const count = links + Math.max(0, expected - posteriors[cell]);
        const there = Math.max(guess, count / (f.seen + (isPooled ? f.pending : 1)));
        const back = Math.max(guess, count / (e.seen + (isPooled ? e.pending : 1)));
        forward[j * (n + 1) + i] = there;
        reverse[i * (m + 1) + j] = back;
        const doubt = Math.max(0, 1 - 10 * Math.sqrt(there * back));
        if (doubt < openSource[i]) openSource[i] = doubt;
        if (doubt < openTarget[j]) openTarget[j] = doubt;
      }
    }
    for (let i = 0; i < n; i++) {
      reverse[i * (m + 1) + m] = source[i].fromNothing;
      for (let j = 0; j < m; j++) {
        const floor = FLOORS.any + FLOORS.both * openSource[i] * openTarget[j];
        forward[j * (n + 1) + i] += floor;
        reverse[i * (m + 1) + j] += floor;
        forward[j * (n + 1) + n] = target[j].fromNothing;
      }
    }
  }

  /** As in training, a link counts by the product of its two posteriors. */
  private expect(pending: Pending, isPooled: boolean): void {
    const { words, entries, posteriors } = pending;
    const [n, m] = [words[SOURCE].length, words[TARGET].length];
    this.load(pending, isPooled);
    this.models.forEach((model, direction) => model.expect(this.grids[direction]));
    const [forward, reverse] = [this.grids[0].values, this.grids[1].values];
    for (let i = 0, cell = 0; i < n; i++) {
      for (let j = 0; j < m; j++, cell++) {
        const posterior = forward[j * (n + 1) + i] * reverse[i * (m + 1) + j];
        entries[cell].expected += posterior - posteriors[cell];
        posteriors[cell] = posterior;
      }
    }
  }
}
