import { withRoom } from '../collections/arrays.js';
import { PairTable, type PairTableData } from '../collections/pair-table.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import { DiagonalModel } from './diagonal.js';
import { agree, Grid } from './grid.js';
import { HiddenMarkovModel } from './hmm.js';
import { entryCount, FORWARD, Lexicon, listEntries, REVERSE } from './lexicon.js';
import type { Links } from './links.js';
import type { PositionModel, Positions } from './position-model.js';
import { symmetrize, type Heuristic } from './symmetrize.js';

/** An alignment model of both directions. */
export interface AlignerData {
  sourceWords: VocabularyData;
  targetWords: VocabularyData;
  pairs: PairTableData;
  probabilities: Float32Array;
  nullProbability: number;
  /** Forward, then reverse. */
  positions: Positions[];
}

export function positionModels({ positions, nullProbability }: AlignerData): PositionModel[] {
  return positions.map((stored) =>
    'jumps' in stored
      ? new HiddenMarkovModel(stored.jumps, nullProbability)
      : new DiagonalModel(stored.tension, nullProbability),
  );
}

/** Works on one sentence pair at a time: the one that was last loaded. */
export class Aligner {
  readonly models: PositionModel[];
  private readonly sourceWords: Vocabulary;
  private readonly targetWords: Vocabulary;
  private readonly lexicon: Lexicon;
  private readonly forward = new Grid();
  private readonly reverse = new Grid();
  /** The pair's lexicon entries start at `entries[at]`. */
  private entries: Int32Array = new Int32Array(0);
  private at = 0;
  private lookedUp: Int32Array = new Int32Array(0);

  constructor(data: AlignerData) {
    this.sourceWords = new Vocabulary(data.sourceWords);
    this.targetWords = new Vocabulary(data.targetWords);
    this.lexicon = new Lexicon(new PairTable(data.pairs), data.probabilities);
    this.models = positionModels(data);
  }

  /** Aligns any sentence pair, with words that training never saw too. */
  align(source: readonly string[], target: readonly string[], heuristic: Heuristic): Links {
    this.lookUp(
      source.map((word) => this.sourceWords.find(word)),
      target.map((word) => this.targetWords.find(word)),
    );
    return this.links(heuristic);
  }

  /** Loads a pair by its word ids. */
  lookUp(source: ArrayLike<number>, target: ArrayLike<number>): void {
    const { pairs } = this.lexicon;
    this.lookedUp = withRoom(this.lookedUp, entryCount(source.length, target.length));
    listEntries(source, target, (s, t) => pairs.find(s, t), this.lookedUp, 0);
    this.load(this.lookedUp, 0, source.length, target.length);
  }

  /** Loads a pair of n and m words whose entries are known. */
  load(entries: Int32Array, at: number, n: number, m: number): void {
    this.entries = entries;
    this.at = at;
    this.forward.resize(n, m);
    this.reverse.resize(m, n);
    this.lexicon.load(entries, at, this.forward, this.reverse);
  }

  links(heuristic: Heuristic): Links {
    const { models, forward, reverse } = this;
    return symmetrize(models[FORWARD].best(forward), models[REVERSE].best(reverse), heuristic);
  }

  /** The E step: adds the pair's expected links to `counts`. */
  expect(counts: Float64Array, agreement: boolean): void {
    const { models, forward, reverse } = this;
    if (forward.sourceLength === 0 || forward.targetLength === 0) return;
    models[FORWARD].expect(forward);
    models[REVERSE].expect(reverse);
    if (agreement) agree(forward, reverse);
    this.lexicon.count(this.entries, this.at, forward, reverse, counts);
  }
}
