import { z } from 'zod';
import { constraintsOf } from '../../core/decode/constraints.js';
import { SEARCHES, type System } from '../../core/decode/decoder.js';
import type { Source } from '../../core/decode/feature.js';
import { DEFAULT_TAGGINGS } from '../../core/decode/options.js';
import { packScores } from '../../core/decode/packed-scores.js';
import { joinById } from '../../graph/join.js';
import { model, optional, stream } from '../../graph/ports.js';
import type { SideInputs } from '../../graph/side-inputs.js';
import { LIMITS } from '../../limits.js';
import { spanScoresType } from '../context/records/span-scores.js';
import { lmType } from '../lm/records/lm.js';
import { corporaType } from '../memory/records/corpora.js';
import { hintsType } from '../memory/records/hints.js';
import { candidates, maxSpan } from '../rules/params.js';
import { ruleTableType } from '../rules/records/rule-table.js';
import { layoutOf } from '../text/layouts.js';
import type { Sentence } from '../text/records/sentences.js';
import { featureInputs, featureModelsOf, type SendableSystem } from './feature-models.js';
import { weightsType } from './records/weights.js';

/** How many sentences a thread takes at a time. */
export const BATCH = 25;

export const searchParams = {
  search: z
    .enum(SEARCHES)
    .optional()
    .describe('By default, chart for a hierarchical table and phrase for any other.'),
  maxSpan,
  grammaticality: z
    .string()
    .optional()
    .describe(
      "The table's layer of CCG categories, to score each phrase by itself. The stage `grammaticality` scores whole sentences.",
    ),
  popLimit: z
    .int()
    .min(1)
    .default(100)
    .describe('How many hypotheses each stack or chart cell takes.'),
  beam: z
    .number()
    .positive()
    .optional()
    .describe(
      'A stack or chart cell takes no hypothesis that scores this much below its best. It grows as tuning makes the weights grow. By default there is no such limit.',
    ),
  distortionLimit: z
    .int()
    .min(0)
    .max(LIMITS.distortion)
    .default(6)
    .describe('For phrase search: the longest jump in the source.'),
  reordering: z
    .boolean()
    .default(true)
    .describe("For phrase search: whether to use the table's lexicalised reordering model."),
  verbatim: z
    .boolean()
    .default(false)
    .describe(
      'Keeps numbers, placeholders and punctuation. It always does for a sentence whose marks were taken out.',
    ),
  candidates,
  tableLimit: z.int().min(1).default(20).describe('How many of the candidates enter the search.'),
  taggings: z
    .int()
    .min(1)
    .default(DEFAULT_TAGGINGS)
    .describe(
      'With a tagged table: how many taggings of the same words a translation or a hypothesis keeps.',
    ),
};

export const searchInputs = {
  table: model(ruleTableType),
  lm: model(lmType),
  ...featureInputs,
  context: optional(stream(spanScoresType)),
  hints: optional(stream(hintsType)),
  corpora: optional(model(corporaType)),
  weights: optional(model(weightsType)),
};

type Inputs = SideInputs<typeof searchInputs>;

/** Gives each sentence in turn its span scores, its hints, and what its marks ask of the search. */
export function sourceReader({ context, hints }: Inputs): (sentence: Sentence) => Source {
  const scoresOf = context && joinById(context, 'context');
  const hintsOf = hints && joinById(hints, 'hints');
  return (sentence) => {
    const { id, source } = sentence;
    const marks = layoutOf(sentence)?.marks;
    return {
      words: source,
      context: scoresOf && packScores(scoresOf(id)),
      constraints: marks && constraintsOf(marks, source.length),
      hints: hintsOf?.(id),
    };
  };
}

export function systemOf(
  limits: System['limits'],
  { table, lm, corpora, weights, ...inputs }: Inputs,
  first: Source,
): SendableSystem {
  return {
    table,
    lm,
    corpora: corpora?.lms.length ? corpora : undefined,
    features: featureModelsOf(inputs),
    weights,
    limits: { ...limits, verbatim: limits.verbatim || first.constraints !== undefined },
    contextFeatures: first.context?.features,
    hasHints: first.hints !== undefined,
  };
}
