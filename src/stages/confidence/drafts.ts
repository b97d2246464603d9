import { oncePer } from '../../core/collections/once.js';
import type { Signed } from '../../core/confidence/estimator.js';
import { Signs } from '../../core/confidence/signs.js';
import { NgramModel, type NgramModelData } from '../../core/lm/ngram-model.js';
import type { CorpusModels } from '../../core/memory/mixture.js';
import type { RuleTableData } from '../../core/rules/rule-table.js';
import { joinById } from '../../graph/join.js';
import { model, optional, stream } from '../../graph/ports.js';
import type { NBest } from '../decode/records/nbest.js';
import { lmType } from '../lm/records/lm.js';
import { corporaType } from '../memory/records/corpora.js';
import { hintsType, type SentenceHints } from '../memory/records/hints.js';
import { ruleTableType } from '../rules/records/rule-table.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';

/** What the decoder was given. */
export const draftInputs = {
  sentences: stream(sentencesType),
  table: optional(model(ruleTableType)),
  lm: optional(model(lmType)),
  hints: optional(stream(hintsType)),
  corpora: optional(model(corporaType)),
};

interface Inputs {
  sentences: Iterable<Sentence>;
  table?: RuleTableData;
  lm?: NgramModelData;
  hints?: Iterable<SentenceHints>;
  corpora?: CorpusModels;
}

const NONE = {};
/** A model folder runs a stage anew for each batch of text. */
const kept = oncePer<object, { signs?: Signs }>(() => ({}));

/** The function that gives all that is known of each list in turn. */
export function drafter({
  sentences,
  table,
  lm,
  hints,
  corpora,
}: Inputs): (list: NBest) => Signed & { sentence: Sentence; unknown: string[] } {
  const signs = (kept(table ?? lm ?? NONE).signs ??= new Signs(table, lm));
  const others = corpora?.lms.map((own) => new NgramModel(own)) ?? [];
  const [sentenceOf, hintsOf] = [
    joinById(sentences, 'sentences'),
    hints && joinById(hints, 'hints'),
  ];
  return ({ id, hypotheses }) => {
    const sentence = sentenceOf(id);
    const { source, cased, layout } = sentence;
    const { tokens = source, written = cased?.source ?? source } = layout ?? {};
    const draft = { source, tokens, written, translation: hypotheses[0], hints: hintsOf?.(id) };
    return { ...draft, sentence, signs: signs.of(draft, others), unknown: signs.unknownIn(draft) };
  };
}
