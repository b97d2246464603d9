import { rowCount, rowLength, sharedArray, withRoom, type Rows } from '../collections/arrays.js';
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
  /** t(target word | source word) when loaded; the alignment models turn it into posteriors. */
  values: Float64Array = new Float64Array(0);

  resize(sourceLength: number, targetLength: number): void {
    this.sourceLength = sourceLength;
    this.targetLength = targetLength;
    const cells = (sourceLength + 1) * targetLength;
    this.values = withRoom(this.values, cells);
  }
}

/** The translation table t(target word | source word) of a trained model. */
export class Lexicon {
  private readonly pairs: PairTable;

  constructor(private readonly data: LexiconData) {
    this.pairs = new PairTable(data.pairs);
  }

  load(grid: Grid, source: ArrayLike<number>, target: ArrayLike<number>): void {
    grid.resize(source.length, target.length);
    for (let j = 0, cell = 0; j < target.length; j++) {
      for (let i = 0; i <= source.length; i++, cell++) {
        const entry = this.pairs.find(i < source.length ? source[i] : NULL_WORD, target[j]);
        grid.values[cell] = entry === NOT_FOUND ? FLOOR : this.data.probabilities[entry];
      }
    }
  }
}

/**
 * The translation table during EM, over the pairs of words that share a sentence pair. Each cell's
 * entry is looked up once and kept, since the look-ups would otherwise take most of the time.
 */
export class LexiconTrainer {
  private readonly pairs = new PairTable();
  /** For each sentence pair, the entry of each cell of its grid. */
  private readonly cells: Rows;
  /** For each entry, its probability and then its expected count: side by side, they share a cache line. */
  private readonly table: Float64Array;

  constructor(
    private readonly sources: Rows,
    private readonly targets: Rows,
  ) {
    const starts = new Int32Array(sources.starts.length);
    for (let s = 0; s < rowCount(sources); s++) {
      starts[s + 1] = starts[s] + (rowLength(sources, s) + 1) * rowLength(targets, s);
    }
    const items = new Int32Array(starts[rowCount(sources)]);
    for (let s = 0, cell = 0; s < rowCount(sources); s++) {
      for (let j = targets.starts[s]; j < targets.starts[s + 1]; j++) {
        for (let i = sources.starts[s]; i < sources.starts[s + 1]; i++) {
          items[cell++] = this.pairs.add(sources.items[i], targets.items[j]);
        }
        items[cell++] = this.pairs.add(NULL_WORD, targets.items[j]);
      }
    }
    this.cells = { starts, items };
    this.table = new Float64Array(2 * this.pairs.size);
    for (let at = 0; at < this.table.length; at += 2) this.table[at] = 1;
  }

  load(grid: Grid, sentence: number): void {
    grid.resize(rowLength(this.sources, sentence), rowLength(this.targets, sentence));
    const { table } = this;
    const { values } = grid;
    const { starts, items } = this.cells;
    const [first, end] = [starts[sentence], starts[sentence + 1]];
    for (let at = first; at < end; at++) values[at - first] = table[2 * items[at]];
  }

  /** Adds a grid of posteriors to the expected counts. */
  count({ values }: Grid, sentence: number): void {
    const { table } = this;
    const { starts, items } = this.cells;
    const [first, end] = [starts[sentence], starts[sentence + 1]];
    for (let at = first; at < end; at++) table[2 * items[at] + 1] += values[at - first];
  }

  /**
   * The M step. A Dirichlet `prior` above 0 makes it variational Bayes (Riley and Gildea 2012),
   * t ∝ exp ψ(count + prior), which keeps rare words from collecting their neighbours' links.
   */
  maximize(sourceWords: number, prior: number): void {
    const { table, pairs } = this;
    const totals = new Float64Array(sourceWords - NULL_WORD);
    for (let entry = 0; entry < pairs.size; entry++) {
      totals[pairs.first(entry) - NULL_WORD] += table[2 * entry + 1] + prior;
    }
    const norms = prior > 0 ? totals.map(expDigamma) : totals;
    for (let entry = 0; entry < pairs.size; entry++) {
      const count = table[2 * entry + 1] + prior;
      const probability =
        (prior > 0 ? expDigamma(count) : count) / norms[pairs.first(entry) - NULL_WORD];
      // Rounded as it will be stored, so that the stored model aligns exactly as this one does.
      table[2 * entry] = Math.fround(probability > FLOOR ? probability : FLOOR);
      table[2 * entry + 1] = 0;
    }
  }

  data(): LexiconData {
    const probabilities = sharedArray(Float32Array, this.pairs.size);
    for (let entry = 0; entry < probabilities.length; entry++)
      probabilities[entry] = this.table[2 * entry];
    return { pairs: this.pairs.data(), probabilities };
  }
}

/** exp ψ(x), by ψ(x) = ψ(x + 1) − 1/x and the asymptotic series (Abramowitz and Stegun 6.3.18). */
export function expDigamma(x: number): number {
  // Σ 1/x as one fraction, which saves a division for each term.
  let [above, below] = [0, 1];
  for (; x < 6; x++) {
    above = above * x + below;
    below *= x;
  }
  const r = 1 / (x * x);
  return x * Math.exp(-above / below - 0.5 / x - r * (1 / 12 - r * (1 / 120 - r / 252)));
}
