import { z } from 'zod';
import { MAX_DISTORTION } from '../../decode/coverage.js';
import type { System } from '../../decode/decoder.js';
import type { Source } from '../../decode/feature.js';
import { joinById } from '../../graph/join.js';
import { model, optional, stream } from '../../graph/ports.js';
import type { SideInputs } from '../../graph/stage.js';
import * as types from './records.js';

/** How many sentences a thread takes at a time. */
export const BATCH = 50;

export const candidates = z
  .int()
  .min(1)
  .default(60)
  .describe("How many of a phrase's likeliest translations are scored.");

export const searchParams = {
  popLimit: z.int().min(1).default(100).describe('How many hypotheses each stack takes.'),
  distortionLimit: z
    .int()
    .min(0)
    .max(MAX_DISTORTION)
    .default(6)
    .describe('The longest jump in the source.'),
  candidates,
  tableLimit: z.int().min(1).default(20).describe('How many of the candidates enter the search.'),
};

export const searchInputs = {
  table: model(types.ruleTable),
  lm: model(types.lm),
  context: optional(stream(types.spanScores)),
  weights: optional(model(types.weights)),
};

type Inputs = SideInputs<typeof searchInputs>;

/** Gives each sentence in turn its span scores. */
export function sourceReader({ context }: Inputs): (sentence: types.Sentence) => Source {
  const scoresOf = context && joinById(context, 'context');
  return ({ id, source }) => ({ words: source, context: scoresOf?.(id) });
}

export function systemOf(
  limits: System['limits'],
  { table, lm, weights }: Inputs,
  first: Source,
): System {
  return { table, lm, weights, limits, contextFeatures: first.context?.features };
}
