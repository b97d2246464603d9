/** Takes documents apart and puts them together, with no model. It is also the module of the threads that read large ones. */
import { asItIs, type Segment, type TranslatedSegment } from '../core/segments/segment.js';
import { InputError } from '../errors.js';
import { grouped } from '../limits.js';
import { translateDocument } from '../translator/documents.js';
import type { TranslateOptions } from '../translator/options.js';
import { outcomeOf, type Outcome } from './outcome.js';

export interface Document {
  content: string | Uint8Array;
  file?: string;
  format?: string;
}

/** Some segments of a document, and how its format wants them translated. */
export interface Batch extends Pick<TranslateOptions, 'verbatim' | 'accelerators'> {
  segments: readonly Segment[];
}

export interface Reading {
  document: Document;
  languages: { source: string; target: string };
  knowsContexts: boolean;
  mostCharacters: number;
  /** Of each batch that an earlier reading found. */
  translations?: TranslatedSegment[][];
}

/** Without `translations` it gives the document's batches, and with them the translated document. */
export async function read({
  document: { content, ...options },
  languages,
  knowsContexts,
  mostCharacters,
  translations,
}: Reading): Promise<Batch[] | Document['content']> {
  const batches: Batch[] = [];
  let characters = 0;
  function translateSegments(
    segments: readonly Segment[],
    { verbatim, accelerators }: TranslateOptions,
  ): Promise<TranslatedSegment[]> {
    for (const { source } of segments) characters += source.length;
    if (characters > mostCharacters)
      throw new InputError({
        cause: `this file has too much text: the limit is ${grouped(mostCharacters)} characters`,
        cure: 'Split it into smaller files.',
      });
    batches.push({ segments, verbatim, accelerators });
    return Promise.resolve(translations?.[batches.length - 1] ?? segments.map(asItIs));
  }
  const translated = await translateDocument(
    { languages, knowsContexts, translateSegments },
    content,
    {
      ...options,
      // With nobody to tell of it, a guess at the encoding would be an error.
      warn: () => undefined,
    },
  );
  return translations ? translated : batches;
}

export default function perform(reading: Reading): Promise<Outcome> {
  return outcomeOf(() => read(reading));
}
