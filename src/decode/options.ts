import { targetGap, type Site } from '../rules/gaps.js';
import { findMatches } from '../rules/matching.js';
import type { RuleTable } from '../rules/rule-table.js';
import { COPY, GLUE, Option } from './feature.js';
import type { LogLinearModel } from './log-linear.js';
import type { OutputWords } from './output-words.js';
import { Ratings } from './ratings.js';

export interface OptionLimits {
  /** How many of a source side's likeliest rules are scored. */
  candidates: number;
  /** How many of those, the best by their estimate, enter the search. */
  tableLimit: number;
}

/** The options of one site: those from `first` up to `end`, best first. */
export interface Choice {
  site: Readonly<Site>;
  first: number;
  end: number;
}

const GLUE_TARGET = Int32Array.of(targetGap(0), targetGap(1));

/** The ways to translate each span of a sentence. The `Option` objects are reused for the next one. */
export class OptionTable {
  readonly options: Option[] = [];
  /** The number of options. */
  count = 0;
  /** The length of the longest span that has an option. */
  longest = 1;
  private choices: (Choice[] | undefined)[] = [];
  private readonly ratings: Ratings;

  constructor(
    private readonly table: RuleTable,
    private readonly model: LogLinearModel,
    private readonly output: OutputWords,
    private readonly limits: OptionLimits,
  ) {
    this.ratings = new Ratings(table, model, limits.candidates);
  }

  /** A span's sites that have options. Without gaps, there is at most one. */
  choicesAt(start: number, length: number): Choice[] | undefined {
    return this.choices[start * this.longest + length - 1];
  }

  /** Rules with gaps are only taken if they cover at most `maxSpan` words. */
  collect(words: readonly string[], maxSpan: number): void {
    const { table, model, ratings, limits } = this;
    const matches = findMatches(table, words, maxSpan);
    this.longest = matches.reduce((longest, { site }) => Math.max(longest, site[1] - site[0]), 1);
    this.choices = new Array<Choice[] | undefined>(words.length * this.longest).fill(undefined);
    this.count = 0;
    for (const { source, site } of matches) {
      const first = this.count;
      const from = ratings.startOf(source);
      const to =
        from + Math.min(ratings.countOf(source), model.heedsSites ? Infinity : limits.tableLimit);
      for (let at = from; at < to; at++) {
        const option = this.nextOption(site);
        option.setRule(table.data, source, ratings.ranks.items[at]);
        this.offer(first, option, ratings.scores[at], ratings.guesses[at]);
      }
      this.file(site, first);
    }
    words.forEach((word, at) => {
      if (this.choicesAt(at, 1)) return;
      const site: Site = [at, at + 1];
      this.file(site, this.addAlone(COPY, site, Int32Array.of(this.output.copy(word))));
    });
  }

  /** Adds the glue rule, which is the same at every span, and returns its number. */
  addGlue(): number {
    return this.addAlone(GLUE, [0, 0, 0, 0, 0, 0], GLUE_TARGET);
  }

  /** Adds an option that is not in the table and has no rivals, and returns its number. */
  private addAlone(rule: number, site: Site, target: Int32Array): number {
    const option = this.nextOption(site);
    option.setTarget(rule, target, 0, target.length);
    this.offer(this.count, option, this.model.scoreRule(option), this.model.guess(option));
    return this.count - 1;
  }

  private nextOption(site: Site): Option {
    if (this.count === this.options.length) this.options.push(new Option());
    const option = this.options[this.count];
    option.setSite(site);
    return option;
  }

  /** Scores the next option at its site, and sorts it into those of the site, which begin at `first`. */
  private offer(first: number, option: Option, ruleScore: number, guess: number): void {
    const { options } = this;
    option.score = this.model.scoreSpan(option, ruleScore);
    const estimate = (option.estimate = option.score + guess);
    if (estimate === -Infinity) return;
    let at = this.count;
    for (; at > first; at--) {
      const other = options[at - 1];
      if (other.estimate > estimate || (other.estimate === estimate && other.rank < option.rank))
        break;
      options[at] = other;
    }
    options[at] = option;
    if (this.count - first < this.limits.tableLimit) this.count++;
  }

  private file(site: Site, first: number): void {
    if (this.count === first) return;
    (this.choices[site[0] * this.longest + site[1] - site[0] - 1] ??= []).push({
      site,
      first,
      end: this.count,
    });
  }
}
