import { z } from 'zod';
import { constraintsOf } from '../../decode/constraints.js';
import { MAX_DISTORTION } from '../../decode/coverage.js';
import { SEARCHES, type System } from '../../decode/decoder.js';
import type { Source } from '../../decode/feature.js';
import { packScores } from '../../decode/packed-scores.js';
import { joinById } from '../../graph/join.js';
import { list, model, optional, stream } from '../../graph/ports.js';
import type { SideInputs } from '../../graph/stage.js';
import { layoutOf } from './layouts.js';
import * as types from './records.js';

/** How many sentences a thread takes at a time. */
export const BATCH = 50;

export const candidates = z
  .int()
  .min(1)
  .default(60)
  .describe("How many of a phrase's likeliest translations are scored.");

export const maxSpan = z
  .int()
  .min(1)
  .max(50)
  .optional()
  .describe('The most words that a rule with gaps may cover. By default, as in `extract`.');

export const searchParams = {
  search: z
    .enum(SEARCHES)
    .optional()
    .describe('By default, chart for a hierarchical table and phrase for any other.'),
  maxSpan,
  grammaticality: z
    .string()
    .optional()
    .describe("The table's layer of CCG categories, to score each phrase's grammaticality."),
  popLimit: z
    .int()
    .min(1)
    .default(100)
    .describe('How many hypotheses each stack or chart cell takes.'),
  distortionLimit: z
    .int()
    .min(0)
    .max(MAX_DISTORTION)
    .default(6)
    .describe('For phrase search: the longest jump in the source.'),
  verbatim: z
    .boolean()
    .default(false)
    .describe(
      'Keeps numbers, placeholders and punctuation. It always does for a sentence whose marks were taken out.',
    ),
  candidates,
  tableLimit: z.int().min(1).default(20).describe('How many of the candidates enter the search.'),
};

export const searchInputs = {
  table: model(types.ruleTable),
  lm: model(types.lm),
  supertagModels: optional(list(model(types.supertagLm))),
  classModels: optional(list(model(types.classLm))),
  networks: optional(list(model(types.network))),
  context: optional(stream(types.spanScores)),
  weights: optional(model(types.weights)),
};

type Inputs = SideInputs<typeof searchInputs>;

/** Gives each sentence in turn its span scores, and what its marks ask of the search. */
export function sourceReader({ context }: Inputs): (sentence: types.Sentence) => Source {
  const scoresOf = context && joinById(context, 'context');
  return (sentence) => {
    const { id, source } = sentence;
    const marks = layoutOf(sentence)?.marks;
    return {
      words: source,
      context: scoresOf && packScores(scoresOf(id)),
      constraints: marks && constraintsOf(marks, source.length),
    };
  };
}

export function systemOf(
  limits: System['limits'],
  { table, lm, supertagModels, classModels, networks, weights }: Inputs,
  first: Source,
): System {
  return {
    table,
    lm,
    supertagModels,
    classModels,
    networks,
    weights,
    limits: { ...limits, verbatim: limits.verbatim || first.constraints !== undefined },
    contextFeatures: first.context?.features,
  };
}
