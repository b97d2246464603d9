import { targetGap, type Site } from '../rules/gaps.js';
import { findMatches } from '../rules/matching.js';
import type { RuleTable } from '../rules/rule-table.js';
import { COPY, GLUE, Option } from './feature.js';
import type { LogLinearModel } from './log-linear.js';
import type { OutputWords } from './output-words.js';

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

  constructor(
    private readonly table: RuleTable,
    private readonly model: LogLinearModel,
    private readonly output: OutputWords,
    private readonly limits: OptionLimits,
  ) {}

  /** A span's sites that have options. Without gaps, there is at most one. */
  choicesAt(start: number, length: number): Choice[] | undefined {
    return this.choices[start * this.longest + length - 1];
  }

  /** Rules with gaps are only taken if they cover at most `maxSpan` words. */
  collect(words: readonly string[], maxSpan: number): void {
    const { firstRules, targets, targetOf } = this.table.data;
    const matches = findMatches(this.table, words, maxSpan);
    this.longest = matches.reduce((longest, { site }) => Math.max(longest, site[1] - site[0]), 1);
    this.choices = new Array<Choice[] | undefined>(words.length * this.longest).fill(undefined);
    this.count = 0;
    for (const { source, site } of matches) {
      const first = this.count;
      const candidates = Math.min(this.limits.candidates, this.table.ruleCount(source));
      for (let rank = 0, rule = firstRules[source]; rank < candidates; rank++, rule++) {
        this.offer(
          first,
          rule,
          rank,
          site,
          targets.items,
          targets.starts[targetOf[rule]],
          targets.starts[targetOf[rule] + 1],
        );
      }
      this.file(site, first);
    }
    words.forEach((word, at) => {
      if (this.choicesAt(at, 1)) return;
      const site: Site = [at, at + 1];
      this.offer(this.count, COPY, 0, site, Int32Array.of(this.output.copy(word)), 0, 1);
      this.file(site, this.count - 1);
    });
  }

  /** Adds the glue rule, which is the same at every span, and returns its number. */
  addGlue(): number {
    this.offer(this.count, GLUE, 0, [0, 0, 0, 0, 0, 0], GLUE_TARGET, 0, 2);
    return this.count - 1;
  }

  /** Scores an option, and sorts it into those of its site, which begin at `first`. */
  private offer(
    first: number,
    rule: number,
    rank: number,
    site: Site,
    words: Int32Array,
    from: number,
    to: number,
  ): void {
    const { options } = this;
    if (this.count === options.length) options.push(new Option());
    const option = options[this.count];
    option.rule = rule;
    option.rank = rank;
    option.site = site;
    option.start = site[0];
    option.end = site[1];
    option.gaps = (site.length >> 1) - 1;
    option.words = words;
    option.from = from;
    option.to = to;
    this.model.assess(option);
    if (option.estimate === -Infinity) return;
    let at = this.count;
    for (; at > first && options[at - 1].estimate < option.estimate; at--)
      options[at] = options[at - 1];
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
