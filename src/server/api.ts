/** What the routes take and give. Requests are checked against these, and the OpenAPI description is made of them. */
import { z } from 'zod';
import { ORIGINS } from '../core/segments/segment.js';

const MOST_ALTERNATIVES = 20;

const code = z.string().min(1).max(40);
const keyed = { api_key: z.string().nullish().describe('If the server was started with one.') };
const pair = {
  source: code.describe('A language code, or auto.'),
  target: code.describe('A language code.'),
  ...keyed,
};
const oneOrList = <T extends z.ZodType>(item: T): z.ZodUnion<[T, z.ZodArray<T>]> =>
  z.union([item, z.array(item)], {
    error: ({ input }) =>
      input === undefined ? 'it is missing' : 'expected a text, or a list of texts',
  });

const detection = z.object({
  confidence: z.number().describe('From 0 to 100.'),
  language: z.string(),
});
const language = z.object({ code: z.string(), name: z.string(), targets: z.array(z.string()) });
const pairOfLanguages = z.object({
  source: language.omit({ targets: true }),
  target: language.omit({ targets: true }),
});

const share = z.number().describe('From 0 to 1.');
const segment = z.object({
  source: z.string(),
  translation: z.string(),
  origin: z.enum(ORIGINS),
  percent: z.number().optional().describe('Of a near match.'),
  confidence: share,
  unknown: z.array(z.string()).describe('The source words that the model has never seen.'),
  words: z.array(z.object({ word: z.string(), confidence: share })),
  problem: z.string().optional().describe('Why it is left untranslated.'),
});

export type Detection = z.output<typeof detection>;
export type Language = z.output<typeof language>;

export const REQUESTS = {
  translate: z.object({
    q: oneOrList(z.string()).describe('The text, or a list of texts.'),
    ...pair,
    format: z.enum(['text', 'html', '']).nullish().describe('By default, text.'),
    alternatives: z
      .union([z.int().min(0), z.string().regex(/^\d*$/)], { error: 'expected a count' })
      .nullish()
      .describe(`How many other translations to give, of which at most ${MOST_ALTERNATIVES} are.`)
      .transform((count) => Math.min(MOST_ALTERNATIVES, Number(count ?? 0))),
    segments: z
      .union([z.boolean(), z.stringbool()])
      .nullish()
      .describe('Whether to give each segment of the text with its origin and its confidence.'),
  }),
  detect: z.object({ q: z.string(), ...keyed }),
  suggest: z.object({
    q: z.string().describe('The source.'),
    s: z.string().describe('Its better translation.'),
    ...pair,
  }),
  explain: z.object({ q: z.string(), ...pair }),
  /** The fields beside the file. */
  file: z.object(pair),
};

export const ANSWERS = {
  translate: z.object({
    translatedText: oneOrList(z.string()).describe('In the shape of q.'),
    detectedLanguage: oneOrList(detection).optional(),
    alternatives: oneOrList(z.array(z.string())).optional(),
    segments: oneOrList(z.array(segment)).optional(),
  }),
  detect: z.array(detection),
  languages: z.array(language),
  suggest: z.object({
    success: z.boolean(),
    id: z.string().describe('Of the correction.'),
    terms: z
      .array(z.object({ source: z.string(), target: z.string(), replaces: z.string() }))
      .describe(
        'Those that it changed, which now hold in other sentences too. One with an empty target is no longer forced.',
      ),
  }),
  explain: z.object({
    translatedText: z.string(),
    sentences: z.array(z.looseObject({})).describe('As `ctxsmt explain --json` prints them.'),
  }),
  file: z.object({ translatedFileUrl: z.string() }),
  settings: z.object({
    apiKeys: z.boolean(),
    keyRequired: z.boolean(),
    suggestions: z.boolean(),
    filesTranslation: z.boolean(),
    supportedFilesFormat: z.array(z.string()),
    charLimit: z.int(),
    batchLimit: z.int(),
    frontendTimeout: z.int(),
    pairs: z.array(pairOfLanguages).describe('One for each model.'),
    language: pairOfLanguages,
  }),
  health: z.object({ status: z.literal('ok') }),
  error: z.object({ error: z.string() }),
};

export type Request<Name extends keyof typeof REQUESTS> = z.output<(typeof REQUESTS)[Name]>;
export type Answer<Name extends keyof typeof ANSWERS> = z.output<(typeof ANSWERS)[Name]>;

/** A route's `schema`. */
export function described(summary: string, answer: z.ZodType, body?: z.ZodType): object {
  const consumes = ['application/json', 'application/x-www-form-urlencoded', 'multipart/form-data'];
  return {
    summary,
    ...(body && { body, consumes }),
    response: { 200: answer, default: ANSWERS.error },
  };
}
