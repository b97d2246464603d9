import { randomBytes } from 'node:crypto';
import type { CorrectedTerm } from '../core/memory/pair-store.js';
import { declaredOf, type Declared } from '../core/segments/segment.js';
import { InputError } from '../errors.js';
import { isLogLine, LOG_FILE } from '../files/log-file.js';

export { isLogLine, LOG_FILE };

/** Version 2 added batches. A line that is in none is still written as version 1. */
const VERSION = 2;
const FORMAT = 'ctxsmt-correction';
/** How every line starts. JSON escapes a quote within a text, so this is nowhere else. */
const START = `{"format":"${FORMAT}",`;

export interface Correction extends Declared {
  id: string;
  /** When it was made, in ISO 8601. */
  time: string;
  source: string;
  target: string;
  /** Of an edit: the terms that it changed in the model's draft. A bulk of pairs has none. */
  terms?: CorrectedTerm[];
}

export function newId(): string {
  return randomBytes(8).toString('hex');
}

function areTerms(terms: unknown): terms is CorrectedTerm[] {
  const isTerm = (term: Partial<Record<string, unknown>> | null): boolean =>
    ['source', 'target', 'replaces'].every(
      (key) => typeof term?.[key] === 'string' && (key === 'target' || term[key].trim() !== ''),
    );
  return Array.isArray(terms) && terms.every(isTerm);
}

/** A correction, or the withdrawal of one. */
export type Change = Correction | { time: string; remove: string };

/** A line of the log. The changes of a batch count only once a later line commits it. */
export type LogEntry = (Change & { batch?: string }) | { time: string; commit: string };

export function formatEntry(entry: LogEntry): string {
  const version = 'batch' in entry || 'commit' in entry ? VERSION : 1;
  return JSON.stringify({ format: FORMAT, version, ...entry });
}

function entryOf(text: string, line: number): LogEntry | undefined {
  let fields: Partial<Record<string, unknown>> | null;
  try {
    fields = JSON.parse(text) as typeof fields;
  } catch {
    return undefined;
  }
  const { format, version, id, time, source, target, terms, remove, batch, commit } = fields ?? {};
  if (format !== FORMAT || typeof version !== 'number') return undefined;
  if (version > VERSION) {
    throw new InputError({
      line,
      cause: `this correction has format version ${version}, and this release reads up to ${VERSION}`,
      cure: 'Upgrade ctxsmt.',
    });
  }
  if (typeof time !== 'string') return undefined;
  if (typeof commit === 'string') return { time, commit };
  const [context, syntax] = [fields?.context, fields?.syntax].map((own) =>
    typeof own === 'string' ? own : undefined,
  );
  const within = typeof batch === 'string' && { batch };
  if (typeof remove === 'string') return { time, remove, ...within };
  return typeof id === 'string' && typeof source === 'string' && typeof target === 'string'
    ? {
        id,
        time,
        source,
        target,
        ...declaredOf({ context, syntax }),
        ...(areTerms(terms) && { terms }),
        ...within,
      }
    : undefined;
}

/**
 * The entries of a line, and whether it is damaged. A writer that is killed leaves a torn line, and another
 * that is writing just then may go on from there, so a line can hold several.
 */
export function parseLogLine(
  text: string,
  line: number,
): { entries: LogEntry[]; isDamaged: boolean } {
  const whole = entryOf(text, line);
  if (whole) return { entries: [whole], isDamaged: false };
  const [before, ...parts] = text.split(START);
  const entries = parts.map((part) => entryOf(START + part, line));
  return {
    entries: entries.filter((entry) => entry !== undefined),
    isDamaged: before.trim() !== '' || entries.includes(undefined),
  };
}

export const DAMAGED_LINE = 'this line is no whole correction, as after a crash, and is skipped';
