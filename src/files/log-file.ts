/** How to know a log of corrections. Both its format and the guard on a model's files need that. */
import { statSync } from 'node:fs';
import { readAt } from './ranges.js';

export const LOG_FILE = 'corrections.ndjson';

/** What was worked out from the log lies beside it. */
export const CACHE_FILES = { counts: 'corrections.counts', terms: 'corrections.terms' };

export function isLogLine(text: string): boolean {
  return /\{\s*"format"\s*:\s*"ctxsmt-correction"/.test(text);
}

/** A log may lie elsewhere, behind a link, or be all that is left of a damaged model. */
export function isLog(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const head = Buffer.alloc(64);
  readAt(path, 0, head);
  return isLogLine(head.toString());
}
