/* The two passes over a file. Each may take long and cannot pause, so each is a task that another thread can do. */
import type { Segment, TranslatedSegment } from '../core/segments/segment.js';
import { InputError } from '../errors.js';
import type { Adapter, Job } from './rewriting/adapter.js';
import { adapterOf } from './registry.js';

export interface Document {
  format: string;
  text: string;
  languages: Job['languages'];
  /** Without this, segments that differ only in their context are translated once. */
  knowsContexts: boolean;
}

export interface Segments {
  /** Each distinct segment by its key, with where it first stands. */
  found: Map<string, [segment: Segment, offset: number]>;
  /** The key of each segment in the order of the file, however often it stands there. */
  order: string[];
  /** What the second pass needs of the first. */
  parsed: unknown;
}

async function withAdapter<T>(format: string, pass: (adapter: Adapter) => T): Promise<T> {
  const adapter = await adapterOf(format);
  try {
    return pass(adapter);
  } catch (error) {
    if (!(error instanceof RangeError && error.message.includes('call stack'))) throw error;
    throw new InputError({
      cause: 'this file is nested too deeply to be read',
      cure: 'Check that each bracket or tag is closed.',
    });
  }
}

export function keyOf(
  { source, context, syntax }: Segment,
  { knowsContexts }: Pick<Document, 'knowsContexts'>,
): string {
  const declared = [knowsContexts ? context : undefined, syntax];
  return declared.some(Boolean) ? [...declared, source].join('\0') : source;
}

export function findSegments(document: Document): Promise<Segments> {
  const { format, text, languages } = document;
  const found: Segments['found'] = new Map();
  const places: [offset: number, key: string][] = [];
  const translate = (segment: Segment, offset: number): string => {
    const key = keyOf(segment, document);
    if (!found.has(key)) found.set(key, [segment, offset]);
    places.push([offset, key]);
    return segment.source;
  };
  return withAdapter(format, (adapter) => {
    const parsed = adapter.parse?.(text);
    adapter.rewrite(text, { languages, translate, warn: () => undefined }, parsed);
    return { found, parsed, order: places.sort((a, b) => a[0] - b[0]).map(([, key]) => key) };
  });
}

/** A job that answers from what has been translated. */
export function answering(
  answers: ReadonlyMap<string, TranslatedSegment>,
  settings: Pick<Document, 'knowsContexts'>,
): Required<Pick<Job, 'translate' | 'answerTo'>> {
  const answerTo = (segment: Segment): TranslatedSegment | undefined =>
    answers.get(keyOf(segment, settings));
  return {
    answerTo,
    translate(segment) {
      const answer = answerTo(segment);
      return answer?.problem ? undefined : answer?.translation;
    },
  };
}

export function replaceSegments(
  document: Document,
  answers: ReadonlyMap<string, TranslatedSegment>,
  parsed: unknown,
): Promise<{ text: string; warnings: Set<string> }> {
  const { format, text, languages } = document;
  const warnings = new Set<string>();
  const job: Job = {
    languages,
    ...answering(answers, document),
    warn: (message) => warnings.add(message),
  };
  return withAdapter(format, (adapter) => ({ text: adapter.rewrite(text, job, parsed), warnings }));
}

export const PASSES_MODULE = import.meta.url;
