import { z } from 'zod';
import { range } from '../segments/layout.js';

/** What the near matches say of a phrase pair. `matched-phrases.ts` defines them. */
export const PHRASE_VALUES = ['phrases', 'likely', 'seen', 'near', 'close'] as const;

/** Whether a weight is for a feature that scores hints. A stored model may have `learnt` weights, which none takes. */
export function isHintWeight(name: string): boolean {
  return /^(?:match|counted|learnt)\./.test(name);
}

const words = z.array(z.string()).min(1);
/** Each word as it is to be written, or null where the casing model decides. */
const forms = z.array(z.string().nullable());

const matchSchema = z.object({
  /** 100 less the word edit distance, as a percentage of the longer sentence. */
  percent: z.number(),
  source: z.string(),
  target: z.string(),
  /** Its line in the training corpus, or else the id of its correction. */
  line: z.int().optional(),
  correction: z.string().optional(),
});

const phraseSchema = z.object({
  span: range,
  words,
  forms,
  /** Source, target, source, target..., counted within the phrase. */
  links: z.array(z.int().min(0)),
  /** A rule table's four scores, for a pair that the table lacks. Of a counted pair, only the lexical weights are given. */
  scores: z.array(z.number()).length(4),
  /** Its `PHRASE_VALUES`, if a near match has it. */
  values: z.array(z.number()),
  /** Beside the table's counts: its own, less their discount, and that of its target words. */
  count: z.number().optional(),
  targetCount: z.number().optional(),
  /** What one count is worth in the first corpus beside the table's. */
  weight: z.number().optional(),
  /** A rule table's reordering scores, for a counted pair. */
  reordering: z.array(z.number()).optional(),
  /** A correction has it. */
  isCorrected: z.boolean().optional(),
  /** It is a glossary's, and need not keep the source's signs and numbers. */
  isGiven: z.boolean().optional(),
});

const termSchema = z.object({
  span: range,
  words,
  /** A glossary's term has them, and must appear word for word. A corrected one may be inflected. */
  forms: z.array(z.string()).optional(),
  /** Of a corrected one: the words that it was put in the place of. */
  replaces: z.array(z.string()).optional(),
  /** The search has found that the source word has the sense of those here. */
  isMeant: z.boolean().optional(),
});

/** What a memory and a glossary say of one sentence. Positions count its tokens. */
export const hintsSchema = z.object({
  /** The most similar sentence, if any is half the same. */
  match: matchSchema.optional(),
  /** A translation to take as it is. With `isLine`, those of a line's sentences make the line. */
  exact: z.object({ text: z.string(), isLine: z.boolean().optional() }).optional(),
  phrases: z.array(phraseSchema),
  /** For the spans that have counted phrases: the count of all their translations, and what the discounts took from that. */
  counted: z.array(z.object({ span: range, total: z.number(), freed: z.number() })),
  terms: z.array(termSchema),
  /** For source words: what it costs if each target word translates it, and what any other does. */
  preferences: z.array(
    z.object({
      at: z.int().min(0),
      costs: z.array(z.tuple([z.string(), z.number()])),
      otherwise: z.number(),
    }),
  ),
  /** Translations whose n-grams are rewarded. */
  texts: z.array(z.object({ words, weight: z.number() })),
  /** The share of each corpus in this sentence's language model, with that of the training corpus first. */
  shares: z.array(z.number()).optional(),
});

export type Hints = z.output<typeof hintsSchema>;
export type Match = z.output<typeof matchSchema>;
export type HintedPhrase = z.output<typeof phraseSchema>;
export type Term = z.output<typeof termSchema>;
