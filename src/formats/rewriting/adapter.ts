import type { Segment, TranslatedSegment } from '../../core/segments/segment.js';
import { fitOf } from '../../core/text/language-codes.js';

/** What an adapter is told, and where it reports. */
export interface Job {
  /** Gives a segment's translation, or nothing if it is left untranslated. `offset` is where in the file it stands. */
  translate(segment: Segment, offset: number): string | undefined;
  /** All that is known of a segment's translation, for the formats that have a place to say it. */
  answerTo?(segment: Segment): TranslatedSegment | undefined;
  /** Is given each paragraph of a page as it is written, once its segments are translated, and may wrap it. */
  mark?(paragraph: string): string;
  /** The model's language codes, or `und`. */
  languages: { source: string; target: string };
  warn(message: string): void;
}

/** The least sure of the answers to an entry's segments. */
export function weakestOf(job: Job, segments: readonly Segment[]): TranslatedSegment | undefined {
  return segments
    .flatMap((own) => job.answerTo?.(own) ?? [])
    .filter(({ origin }) => origin !== 'source')
    .sort((a, b) => a.confidence - b.confidence)
    .at(0);
}

export function marked(job: Job, paragraph: string): string {
  return job.mark?.(paragraph) ?? paragraph;
}

/** A file's text, and the way back to its bytes. */
export interface Opened {
  text: string;
  write(text: string): Buffer;
}

/** One file format. */
export interface Adapter<Parsed = unknown> {
  /** For a format that is slow to parse: what both calls of `rewrite` are given, as data that can go to another thread. */
  parse?(text: string): Parsed;
  /**
   * The file with each segment replaced by its translation, and all else as it was. It is called
   * twice: first to learn the segments, which then translate to themselves.
   */
  rewrite(text: string, job: Job, parsed?: Parsed): string;
  /** For a format that is no text itself. */
  open?(bytes: Buffer): Opened;
  /** It tells `mark` of its paragraphs. This matches what closes one, at the start of the text that follows it. */
  paragraphEnd?: RegExp;
  /** Whether its segments may be labels with accelerators. */
  hasAccelerators?: boolean;
  /** Whether its segments have codes for its markup, which the translation must keep. */
  hasCodes?: boolean;
  /** How it spells a character that the file's encoding lacks. */
  reference?(character: string): string;
  /** Makes a file that names its encoding say UTF-8. */
  declareUtf8?(text: string): string;
}

/** Replaces the characters from `start` up to `end`. */
export type Edit = [start: number, end: number, text: string];

/** Applies edits that do not overlap. */
export function edited(text: string, edits: readonly Edit[]): string {
  const parts: string[] = [];
  let done = 0;
  for (const [start, end, replacement] of edits.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])) {
    parts.push(text.slice(done, start), replacement);
    done = end;
  }
  return parts.join('') + text.slice(done);
}

/** The line and column of a character, counted from 1. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  let [line, start] = [1, 0];
  for (let end; (end = text.indexOf('\n', start)) >= 0 && end < offset; line++) start = end + 1;
  return { line, column: offset - start + 1 };
}

export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

export function characterReference(character: string): string {
  return `&#${character.codePointAt(0)};`;
}

/** Warns if a file says that it is in another language than the model gives or takes. */
export function checkLanguage(job: Job, side: 'source' | 'target', declared = ''): void {
  const ours = job.languages[side];
  if (declared !== '' && ours !== 'und' && ['stand-in', 'none'].includes(fitOf(declared, ours)))
    job.warn(
      `this file's ${side} language is ${declared}, and the model's is ${job.languages[side]}`,
    );
}
