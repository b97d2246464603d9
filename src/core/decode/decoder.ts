import type { Links } from '../align/links.js';
import { atOnce, type Sliced } from '../collections/slices.js';
import { InputError } from '../../errors.js';
import type { NgramModelData } from '../lm/ngram-model.js';
import type { CorpusModels } from '../memory/mixture.js';
import type { Occurrence } from '../rules/gaps.js';
import { RuleTable, type RuleTableData } from '../rules/rule-table.js';
import { ChartSearch } from './chart-search.js';
import { unfold, type Span, type Unfolded } from './derivation.js';
import {
  COPY,
  GLUE,
  type Feature,
  type FeatureContext,
  type FeatureMaker,
  type Source,
} from './feature.js';
import { featureContext } from './feature-context.js';
import { distortion } from './features/distortion.js';
import { grammaticality } from './features/grammaticality.js';
import { hintFeatures } from './features/hints.js';
import { languageModel } from './features/language-model.js';
import { mixedLanguageModel, mixtureGain } from './features/mixed-language-model.js';
import { mixedTranslationScores } from './features/mixed-translation.js';
import { gluePenalty, lengthPenalties, unknownWordPenalty } from './features/penalties.js';
import { lexicalReordering } from './features/reordering.js';
import { sidedReordering } from './features/sided-reordering.js';
import { sourceContext } from './features/source-context.js';
import { taggedTranslationScores } from './features/supertags.js';
import { inTheirSenses, withSenses } from './features/terms.js';
import { translationScores } from './features/translation.js';
import { keepVerbatim } from './features/verbatim.js';
import { KBest } from './k-best.js';
import { LogLinearModel, type Weights } from './log-linear.js';
import { OptionTable, type OptionLimits } from './options.js';
import { OutputWords } from './output-words.js';
import { PhraseSearch, type SearchLimits } from './phrase-search.js';
import { wordLinks } from './word-links.js';

export const SEARCHES = ['phrase', 'chart'] as const;

export interface SearchSettings extends OptionLimits, SearchLimits {
  /** By default, chart search for a hierarchical table. */
  search?: (typeof SEARCHES)[number];
  /** The most words that a rule with gaps may cover. By default, as in extraction. */
  maxSpan?: number;
  /** The layer of CCG categories that the grammaticality factor looks at. */
  grammaticality?: string;
  /** With false, the table's lexicalised reordering model is left out. */
  reordering?: boolean;
  verbatim?: boolean;
  /** How far below the best a translation may score and still be given. It grows with the weights, as `beam` does. */
  margin?: number;
  /** Gives each hypothesis its `rules` and `links`. */
  detail?: boolean;
}

/** Everything that a decoder is made from. */
export interface System {
  table: RuleTableData;
  lm: NgramModelData;
  /** The corpora whose counts are added to those of the table and the language model. */
  corpora?: CorpusModels;
  /** Trained models, each with the code that scores with it. */
  features?: { model: object; make: FeatureMaker<object> }[];
  /** The names of the span scores that come with each sentence. */
  contextFeatures?: string[];
  /** Whether hints come with each sentence. */
  hasHints?: boolean;
  weights?: Weights;
  limits: SearchSettings;
}

export interface Hypothesis {
  words: string[];
  score: number;
  /** In the order of the model's `names`. */
  values: number[];
  spans: Span[];
  tags?: Record<string, string[]>;
  /** The rule and the site of each span. A word that was copied has the rule -1, and so has a hinted phrase that the table lacks. */
  rules?: Occurrence[];
  links?: Links;
}

/** How much there was to search in one sentence. */
export interface Effort {
  /** The rules at sites that entered the search. */
  options: number;
  /** The hypotheses that it took into its stacks or cells. */
  hypotheses: number;
}

export interface Decoded {
  hypotheses: Hypothesis[];
  effort: Effort;
}

