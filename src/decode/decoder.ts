import type { NgramModelData } from '../lm/ngram-model.js';
import { RuleTable, type RuleTableData } from '../rules/rule-table.js';
import { ChartSearch } from './chart-search.js';
import { unfold, type Span } from './derivation.js';
import type { Feature, Source } from './feature.js';
import { distortion } from './features/distortion.js';
import { languageModel } from './features/language-model.js';
import { gluePenalty, lengthPenalties, unknownWordPenalty } from './features/penalties.js';
import { lexicalReordering } from './features/reordering.js';
import { sourceContext } from './features/source-context.js';
import { translationScores } from './features/translation.js';
import { KBest } from './k-best.js';
import { LogLinearModel, type Weights } from './log-linear.js';
import { OptionTable, type OptionLimits } from './options.js';
import { OutputWords } from './output-words.js';
import { PhraseSearch, type SearchLimits } from './phrase-search.js';

export const SEARCHES = ['phrase', 'chart'] as const;

export interface SearchSettings extends OptionLimits, SearchLimits {
  /** By default, chart search for a hierarchical table. */
  search?: (typeof SEARCHES)[number];
  /** The most words that a rule with gaps may cover. By default, as in extraction. */
  maxSpan?: number;
}

/** Everything that a decoder is made from. It is plain data, so it can be sent to a thread. */
export interface System {
  table: RuleTableData;
  lm: NgramModelData;
  /** The names of the span scores that come with each sentence. */
  contextFeatures?: string[];
  weights?: Weights;
  limits: SearchSettings;
}

export interface Hypothesis {
  words: string[];
  score: number;
  /** In the order of the model's `names`. */
  values: number[];
  spans: Span[];
}

/** How much there was to search in one sentence. */
export interface Effort {
  /** The rules at sites that entered the search. */
  options: number;
  /** The hypotheses that it took into its stacks or cells. */
  hypotheses: number;
}

function featuresOf(
  { table, lm, contextFeatures }: System,
  output: OutputWords,
  isChart: boolean,
): Feature[] {
  return [
    translationScores(table),
    languageModel(lm, (word) => output.word(word)),
    lengthPenalties(),
    ...(isChart ? [gluePenalty()] : [distortion()]),
    ...(table.reordering && !isChart ? [lexicalReordering(table.reordering)] : []),
    ...(contextFeatures ? [sourceContext(contextFeatures)] : []),
    unknownWordPenalty(),
  ];
}

export class Decoder {
  readonly model: LogLinearModel;
  private readonly output: OutputWords;
  private readonly options: OptionTable;
  private readonly search: PhraseSearch | ChartSearch;
  private readonly maxSpan: number;

  constructor(system: System) {
    const { limits } = system;
    const table = new RuleTable(system.table);
    const isChart = limits.search ? limits.search === 'chart' : table.maxSpan > 0;
    this.maxSpan = isChart ? (limits.maxSpan ?? table.maxSpan) : 0;
    this.output = new OutputWords(table.targetWords);
    this.model = new LogLinearModel(featuresOf(system, this.output, isChart), system.weights);
    this.options = new OptionTable(table, this.model, this.output, limits);
    this.search = isChart
      ? new ChartSearch(this.model, this.options, limits.popLimit)
      : new PhraseSearch(this.model, this.options, limits);
  }

  /** Up to `count` distinct translations, best first. There is always one. */
  translate(source: Source, count: number): { hypotheses: Hypothesis[]; effort: Effort } {
    const { model, options, search } = this;
    model.startSentence(source);
    options.collect(source.words, this.maxSpan);
    const effort = { options: options.count, hypotheses: 0 };
    const goal = search.search(source.words.length);
    effort.hypotheses = search.lattice.arcCount;
    const hypotheses = new KBest(search.lattice, options.options)
      .find(goal, count)
      .map((derivation) => {
        const unfolded = unfold(derivation);
        const words = unfolded.words.map((word) => this.output.word(word));
        return {
          words,
          score: derivation.score,
          values: model.valuesOf(unfolded),
          spans: unfolded.spans,
        };
      });
    return { hypotheses, effort };
  }
}
