/** Every built-in record type, as the library exports it under `types`. A built-in stage imports only the ones that it uses. */
export { bytes, files } from '../graph/ports.js';
export { pairsType as pairs, type Pair } from './corpus/records/pairs.js';
export { warningsType as warnings, type Warning } from './corpus/records/warnings.js';
export { sentencesType as sentences, type Sentence } from './text/records/sentences.js';
export { droppedType as dropped, type Dropped } from './text/records/dropped.js';
export { lexiconType as lexicon, type Lexicon } from './text/records/lexicon.js';
export {
  transliterationType as transliteration,
  type Transliteration,
} from './text/records/transliteration.js';
export { casingType as casing, type CasingModel } from './text/records/casing.js';
export { translationsType as translations, type Translation } from './text/records/translations.js';
export { layerType as layer, type Layer } from './annotate/records/layer.js';
export { treebankType as treebank, type TreebankRecord } from './annotate/records/treebank.js';
export { taggerType as tagger, type Tagger } from './annotate/records/tagger.js';
export { parserType as parser, type Parser } from './annotate/records/parser.js';
export {
  constituentParserType as constituentParser,
  type ConstituentParser,
} from './annotate/records/constituent-parser.js';
export { alignedType as aligned, type Aligned } from './align/records/aligned.js';
export { alignerType as aligner, type Aligner } from './align/records/aligner.js';
export { ruleTableType as ruleTable, type RuleTable } from './rules/records/rule-table.js';
export { occurrencesType as occurrences, type Occurrences } from './rules/records/occurrences.js';
export { ruleCountsType as ruleCounts, type RuleCounts } from './rules/records/rule-counts.js';
export { contextsType as contexts, type Contexts } from './context/records/contexts.js';
export { instancesType as instances, type Instances } from './context/records/instances.js';
export {
  spanScoresType as spanScores,
  type SentenceScores,
} from './context/records/span-scores.js';
export { gainRatiosType as gainRatios, type GainRatio } from './context/records/gain-ratios.js';
export { distancesType as distances, type Distance } from './context/records/distances.js';
export { lmType as lm, type LanguageModel } from './lm/records/lm.js';
export { classLmType as classLm, type ClassModel } from './lm/records/class-lm.js';
export { supertagLmType as supertagLm, type SupertagModel } from './lm/records/supertag-lm.js';
export { networkType as network, type Network } from './lm/records/network.js';
export {
  memoryType as translationMemory,
  type TranslationMemory,
} from './memory/records/memory.js';
export { glossaryType as glossary, type GlossaryModel } from './memory/records/glossary.js';
export {
  confidenceType as confidence,
  estimatesType as estimates,
  type ConfidenceModel,
  type SentenceEstimate,
} from './confidence/records.js';
export { corporaType as corpora, type Corpora } from './memory/records/corpora.js';
export { hintsType as hints, type SentenceHints } from './memory/records/hints.js';
export { nbestType as nbest, type Hypothesis, type NBest } from './decode/records/nbest.js';
export { featureType as feature } from './decode/records/feature.js';
export { weightsType as weights, type Weights } from './decode/records/weights.js';
export { curveType as curve, type CurvePoint } from './decode/records/curve.js';
export { sdlmType as sdlm, type Sdlm } from './rerank/records/sdlm.js';
export { rescorerType as rescorer, type Rescorer } from './rerank/records/rescorer.js';
export { rankingType as ranking, type Ranking } from './combine/records/ranking.js';
export { agreementType as agreement, type AgreementModel } from './combine/records/agreement.js';
export { scoresType as scores, type Scores } from './score/records/scores.js';
export { segmentsType as segments, type Segment } from './score/records/segments.js';
export { differencesType as differences, type Difference } from './score/records/differences.js';
export { packedType as packed, type Packed } from './score/records/packed.js';
