import { createHash } from 'node:crypto';

/**
 * All that a node's result depends on. Paths, node names, comments, times and thread counts are
 * left out, because they cannot change it.
 */
export interface Fingerprint {
  /** One module could export different stages from one release to the next. */
  stage: string;
  /** The hash of the stage's code and imports: an edit reruns it, with no version number to remember. */
  code: string;
  /** The version of Node, whose arithmetic all code uses, and that of ICU if the code asks it about letters. */
  platform: Record<string, string>;
  /** After defaults, so that spelling a default out changes nothing. */
  params: Record<string, unknown>;
  /** Hashes of content, not of history: an input that is made again with the same bytes changes nothing. */
  inputs: Record<string, string[]>;
}

export function sha256(data: string | NodeJS.ArrayBufferView): string {
  return createHash('sha256').update(data).digest('hex');
}

/** JSON with every object's keys in order. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) => {
    if (typeof item === 'number' && !isFinite(item)) return { number: String(item) };
    if (typeof item !== 'object' || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}

export function keyOf(fingerprint: Fingerprint): string {
  return sha256(canonicalJson(fingerprint)).slice(0, 32);
}