function featuresOf(
  { table, lm, corpora, features = [], contextFeatures, hasHints, limits }: System,
  context: FeatureContext,
  isChart: boolean,
): Feature[] {
  const { output } = context;
  const spell = (word: number): string => output.word(word);
  const reordering = isChart || limits.reordering === false ? undefined : table.reordering;
  const isUsual = !reordering?.isSided && !reordering?.isHierarchical;
  const trained = features.map(({ model, make }) => make(model, context));
  const ordered = isChart && trained.find(({ order }) => order);
  if (ordered) {
    throw new InputError({
      cause: `the feature \`${Object.keys(ordered.weights)[0]}\` follows the translation from left to right, which chart search does not`,
      cure: 'Use phrase search, or leave its model out of `features`.',
    });
  }
  return [
    corpora ? mixedTranslationScores(context, lm, corpora) : translationScores(table),
    corpora ? mixedLanguageModel(lm, corpora, spell) : languageModel(lm, spell),
    ...(table.tags ? [taggedTranslationScores(table.tags)] : []),
    ...trained,
    ...(corpora && trained.length > 0 ? [mixtureGain(lm, corpora, spell)] : []),
    ...(limits.grammaticality ? [grammaticality(limits.grammaticality, output)] : []),
    lengthPenalties(),
    ...(isChart ? [gluePenalty()] : [distortion()]),
    ...(reordering ? [(isUsual ? lexicalReordering : sidedReordering)(reordering)] : []),
    ...(contextFeatures ? [sourceContext(contextFeatures)] : []),
    ...(hasHints ? hintFeatures(context, isChart) : []),
    ...(limits.verbatim ? [keepVerbatim(table, output)] : []),
    unknownWordPenalty(),
  ];
}

export class Decoder {
  readonly model: LogLinearModel;
  readonly output: OutputWords;
  private readonly context: FeatureContext;
  private readonly options: OptionTable;
  private readonly search: PhraseSearch | ChartSearch;
  private readonly kBest: KBest;
  private readonly maxSpan: number;
  private words: Source['words'] = [];
  private effort: Effort = { options: 0, hypotheses: 0 };

  constructor(private readonly system: System) {
    const { limits } = system;
    const table = new RuleTable(system.table);
    const isChart = limits.search ? limits.search === 'chart' : table.maxSpan > 0;
    this.maxSpan = isChart ? (limits.maxSpan ?? table.maxSpan) : 0;
    this.output = new OutputWords(table);
    const context = (this.context = featureContext(system.table, this.output, () => this.words));
    this.model = new LogLinearModel(featuresOf(system, context, isChart), system.weights);
    this.options = new OptionTable(table, this.model, this.output, limits);
    this.search = isChart
      ? new ChartSearch(this.model, this.options, limits)
      : new PhraseSearch(this.model, this.options, limits);
    this.kBest = new KBest(this.search.lattice, this.options.options, this.output);
  }

  /** Up to `count` distinct translations, best first, as symbols of `output`. There is always one. */
  derive(source: Source, count: number): Unfolded[] {
    return atOnce(this.deriving(source, count));
  }

  /** The same, spelled out. */
  translate(source: Source, count: number): Decoded {
    return atOnce(this.translating(source, count));
  }

  /** A first search tells in which sense the sentence has each corrected term. */
  private *deriving(source: Source, count: number): Sliced<Unfolded[]> {
    const { hints } = source;
    if (!hints?.terms.some(({ replaces }) => replaces)) return yield* this.searching(source, count);
    const [{ options }] = yield* this.searching({ ...source, hints: inTheirSenses(hints) }, 1);
    const terms = withSenses(this.context, hints.terms, options);
    return yield* this.searching({ ...source, hints: inTheirSenses({ ...hints, terms }) }, count);
  }

  private *searching(source: Source, count: number): Sliced<Unfolded[]> {
    const { model, options, search } = this;
    this.words = source.words;
    model.startSentence(source);
    yield* options.collect(source, this.maxSpan);
    this.effort = { options: options.count, hypotheses: 0 };
    const goal = yield* search.search(source.words.length, source.constraints);
    this.effort.hypotheses = search.lattice.arcCount;
    const found = this.kBest.find(goal, count);
    const floor = found[0].score - (this.system.limits.margin ?? Infinity) * model.growth;
    return found.filter(({ score }) => score >= floor).map(unfold);
  }

  /** `translate` in slices. The decoder must take no other sentence until the last of them. */
  *translating(source: Source, count: number): Sliced<Decoded> {
    const { model, output } = this;
    const hypotheses = (yield* this.deriving(source, count)).map((unfolded) => {
      const layers = output.layers.map(
        (layer) => [layer, unfolded.words.map(output.tagger(layer))] as const,
      );
      return {
        words: unfolded.words.map((word) => output.word(word)),
        score: unfolded.score,
        values: Array.from(model.valuesOf(unfolded)),
        spans: unfolded.spans,
        ...(layers.length > 0 && { tags: Object.fromEntries(layers) }),
        ...(this.system.limits.detail && {
          rules: unfolded.options.flatMap(({ rule, site }): Occurrence[] =>
            rule === GLUE ? [] : [[Math.max(rule, COPY), ...site]],
          ),
        }),
        ...((this.system.limits.detail || source.constraints) && {
          links: wordLinks(unfolded, this.system.table),
        }),
      };
    });
    return { hypotheses, effort: this.effort };
  }
}
