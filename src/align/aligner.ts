import { IntList } from '../collections/arrays.js';
import { PairTable, type PairTableData } from '../collections/pair-table.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { DiagonalModel } from './diagonal.js';
import { Grid } from './grid.js';
import { HiddenMarkovModel } from './hmm.js';
import { Lexicon, listEntries } from './lexicon.js';
import type { Links } from './links.js';
import type { PositionModel } from './position-model.js';
import { symmetrize, type Heuristic } from './symmetrize.js';

/** A trained alignment model of both directions. */
export interface AlignerData {
  sourceWords: VocabularyData;
  targetWords: VocabularyData;
  pairs: PairTableData;
  probabilities: Float32Array;
  nullProbability: number;
  /** Forward, then reverse: the HMM's jump weights, or the diagonal's tension, which is 0 for Model 1. */
  positions: ({ jumps: number[] } | { tension: number })[];
}

export class Aligner {
  private readonly sourceWords: Vocabulary;
  private readonly targetWords: Vocabulary;
  private readonly lexicon: Lexicon;
  private readonly models: PositionModel[];
  private readonly grids = [new Grid(), new Grid()];
  private readonly entries = new IntList();

  constructor(readonly data: AlignerData) {
    this.sourceWords = new Vocabulary(data.sourceWords);
    this.targetWords = new Vocabulary(data.targetWords);
    this.lexicon = new Lexicon(new PairTable(data.pairs), data.probabilities);
    this.models = data.positions.map((stored) =>
      'jumps' in stored
        ? new HiddenMarkovModel(stored.jumps, data.nullProbability)
        : new DiagonalModel(stored.tension, data.nullProbability),
    );
  }

  /** Aligns any sentence pair, with words that training never saw too. */
  align(source: readonly string[], target: readonly string[], heuristic: Heuristic): Links {
    const { lexicon, entries } = this;
    const [forward, reverse] = this.grids;
    entries.length = 0;
    listEntries(
      source.map((word) => this.sourceWords.find(word)),
      target.map((word) => this.targetWords.find(word)),
      (s, t) => lexicon.pairs.find(s, t),
      entries,
    );
    forward.resize(source.length, target.length);
    reverse.resize(target.length, source.length);
    lexicon.load(entries.items, 0, forward, reverse);
    return symmetrize(this.models[0].best(forward), this.models[1].best(reverse), heuristic);
  }
}
