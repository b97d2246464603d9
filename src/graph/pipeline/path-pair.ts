import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { STANDARD_INPUT } from './graph.js';
import { errorAt, type Located } from './located.js';

/** The paths in a list or in `a,b`. The path of a file that exists is never split, whatever commas it has. */
export function splitPaths(value: string | readonly unknown[], base: string): string[] {
  const exists = (path: string): boolean =>
    path === STANDARD_INPUT || existsSync(resolve(base, path));
  const parts = typeof value === 'string' ? value.split(',') : value.map(String);
  const cuts = parts.map((_, k) =>
    k === 0 ? [parts.join()] : [parts.slice(0, k).join(), parts.slice(k).join()],
  );
  // Where a file is missing, the likeliest reading makes the error name it.
  const likeliest =
    typeof value === 'string' ? (cuts.find((paths) => paths.some(exists)) ?? [value]) : parts;
  return cuts.find((paths) => paths.every(exists)) ?? likeliest;
}

/** What `{ file: PATHS, part: 1 }` or `part: 2` names. The second part of a single path is null. */
export function partOf(file: Located, part: unknown): unknown {
  const { value, base } = file;
  if (typeof part !== 'number') return value;
  const paths =
    typeof value === 'string' || Array.isArray(value) ? splitPaths(value, base) : [value];
  if (paths.length <= 2) return paths.at(part - 1) ?? null;
  throw errorAt(file, {
    cause: `one path or two should stand here, not ${paths.length}`,
    cure: 'Give one corpus, or a source file and a target file.',
  });
}
