/** A source file beside its translation, in terms that hold for every format. */
import type { Segment } from '../../core/segments/segment.js';
import type { Job } from '../rewriting/adapter.js';
import { sumOf, type Entry } from './lock.js';

/** What a translated file has in one place. */
export interface Written {
  text: string;
  /** The comments that go with it. */
  notes?: string;
  /** The file says that a person has confirmed it. */
  isConfirmed?: boolean;
}

/** A message or a paragraph. One that only the translation has has no `source`. */
export interface Part {
  key?: string;
  source?: string;
  /** Its segments as plain text, each with its translation if there is one. */
  segments: Segment[];
  written?: Written;
  /** What the lock said of it. */
  was?: Entry;
  /** The sum of what stands before it in the source. */
  before?: string;
  /** It is a form of a plural, which may leave the number out. */
  isForm?: boolean;
  /** It is a whole file, in which a person's words cannot be told from ours. */
  isWhole?: boolean;
}

export interface Changes {
  /** These get new translations. */
  drafts: ReadonlySet<Part>;
  /** Whether a part that the source lacks is ours to remove. */
  isOurs: (part: Part) => boolean;
  job: Omit<Job, 'translate'> & { translate(segment: Segment, part: Part): string | undefined };
}

export interface Revised {
  text: string;
  /** What each part has now, in the order of the translation. */
  written: Map<Part, Written>;
  /** Text between paragraphs that was not the source's, and had to go. */
  displaced?: string[];
}

export interface Comparison {
  parts: Part[];
  /** The source has changed between its paragraphs, or has lost some. */
  isOutdated?: boolean;
  /** With translations of these texts, the paragraphs would be paired up more surely. */
  doubtful?: string[];
  /** The segments of a source and its translation as the lock keeps them. */
  segmentsOf(source: string, target: string): Segment[];
  /** A draft that gets no translation leaves its part as it was. */
  revise(changes: Changes): Revised;
}

export interface Texts {
  source: string;
  /** Absent if there is no translation yet. */
  target?: string;
  entries: readonly Entry[];
  languages: Job['languages'];
  /** By the text of a paragraph. */
  glosses?: ReadonlyMap<string, string>;
}

export const sumOfWritten = ({ text, notes = '' }: Written): string => sumOf(text + notes);

/** Whose a part's translation is. Whatever has changed since the lock saw it is a person's. */
export function ownerOf({ written, was }: Part): Entry['by'] | 'person' {
  if (!written) return undefined;
  return was?.by && !written.isConfirmed && was.sum === sumOfWritten(written) ? was.by : 'person';
}

/** Since the lock saw them. */
export function hasBothChanged({ source, written, was, isWhole }: Part): boolean {
  if (!written || !source || isWhole) return false;
  return was?.source !== undefined && was.source !== source && was.sum !== sumOfWritten(written);
}

/** The pairs that a person made of a part, with the source that they had then. Where both have changed, `isCurrent` must say which that was. */
export function pairsOf(
  comparison: Comparison,
  part: Part,
  isCurrent?: boolean,
): (Segment & { target: string })[] {
  const { written, was, source } = part;
  if (!written || ownerOf(part) !== 'person' || (hasBothChanged(part) && isCurrent === undefined))
    return [];
  // A unit that is no longer in use still has its own source.
  const isOwn =
    isCurrent || was?.source === source || (source === undefined && written.isConfirmed);
  const old = isOwn ? undefined : was?.source;
  if (written.isConfirmed === false) return [];
  const segments = old === undefined ? part.segments : comparison.segmentsOf(old, written.text);
  return segments.flatMap(({ target, ...own }) =>
    target?.trim() && (own.state ?? 'translated') === 'translated' ? { ...own, target } : [],
  );
}

/** A job that leaves all as it is. */
export function idleJob(
  languages: Job['languages'],
  see: (segment: Segment) => void = () => undefined,
): Job {
  return { languages, warn: () => undefined, translate: (segment) => void see(segment) };
}
