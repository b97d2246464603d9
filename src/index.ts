export { agreement } from './stages/combine/agreement.js';
export { align } from './stages/align/align.js';
export { alignLoad } from './stages/align/align-load.js';
export { casing } from './stages/text/casing.js';
export { chooseSystems } from './stages/combine/choose-systems.js';
export { classLm } from './stages/lm/class-lm.js';
export { classify } from './stages/context/classify.js';
export { clean } from './stages/text/clean.js';
export { compare } from './stages/score/compare.js';
export { consensus } from './stages/combine/consensus.js';
export { decode } from './stages/decode/decode.js';
export { dependencyDistances } from './stages/context/dependency-distances.js';
export { detokenize } from './stages/text/detokenize.js';
export { evaluate } from './stages/annotate/evaluate.js';
export { effort } from './stages/decode/effort.js';
export { extract } from './stages/rules/extract.js';
export { featurize } from './stages/context/featurize.js';
export { fluency } from './stages/rerank/fluency.js';
export { glossary } from './stages/memory/glossary.js';
export { grammaticality } from './stages/rerank/grammaticality.js';
export { withhold } from './stages/corpus/withhold.js';
export { inspect } from './stages/corpus/inspect.js';
export { interval } from './stages/score/interval.js';
export { lexicon } from './stages/text/lexicon.js';
export { transliteration } from './stages/text/transliteration.js';
export { lm } from './stages/lm/lm.js';
export { lmLoad } from './stages/lm/lm-load.js';
export { memorize } from './stages/context/memorize.js';
export { oracle } from './stages/rerank/oracle.js';
export { nbestLoad } from './stages/rerank/nbest-load.js';
export { nbestText } from './stages/rerank/nbest-text.js';
export { pack } from './stages/score/pack.js';
export { parse } from './stages/annotate/parse.js';
export { parseConstituents } from './stages/annotate/parse-constituents.js';
export { read } from './stages/corpus/read.js';
export { recall } from './stages/memory/recall.js';
export { referencesLoad } from './stages/combine/references-load.js';
export { appendGeneral } from './stages/corpus/append-general.js';
export { confidence } from './stages/confidence/confidence.js';
export { fitConfidence } from './stages/confidence/fit-confidence.js';
export { takeIn } from './stages/memory/take-in.js';
export { origins } from './stages/annotate/origins.js';
export { remember } from './stages/memory/remember.js';
export { rerank } from './stages/rerank/rerank.js';
export { respell } from './stages/text/respell.js';
export { sample } from './stages/corpus/sample.js';
export { score } from './stages/score/score.js';
export { rescore } from './stages/rerank/rescore.js';
export { sdlm } from './stages/rerank/sdlm.js';
export { shapes } from './stages/annotate/shapes.js';
export { split } from './stages/corpus/split.js';
export { supertagLm } from './stages/lm/supertag-lm.js';
export { supertagLoad } from './stages/annotate/supertag-load.js';
export { systemsLoad } from './stages/combine/systems-load.js';
export { tag } from './stages/annotate/tag.js';
export { tableLoad } from './stages/rules/table-load.js';
export { tagRules } from './stages/rules/tag-rules.js';
export { tokenize } from './stages/text/tokenize.js';
export { trainAgreement } from './stages/combine/train-agreement.js';
export { trainConstituents } from './stages/annotate/train-constituents.js';
export { trainJoint } from './stages/lm/train-joint.js';
export { trainParser } from './stages/annotate/train-parser.js';
export { trainRescorer } from './stages/rerank/train-rescorer.js';
export { trainSdlm } from './stages/rerank/train-sdlm.js';
export { trainTagger } from './stages/annotate/train-tagger.js';
export { treebank } from './stages/annotate/treebank.js';
export { treebankText } from './stages/annotate/treebank-text.js';
export { tune } from './stages/decode/tune.js';
export { tuneRescoring } from './stages/rerank/tune-rescoring.js';
export { tuneNbest } from './stages/rerank/tune-nbest.js';
export { words } from './stages/annotate/words.js';

export { InputError } from './errors.js';
export type {
  Feature,
  FeatureContext,
  HistoryScorer,
  Option,
  OrderScorer,
  Source,
  Tally,
} from './core/decode/feature.js';
export { runPipeline, type RunEvent, type RunPipelineOptions } from './experiment/run-pipeline.js';
export { outputsOf } from './graph/extra-outputs.js';
export { joinById } from './graph/join.js';
export {
  list,
  model,
  modelType,
  optional,
  recordType,
  stream,
  type RecordOf,
  type RecordType,
} from './graph/ports.js';
export type { Runtime } from './graph/runtime.js';
export { defineStage, type Stage, type StageDefinition } from './graph/stage.js';
export type { RunRecord } from './experiment/report/run-record.js';
export { defineFeature, type FeatureDefinition } from './stages/decode/define-feature.js';
export * as types from './stages/types.js';
export { joinTokens } from './core/text/spacing.js';

export type { DocumentOptions } from './translator/documents.js';
export type { ExplainedStep, Explanation } from './translator/explained.js';
export type { Correction } from './formats/corrections.js';
export type { GlossaryEntry } from './core/memory/glossary.js';
export type { Segment, TranslatedSegment } from './core/segments/segment.js';
export type { CorrectedTerm } from './core/memory/pair-store.js';
export { update, type UpdateOptions, type UpdateSummary } from './translator/update/update.js';
export type { Match } from './core/memory/hints.js';
export type { OpenOptions, TranslateOptions } from './translator/options.js';
export { Translator, type TranslatedLine } from './translator/translator.js';
