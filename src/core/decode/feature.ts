import { rowOf } from '../collections/arrays.js';
import type { HintedPhrase, Hints } from '../memory/hints.js';
import type { Site } from '../rules/gaps.js';
import type { RuleTableData } from '../rules/rule-table.js';
import type { Constraints } from './constraints.js';
import { NONE } from './lattice.js';
import type { OutputWords } from './output-words.js';
import type { PackedScores } from './packed-scores.js';

/** A sentence to translate. */
export interface Source {
  words: readonly string[];
  context?: PackedScores;
  constraints?: Constraints;
  hints?: Hints;
}

/** The rule of a word that the table cannot translate: it is copied. */
export const COPY = -1;
/** In chart search, the rule that puts a span's translation after all that came before. */
export const GLUE = -2;
/** The rule that leaves out a token which a feature can spare. */
export const OMIT = -3;
/** The hinted phrases of a sentence that the table lacks have this number and those below it. */
export const HINTED = -4;

const COPY_LINKS = [0, 0];

/** A rule at a site of the sentence. */
export class Option {
  /** Its number in the table, or below 0 for `COPY`, `GLUE`, `OMIT` and `HINTED`. */
  rule = COPY;
  /** The translation's place among those of its source side, from 0 for the likeliest. */
  rank = 0;
  site: Readonly<Site> = [0, 0];
  start = 0;
  end = 0;
  gaps = 0;
  /** The target side is `words[from]` up to `words[to]`: ids of `OutputWords`, and gaps below 0. */
  words: Int32Array = new Int32Array(0);
  from = 0;
  to = 0;
  /** The weighted values that do not depend on the rest of the translation. A field that starts as no integer is a float to V8 from the first. */
  score = -Infinity;
  /** That score, and a guess at the rest. */
  estimate = -Infinity;
  /** In a tagged table, the number of the option that has the same words with the next best tags. */
  nextTagging = NONE;
  /** It is of a single word whose translations were all ruled out, and which is copied if they are again. */
  isLastResort = false;
  /** What a memory or a glossary says of these words at this site. */
  hint: HintedPhrase | undefined = undefined;

  /** No two options of a sentence have the same number. */
  constructor(readonly number = 0) {}

  setRule({ targets, targetOf }: RuleTableData, rule: number, rank: number): void {
    this.setTarget(
      rule,
      targets.items,
      targets.starts[targetOf[rule]],
      targets.starts[targetOf[rule] + 1],
    );
    this.rank = rank;
  }

  setTarget(rule: number, words: Int32Array, from: number, to: number): void {
    this.rule = rule;
    this.rank = 0;
    this.nextTagging = NONE;
    this.isLastResort = false;
    this.hint = undefined;
    this.words = words;
    this.from = from;
    this.to = to;
  }

  setSite(site: Readonly<Site>): void {
    this.site = site;
    this.start = site[0];
    this.end = site[1];
    this.gaps = (site.length >> 1) - 1;
  }

  /** Its inner alignment: source, target, source, target... */
  linksIn({ alignments, alignmentOf }: RuleTableData): ArrayLike<number> {
    if (this.rule >= 0) return rowOf(alignments, alignmentOf[this.rule]);
    return this.rule === OMIT ? [] : (this.hint?.links ?? COPY_LINKS);
  }
}

/** Where a feature puts its values. */
export interface Tally {
  /** Adds to the feature's value number `index`. */
  add(index: number, value: number): void;
  /** Takes the option that is being scored out of the search, whatever the weights. */
  ruleOut(): void;
}

/**
 * Scores target words by the words before them, into the feature's first value. A state is one
 * integer, and hypotheses whose states are all equal are recombined. Each search builds what it
 * needs from this: phrase search only ever appends, and chart search also puts words in front.
 */
export interface HistoryScorer {
  /** The state at the start of a sentence. */
  readonly begin: number;
  /** The state when nothing is known of what came before. */
  readonly empty: number;
  /** The state after the last call of `score`. */
  readonly state: number;
  /** Whether it scores the words' tags. Hypotheses that differ only in such states count once against the pop limit. */
  readonly ofTags?: boolean;
  /** If its scores depend on the sentence: one whose scores do not, for the guesses that are kept from one to the next. */
  readonly guesser?: HistoryScorer;
  score(state: number, word: number): number;
  scoreEnd(state: number): number;
  /** How many of the last words a state stands for. Words before those can no longer matter. */
  lengthOf(state: number): number;
  /** A number that words share if it cannot tell them apart, which lets chart search recombine more. */
  idOf?(word: number): number;
}

/** Scores the order in which phrase search takes the source spans. Chart search has no such order. */
export interface OrderScorer {
  /** It is slow, and its value is a log probability, or a change in one. The search then only asks it about promising hypotheses. */
  readonly isCostly?: boolean;
  initial(): number;
  /** Scores an option after `state`, and returns the next state. `gap` is the first source word that is still untranslated afterwards. */
  extend(state: number, option: Option, tally: Tally, gap: number): number;
}

/** One or more terms of the log-linear model. A feature has only the parts that it needs. */
export interface Feature {
  /** The name of each value, in order, with its weight before tuning. */
  weights: Record<string, number>;
  /** Tuning leaves the weights as they are. */
  fixed?: boolean;
  /** It may join a system that is tuned already. Its weights then grow as much as tuning has made the others grow. */
  relative?: boolean;
  startSentence?(source: Source): void;
  /** Scores what holds for a rule wherever it is used. Of the option, only the rule and its target side are set. */
  scoreRule?(option: Option, tally: Tally): void;
  /** Scores a rule at its site. */
  scoreSpan?(option: Option, tally: Tally): void;
  /** Whether the translation may leave out the token at a position. A table has no rule for that. */
  spares?(at: number): boolean;
  history?: HistoryScorer;
  order?: OrderScorer;
}

/** What a decoder tells a feature that is made for it. */
export interface FeatureContext {
  table: RuleTableData;
  output: OutputWords;
  /** The name itself the first time that it is asked for, and after that with a number: `classes2`. */
  distinct(name: string): string;
  /** The source words that an option translates, without those in its gaps. It needs a site. */
  sourceOf(option: Option): string[];
  /** Its target words, without its gaps. */
  targetOf(option: Option): string[];
}

export type FeatureMaker<Model> = (model: Model, decoder: FeatureContext) => Feature;
