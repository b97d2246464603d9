import { IntList, withRoom } from '../collections/arrays.js';
import { PairTable } from '../collections/pair-table.js';
import type { RuleTable } from '../rules/rule-table.js';
import { Option } from './feature.js';
import type { LogLinearModel } from './log-linear.js';

/**
 * What the likeliest rules of a source side score wherever they are used. Common phrases come back in
 * every other sentence, and so are rated only once.
 */
export class Ratings {
  /** Each source side has a stretch of these, from the best sum of the two numbers down. */
  readonly ranks = new IntList();
  scores: Float64Array = new Float64Array(0);
  guesses: Float64Array = new Float64Array(0);
  private readonly sources = new PairTable();
  private readonly starts = new IntList();
  private readonly option = new Option();

  constructor(
    private readonly table: RuleTable,
    private readonly model: LogLinearModel,
    private readonly candidates: number,
  ) {}

  countOf(source: number): number {
    return Math.min(this.candidates, this.table.ruleCount(source));
  }

  /** Where the source side's stretch starts. */
  startOf(source: number): number {
    const id = this.sources.add(source, 0);
    if (id === this.starts.length) this.rate(source);
    return this.starts.items[id];
  }

  private rate(source: number): void {
    const { option, model, ranks, table } = this;
    const [start, count] = [ranks.length, this.countOf(source)];
    this.starts.push(start);
    const scores = (this.scores = withRoom(this.scores, start + count));
    const guesses = (this.guesses = withRoom(this.guesses, start + count));
    for (let rank = 0; rank < count; rank++) {
      option.setRule(table.data, source, rank);
      const score = model.scoreRule(option);
      const guess = model.guess(option);
      let at = ranks.length;
      ranks.push(rank);
      for (; at > start && scores[at - 1] + guesses[at - 1] < score + guess; at--) {
        ranks.items[at] = ranks.items[at - 1];
        scores[at] = scores[at - 1];
        guesses[at] = guesses[at - 1];
      }
      ranks.items[at] = rank;
      scores[at] = score;
      guesses[at] = guess;
    }
  }
}
