export { agreement } from './stages/agreement.js';
export { align } from './stages/align.js';
export { alignLoad } from './stages/align-load.js';
export { casing } from './stages/casing.js';
export { chooseSystems } from './stages/choose-systems.js';
export { classLm } from './stages/class-lm.js';
export { classify } from './stages/classify.js';
export { clean } from './stages/clean.js';
export { compare } from './stages/compare.js';
export { consensus } from './stages/consensus.js';
export { decode } from './stages/decode.js';
export { dependencyDistances } from './stages/dependency-distances.js';
export { detokenize } from './stages/detokenize.js';
export { evaluate } from './stages/evaluate.js';
export { effort } from './stages/effort.js';
export { extract } from './stages/extract.js';
export { featurize } from './stages/featurize.js';
export { fluency } from './stages/fluency.js';
export { grammaticality } from './stages/grammaticality.js';
export { inspect } from './stages/inspect.js';
export { interval } from './stages/interval.js';
export { lexicon } from './stages/lexicon.js';
export { lm } from './stages/lm.js';
export { lmLoad } from './stages/lm-load.js';
export { memorize } from './stages/memorize.js';
export { oracle } from './stages/oracle.js';
export { nbestLoad } from './stages/nbest-load.js';
export { pack } from './stages/pack.js';
export { parse } from './stages/parse.js';
export { parseConstituents } from './stages/parse-constituents.js';
export { read } from './stages/read.js';
export { referencesLoad } from './stages/references-load.js';
export { rerank } from './stages/rerank.js';
export { respell } from './stages/respell.js';
export { sample } from './stages/sample.js';
export { score } from './stages/score.js';
export { sdlm } from './stages/sdlm.js';
export { shapes } from './stages/shapes.js';
export { split } from './stages/split.js';
export { supertagLm } from './stages/supertag-lm.js';
export { supertagLoad } from './stages/supertag-load.js';
export { systemsLoad } from './stages/systems-load.js';
export { tag } from './stages/tag.js';
export { tableLoad } from './stages/table-load.js';
export { tagRules } from './stages/tag-rules.js';
export { tokenize } from './stages/tokenize.js';
export { trainAgreement } from './stages/train-agreement.js';
export { trainConstituents } from './stages/train-constituents.js';
export { trainJoint } from './stages/train-joint.js';
export { trainParser } from './stages/train-parser.js';
export { trainSdlm } from './stages/train-sdlm.js';
export { trainTagger } from './stages/train-tagger.js';
export { treebank } from './stages/treebank.js';
export { treebankText } from './stages/treebank-text.js';
export { tune } from './stages/tune.js';
export { tuneNbest } from './stages/tune-nbest.js';
export { words } from './stages/words.js';

export { InputError } from './errors.js';
export { joinById } from './graph/join.js';
export {
  list,
  model,
  modelType,
  optional,
  recordType,
  stream,
  type RecordType,
} from './graph/ports.js';
export type { Runtime } from './graph/runtime.js';
export { defineStage, type Stage, type StageDefinition } from './graph/stage.js';
export * as types from './stages/parts/records.js';
export { joinTokens } from './text/spacing.js';
export { tokenizeLine } from './text/tokenizer.js';

export type { DocumentOptions } from './model/documents.js';
export type { ExplainedStep, Explanation } from './model/explanation.js';
export { Translator, type TranslatedLine, type TranslateOptions } from './model/translator.js';
