/**
 * What a file says of a translation. A `draft` is a machine's, or a person's that was not confirmed or was
 * rejected, and so is never learnt. A `locked` segment is not to be translated.
 */
export type ReviewState = 'untranslated' | 'draft' | 'translated' | 'locked';

/** What a file declares of a text, beside its words. */
export interface Declared {
  /** Its key or `msgctxt`. Segments with one text and different contexts may have different translations. */
  context?: string;
  /** The name of the syntax of its variables and branches, such as `java` or `icu`. Without one, they are guessed. */
  syntax?: string;
}

/** A message, a paragraph or a line: the unit that is translated, corrected and matched. */
export interface Segment extends Declared {
  source: string;
  /** The translation that its file has for it, if any. */
  target?: string;
  state?: ReviewState;
}

/** Whose wording a translation is. With `source`, the segment is left as it was. */
export const ORIGINS = ['correction', 'memory', 'near-match', 'machine', 'source'] as const;

/** What is known of how good a translation is. */
export interface Verdict {
  origin: (typeof ORIGINS)[number];
  /** Of a near match: how like its source is. */
  percent?: number;
  /** From 0 to 1: how much of it a translator is expected to keep. */
  confidence: number;
  /** The words of the source that the model has never seen. */
  unknown: string[];
  /** Each word of the translation, with the chance that it stays. */
  words: { word: string; confidence: number }[];
}

export interface TranslatedSegment extends Declared, Verdict {
  source: string;
  translation: string;
  /** Why it is left untranslated, if it is. */
  problem?: string;
}

/** A segment that needs no translation. */
export function asItIs(segment: Segment): TranslatedSegment {
  const { source } = segment;
  return {
    source,
    ...declaredOf(segment),
    translation: source,
    origin: 'source',
    confidence: 1,
    unknown: [],
    words: [],
  };
}

/** A verdict as a translator reads it in a comment. */
export function describeVerdict({ origin, percent, confidence, unknown }: Verdict): string {
  const whose = origin === 'near-match' ? `near match ${percent}%` : origin;
  return `${whose}, confidence ${confidence.toFixed(2)}${unknown.length > 0 ? `, unknown: ${unknown.join(' ')}` : ''}`;
}

/** Those fields of a record alone, without any that has no value. */
export function declaredOf({ context, syntax }: Declared): Declared {
  return { ...(context && { context }), ...(syntax && { syntax }) };
}
