import { groupByKey, localArray, rowOf, RowsBuilder, type Rows } from '../collections/arrays.js';
import { PairTable } from '../collections/pair-table.js';
import type { Random } from '../collections/random.js';
import { Embedding } from './embedding.js';
import { factorize, RARE, type Factoring } from './factors.js';
import type { Machine } from './machine.js';

/** How many of the outcomes seen at a source word compete in each of its examples. */
const RIVALS = 20;
/** How many more are drawn, to stand for all the rest. */
const SAMPLES = 12;
const NOISE_SIZE = 1 << 18;
/** The weight of (ln Z)² in the loss (Devlin et al. 2014). */
const NORMALIZING = 0.1;
const NEGLIGIBLE = 1e-3;

/** How often each outcome came at each source word. */
export class OutcomeCounts {
  readonly totals: Float64Array;
  private readonly pairs = new PairTable();
  private readonly counts: number[] = [];

  constructor(readonly names: readonly string[]) {
    this.totals = new Float64Array(names.length);
  }

  add(source: number, outcome: number): void {
    const pair = this.pairs.add(source, outcome);
    this.counts[pair] = (this.counts.at(pair) ?? 0) + 1;
    this.totals[outcome]++;
  }

  /** For each source word, its commonest outcomes. */
  rivals(sourceWords: number): Rows {
    const { pairs, counts } = this;
    const sources = Int32Array.from(counts, (_, pair) => pairs.first(pair));
    const bySource = groupByKey(sources, sourceWords, localArray);
    const rivals = new RowsBuilder();
    for (let word = 0; word < sourceWords; word++) {
      const ranked = rowOf(bySource, word).sort((a, b) => counts[b] - counts[a]);
      rivals.addRow(ranked.subarray(0, RIVALS).map((pair) => pairs.second(pair)));
    }
    return rivals.build();
  }
}

/**
 * The output layer. The softmax's sum Z is taken exactly over the outcomes that are likely at the
 * source word, and by importance sampling over the rest (Botev, Zheng and Barber 2017).
 */
export class Outcomes {
  readonly factoring: Factoring;
  readonly rows: Embedding;
  private readonly rivals: Rows;
  private readonly noise = new Int32Array(NOISE_SIZE);
  /** For each outcome, how many a sample of it stands for. */
  private readonly importance: Float64Array;
  private readonly candidates = new Int32Array(1 + RIVALS + SAMPLES);
  private readonly terms = new Float64Array(this.candidates.length);
  /** For each outcome, the last example in which it was summed exactly. */
  private readonly exactIn: Int32Array;
  private example = 0;

  constructor(
    private readonly machine: Machine,
    counts: OutcomeCounts,
    sourceWords: number,
    hidden: number,
    private readonly random: Random,
  ) {
    const { names, totals } = counts;
    this.factoring = factorize(names, totals);
    this.rivals = counts.rivals(sourceWords);
    this.rows = new Embedding(machine, this.factoring.factors.size, hidden);
    this.exactIn = new Int32Array(names.length);
    const all = totals.reduce((sum, count) => sum + count);
    const shares = totals.map((count) => count ** 0.75);
    const mass = shares.reduce((sum, share) => sum + share);
    this.importance = shares.map((share) => mass / (share * SAMPLES));
    const places = random.permutation(NOISE_SIZE);
    let [filled, below] = [0, 0];
    totals.forEach((count, outcome) => {
      const [own] = rowOf(this.factoring.of, outcome);
      machine.floats[this.rows.addressOf(own)] = Math.log((own === RARE ? 1 : count) / all);
      const end = Math.round(((below += shares[outcome]) / mass) * NOISE_SIZE);
      while (filled < end) this.noise[places[filled++]] = outcome;
    });
  }

  /** Learns from one example, and adds to `gradient` that of its hidden layer. Returns −ln p. */
  learn(hidden: number, gradient: number, source: number, outcome: number, rate: number): number {
    const { candidates, terms, rows } = this;
    const { kernels } = this.machine;
    const { starts, items } = this.factoring.of;
    const { columns } = rows.matrix;
    const count = this.draw(source, outcome);
    let sum = 0;
    for (let c = 0; c < count; c++) {
      let score = 0;
      for (let at = starts[candidates[c]]; at < starts[candidates[c] + 1]; at++)
        score += kernels.dot(rows.addressOf(items[at]), hidden, columns);
      sum += terms[c] *= Math.exp(Math.max(-60, Math.min(score, 60)));
    }
    const pull = (1 + 2 * NORMALIZING * Math.log(sum)) / sum;
    const power = kernels.dot(hidden, hidden, columns) / columns;
    for (let c = 0; c < count; c++) {
      const slope = terms[c] * pull - (c === 0 ? 1 : 0);
      if (Math.abs(slope) < NEGLIGIBLE) continue;
      for (let at = starts[candidates[c]]; at < starts[candidates[c] + 1]; at++) {
        kernels.addScaled(gradient, slope, rows.addressOf(items[at]), columns);
        rows.learn(items[at], slope, hidden, power, rate);
      }
    }
    return Math.log(sum / terms[0]);
  }

  /** Lists the candidates, the true one first, with their weights in Z as `terms`. Returns their number. */
  private draw(source: number, outcome: number): number {
    const { candidates, terms, exactIn, rivals } = this;
    const example = ++this.example;
    let count = 0;
    for (let at = rivals.starts[source] - 1; at < rivals.starts[source + 1]; at++) {
      const candidate = count === 0 ? outcome : rivals.items[at];
      if (exactIn[candidate] === example) continue;
      exactIn[candidate] = example;
      candidates[count] = candidate;
      terms[count++] = 1;
    }
    const from = this.random.below(NOISE_SIZE - SAMPLES);
    for (let at = from; at < from + SAMPLES; at++) {
      if (exactIn[this.noise[at]] === example) continue;
      candidates[count] = this.noise[at];
      terms[count++] = this.importance[this.noise[at]];
    }
    return count;
  }
}
