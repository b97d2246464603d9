import type { RuleTable } from '../rules/rule-table.js';
import { COPY, Option } from './feature.js';
import type { LogLinearModel } from './log-linear.js';
import type { OutputWords } from './output-words.js';

export interface OptionLimits {
  /** How many of a phrase's likeliest rules are scored. */
  candidates: number;
  /** How many of those, the best by their estimate, enter the search. */
  tableLimit: number;
}

/** The ways to translate each span of a sentence. The `Option` objects are reused for the next one. */
export class OptionTable {
  /** Those of one span stand together, best first. */
  readonly options: Option[] = [];
  /** The length of the longest span that has an option. */
  longest = 1;
  private count = 0;
  private firsts = new Int32Array(0);
  private ends = new Int32Array(0);

  constructor(
    private readonly table: RuleTable,
    private readonly model: LogLinearModel,
    private readonly output: OutputWords,
    private readonly limits: OptionLimits,
  ) {}

  /** A span's options are those from `first` up to `end`. */
  first(start: number, length: number): number {
    return this.firsts[start * this.longest + length - 1];
  }

  end(start: number, length: number): number {
    return this.ends[start * this.longest + length - 1];
  }

  /** The estimate of a span's best option. */
  best(start: number, length: number): number {
    const first = this.first(start, length);
    return first < this.end(start, length) ? this.options[first].estimate : -Infinity;
  }

  collect(words: readonly string[]): void {
    const { firstRules, targets, targetOf } = this.table.data;
    const matches = this.table.matches(words);
    this.longest = matches.reduce((longest, { start, end }) => Math.max(longest, end - start), 1);
    this.firsts = new Int32Array(words.length * this.longest);
    this.ends = new Int32Array(words.length * this.longest);
    this.count = 0;
    for (const { source, start, end } of matches) {
      const first = this.count;
      const candidates = Math.min(this.limits.candidates, this.table.ruleCount(source));
      for (let rank = 0; rank < candidates; rank++) {
        const option = this.spare(firstRules[source] + rank, rank, start, end);
        option.words = targets.items;
        option.from = targets.starts[targetOf[option.rule]];
        option.to = targets.starts[targetOf[option.rule] + 1];
        this.offer(first);
      }
    }
    const copies = Int32Array.from(words, (word, at) =>
      this.best(at, 1) > -Infinity ? COPY : this.output.idOf(word),
    );
    copies.forEach((word, at) => {
      if (word === COPY) return;
      Object.assign(this.spare(COPY, 0, at, at + 1), { words: copies, from: at, to: at + 1 });
      this.offer(this.count);
    });
  }

  /** The object after the last option, to be filled in and offered. */
  private spare(rule: number, rank: number, start: number, end: number): Option {
    if (this.count === this.options.length) this.options.push(new Option());
    const option = this.options[this.count];
    option.rule = rule;
    option.rank = rank;
    option.start = start;
    option.end = end;
    return option;
  }

  /** Scores the spare option, and sorts it into its span's options, which begin at `first`. */
  private offer(first: number): void {
    const { options } = this;
    const option = options[this.count];
    this.model.assess(option);
    if (option.estimate === -Infinity) return;
    let at = this.count;
    for (; at > first && options[at - 1].estimate < option.estimate; at--)
      options[at] = options[at - 1];
    options[at] = option;
    if (this.count - first < this.limits.tableLimit) this.count++;
    const span = option.start * this.longest + option.end - option.start - 1;
    this.firsts[span] = first;
    this.ends[span] = this.count;
  }
}
