import { rowCount, sharedArray, type Rows } from '../collections/arrays.js';
import { NOT_FOUND, PairTable, type PairTableData } from '../collections/pair-table.js';

/** The id of the empty word, from which target words with no source word come. */
const NULL_WORD = -2;

/** What any pair gets at the least, so that no sentence is impossible. */
const FLOOR = 1e-12;

export interface LexiconData {
  pairs: PairTableData;
  probabilities: Float32Array;
}

/**
 * One sentence pair as a matrix: a row for each target word, a column for each source word, and a
 * last column for the empty word.
 */
export class Grid {
  sourceLength = 0;
  targetLength = 0;
  /** The lexicon entry of each cell. */
  entries = new Int32Array(0);
  /** t(target word | source word) when loaded; the alignment models turn it into posteriors. */
  values = new Float64Array(0);

  resize(sourceLength: number, targetLength: number): void {
    this.sourceLength = sourceLength;
    this.targetLength = targetLength;
    const cells = (sourceLength + 1) * targetLength;
    if (cells <= this.values.length) return;
    this.entries = new Int32Array(2 * cells);
    this.values = new Float64Array(2 * cells);
  }
}

/** The translation table t(target word | source word), and its expected counts during EM. */
export class Lexicon {
  private readonly pairs: PairTable;
  private readonly probabilities: Float32Array;
  private counts = new Float64Array(0);

  constructor({ pairs, probabilities }: LexiconData) {
    this.pairs = new PairTable(pairs);
    this.probabilities = probabilities;
  }

  /** Equal probabilities for all pairs of words that share a sentence pair. */
  static uniform(sources: Rows, targets: Rows): LexiconData {
    const pairs = new PairTable();
    for (let s = 0; s < rowCount(sources); s++) {
      for (let j = targets.starts[s]; j < targets.starts[s + 1]; j++) {
        for (let i = sources.starts[s]; i < sources.starts[s + 1]; i++) {
          pairs.add(sources.items[i], targets.items[j]);
        }
        pairs.add(NULL_WORD, targets.items[j]);
      }
    }
    return { pairs: pairs.data(), probabilities: sharedArray(Float32Array, pairs.size).fill(1) };
  }

  load(grid: Grid, source: ArrayLike<number>, target: ArrayLike<number>): void {
    grid.resize(source.length, target.length);
    const { entries, values } = grid;
    let cell = 0;
    for (let j = 0; j < target.length; j++) {
      for (let i = 0; i <= source.length; i++, cell++) {
        const entry = this.pairs.find(i < source.length ? source[i] : NULL_WORD, target[j]);
        entries[cell] = entry;
        values[cell] = entry === NOT_FOUND ? FLOOR : this.probabilities[entry];
      }
    }
  }

  /** Adds a grid of posteriors to the expected counts. */
  count({ entries, values, sourceLength, targetLength }: Grid): void {
    if (this.counts.length === 0) this.counts = new Float64Array(this.pairs.size);
    const { counts } = this;
    const cells = (sourceLength + 1) * targetLength;
    for (let cell = 0; cell < cells; cell++) counts[entries[cell]] += values[cell];
  }

  /**
   * The M step. A Dirichlet `prior` above 0 makes it variational Bayes (Riley and Gildea 2012),
   * t ∝ exp ψ(count + prior), which keeps rare words from collecting their neighbours' links.
   */
  maximize(sourceWords: number, prior: number): void {
    const { counts, pairs, probabilities } = this;
    const totals = new Float64Array(sourceWords - NULL_WORD);
    for (let entry = 0; entry < counts.length; entry++) {
      totals[pairs.first(entry) - NULL_WORD] += counts[entry] + prior;
    }
    const shrink = prior > 0 ? expDigamma : (count: number): number => count;
    const norms = totals.map(shrink);
    for (let entry = 0; entry < counts.length; entry++) {
      const probability = shrink(counts[entry] + prior) / norms[pairs.first(entry) - NULL_WORD];
      probabilities[entry] = probability > FLOOR ? probability : FLOOR;
    }
    counts.fill(0);
  }
}

/** exp ψ(x), by ψ(x) = ψ(x + 1) − 1/x and the asymptotic series (Abramowitz and Stegun 6.3.18). */
export function expDigamma(x: number): number {
  let shift = 0;
  for (; x < 6; x++) shift -= 1 / x;
  const r = 1 / (x * x);
  return x * Math.exp(shift - 0.5 / x - r * (1 / 12 - r * (1 / 120 - r / 252)));
}
