import {
  groupByKey,
  localArray,
  rowOf,
  RowsBuilder,
  sharedArray,
  sharedCopy,
  type Rows,
} from '../collections/arrays.js';
import { PairTable } from '../collections/pair-table.js';
import type { Random } from '../collections/random.js';

const MOST_RIVALS = 20;
const NOISE_SIZE = 1 << 18;

/** What the corpus says of the outcomes that a network predicts. */
export interface Outcomes {
  /** ln of each one's share of all. */
  priors: Float32Array;
  /** For each source word, its commonest outcomes, from the commonest down. */
  rivals: Rows;
}

/** Outcomes to draw from, each about as often as its share to the power 3/4. */
export interface Noise {
  draws: Int32Array;
  /** For each outcome, the inverse of its share of the draws. */
  importance: Float32Array;
}

/** How often each outcome came at each source word. */
export class OutcomeCounts {
  private readonly totals: Float64Array;
  private readonly pairs = new PairTable();
  private readonly counts: number[] = [];

  constructor(outcomes: number) {
    this.totals = new Float64Array(outcomes);
  }

  get ofEach(): Readonly<Float64Array> {
    return this.totals;
  }

  add(source: number, outcome: number): void {
    const pair = this.pairs.add(source, outcome);
    this.counts[pair] = (this.counts.at(pair) ?? 0) + 1;
    this.totals[outcome]++;
  }

  outcomes(sourceWords: number): Outcomes {
    const { pairs, counts, totals } = this;
    const sources = Int32Array.from(counts, (_, pair) => pairs.first(pair));
    const bySource = groupByKey(sources, sourceWords, localArray);
    const rivals = new RowsBuilder();
    for (let word = 0; word < sourceWords; word++) {
      const ranked = rowOf(bySource, word).sort((a, b) => counts[b] - counts[a]);
      rivals.addRow(ranked.subarray(0, MOST_RIVALS).map((pair) => pairs.second(pair)));
    }
    const all = totals.reduce((sum, count) => sum + count);
    const priors = Float32Array.from(totals, (count) => Math.log(Math.max(count, 1) / all));
    return { priors: sharedCopy(priors), rivals: rivals.build() };
  }

  noise(random: Random): Noise {
    const shares = this.totals.map((count) => count ** 0.75);
    const mass = shares.reduce((sum, share) => sum + share);
    const [draws, places] = [sharedArray(Int32Array, NOISE_SIZE), random.permutation(NOISE_SIZE)];
    let [filled, below] = [0, 0];
    shares.forEach((share, outcome) => {
      const end = Math.round(((below += share) / mass) * NOISE_SIZE);
      while (filled < end) draws[places[filled++]] = outcome;
    });
    return { draws, importance: sharedCopy(Float32Array.from(shares, (share) => mass / share)) };
  }
}

/**
 * The outcomes over which a softmax takes its sum: exactly over the likely ones, and by importance
 * sampling over the rest (Botev, Zheng and Barber 2017).
 */
export class Candidates {
  count = 0;
  readonly outcomes: number[] = [];
  /** How many outcomes each stands for. */
  readonly weights: number[] = [];
  /** By outcome, its place. It only holds if that place has the outcome. */
  private readonly places: Int32Array;

  constructor(private readonly known: Outcomes) {
    this.places = new Int32Array(known.priors.length);
  }

  clear(): void {
    this.count = 0;
  }

  /** Returns the outcome's place. */
  include(outcome: number, weight = 1): number {
    const place = this.places[outcome];
    if (place < this.count && this.outcomes[place] === outcome) return place;
    this.outcomes[this.count] = outcome;
    this.weights[this.count] = weight;
    return (this.places[outcome] = this.count++);
  }

  includeRivals(source: number, most = MOST_RIVALS): void {
    const { starts, items } = this.known.rivals;
    const end = Math.min(starts[source] + most, starts[source + 1]);
    for (let at = starts[source]; at < end; at++) this.include(items[at]);
  }

  /** Draws outcomes to stand for all that are not included. */
  sample({ draws, importance }: Noise, samples: number, random: Random): void {
    const exact = this.count;
    const from = random.below(draws.length - samples);
    for (let at = from; at < from + samples; at++) {
      const place = this.include(draws[at], 0);
      if (place >= exact) this.weights[place] += importance[draws[at]] / samples;
    }
  }
}
