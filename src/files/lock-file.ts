/** How to find the lock file of a translation. Both `update` and the search for corpora need that. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const LOCK_FILE = '.ctxsmt.lock';

/** Those in a file's folder and in the folders above it, nearest first. */
export function locksAbove(path: string): string[] {
  const locks: string[] = [];
  for (let folder = path; folder !== (folder = dirname(folder));)
    if (existsSync(join(folder, LOCK_FILE))) locks.push(join(folder, LOCK_FILE));
  return locks;
}
