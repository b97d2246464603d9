import type { NgramModelData } from '../lm/ngram-model.js';
import { RuleTable, type RuleTableData } from '../rules/rule-table.js';
import type { Feature, Source } from './feature.js';
import { distortion } from './features/distortion.js';
import { languageModel } from './features/language-model.js';
import { lengthPenalties, unknownWordPenalty } from './features/penalties.js';
import { lexicalReordering } from './features/reordering.js';
import { sourceContext } from './features/source-context.js';
import { translationScores } from './features/translation.js';
import { kBest, type Derivation } from './k-best.js';
import { LogLinearModel, type Weights } from './log-linear.js';
import { OptionTable, type OptionLimits } from './options.js';
import { OutputWords } from './output-words.js';
import { PhraseSearch, type SearchLimits } from './phrase-search.js';

/** Everything that a decoder is made from. It is plain data, so it can be sent to a thread. */
export interface System {
  table: RuleTableData;
  lm: NgramModelData;
  /** The names of the span scores that come with each sentence. */
  contextFeatures?: string[];
  weights?: Weights;
  limits: OptionLimits & SearchLimits;
}

export interface Hypothesis {
  words: string[];
  score: number;
  /** In the order of the model's `names`. */
  values: number[];
  /** For each phrase, the source words that it covers and the target words that it gives. Ends are exclusive. */
  spans: [start: number, end: number, targetStart: number, targetEnd: number][];
}

function featuresOf({ table, lm, contextFeatures }: System, output: OutputWords): Feature[] {
  return [
    translationScores(table),
    languageModel(lm, output),
    lengthPenalties(),
    distortion(),
    ...(table.reordering ? [lexicalReordering(table.reordering)] : []),
    ...(contextFeatures ? [sourceContext(contextFeatures)] : []),
    unknownWordPenalty(),
  ];
}

export class Decoder {
  readonly model: LogLinearModel;
  private readonly output: OutputWords;
  private readonly options: OptionTable;
  private readonly search: PhraseSearch;

  constructor(system: System) {
    const table = new RuleTable(system.table);
    this.output = new OutputWords(table.targetWords);
    this.model = new LogLinearModel(featuresOf(system, this.output), system.weights);
    this.options = new OptionTable(table, this.model, this.output, system.limits);
    this.search = new PhraseSearch(this.model, this.options, system.limits);
  }

  /** Up to `count` distinct translations, best first. There is always one. */
  translate(source: Source, count: number): Hypothesis[] {
    this.model.startSentence(source);
    this.options.collect(source.words);
    const goal = this.search.search(source.words.length);
    return kBest(this.search.lattice, this.options.options, goal, count).map((derivation) =>
      this.describe(derivation),
    );
  }

  private describe({ score, options }: Derivation): Hypothesis {
    const hypothesis: Hypothesis = {
      words: [],
      score,
      values: this.model.valuesOf(options),
      spans: [],
    };
    const { words, spans } = hypothesis;
    for (const option of options) {
      spans.push([option.start, option.end, words.length, words.length + option.to - option.from]);
      for (let at = option.from; at < option.to; at++)
        words.push(this.output.word(option.words[at]));
    }
    return hypothesis;
  }
}
