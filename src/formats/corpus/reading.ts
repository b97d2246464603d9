import type { TextOrigin } from '../../files/decoder.js';
import type { Declared } from '../../core/segments/segment.js';
import type { Correction } from '../corrections.js';
import { InputError } from '../../errors.js';
import type { TextPair } from '../../core/text/hold-out.js';

/** Its id is its line in a format made of lines, and its rank in any other. */
export interface NumberedPair extends TextPair, Declared {
  id: number;
  /** Of several files, the one that it came from. Its id then counts on from the file before. */
  corpus?: string;
  /** Source and target with their line breaks, if the source had any. */
  written?: string[];
  /** With `asWritten`: the correction itself, from a model's log. */
  correction?: Correction;
  /** With `asWritten`: when it was last changed, as a TMX file says it. */
  time?: string;
}

/** Pairs in batches, as their bytes arrive. */
export type Pairs = AsyncGenerator<NumberedPair[], void>;

/** What a file turned out to be. */
export interface Layout {
  /** Its name in the registry, `parallel`, or `several`. */
  format: string;
  /** The columns that were taken, by name where they have one. */
  columns?: string[];
  /** The columns that hold text, if one that was taken looks like a row's number. */
  likelier?: number[];
  /** Of source and target, where the file says them. */
  languages?: (string | undefined)[];
}

/** What the user asked for, and where a reader tells what it found. */
export interface Reading extends TextOrigin {
  /** Of source and target, or of the source alone: numbers from 1, or names. */
  columns: readonly (number | string)[];
  /** Of source and target, where they are known. */
  languages: readonly (string | undefined)[];
  format?: string;
  header?: boolean;
  /** A row of a table may have a source alone, as in a glossary. */
  isRagged?: boolean;
  /** Line breaks, tabs and inline codes are kept, as a correction needs. */
  asWritten?: boolean;
  note: (message: string) => void;
  found?(layout: Layout): void;
}

/** A file is sound, but has nothing to give. Among several, it is only left out. */
export class NoPairs extends InputError {}

/** Whether `columns` is the default, which gives way to what the file itself says. */
export function hasDefaultColumns({ columns }: Reading): boolean {
  return columns.join() === '1,2';
}

/** A side is put on one line, since a tab or a line break would break the files that hold a sentence on each. */
export function sideOf(text: string, { asWritten }: Pick<Reading, 'asWritten'>): string {
  if (asWritten) return text.trim().normalize('NFC');
  return text
    .split(/[\t\n]/)
    .map((part) => part.trim())
    .filter(Boolean)
    .join(' ')
    .normalize('NFC');
}

/** A memory needs the line breaks of a message to know it again. */
export function writtenOf(
  texts: readonly string[],
  { asWritten }: Reading,
): Pick<NumberedPair, 'written'> {
  if (asWritten || texts.length < 2 || !texts[0].trim().includes('\n')) return {};
  return { written: texts.map((text) => sideOf(text, { asWritten: true })) };
}

export function pairOf(id: number, [source, target]: readonly string[]): NumberedPair {
  return target === undefined ? { id, source } : { id, source, target };
}
