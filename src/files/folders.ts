import { lstatSync, readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { globSync } from 'tinyglobby';

export function isThere(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** A link to a folder counts as one. */
export function isFolder(path: string): boolean {
  return isThere(path) && (statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
}

/** All that a folder holds, by paths with slashes. A link is not followed, and a folder is only listed if it is empty. */
export function contentsOf(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const inner = entry.isDirectory() ? contentsOf(join(folder, entry.name)) : [];
    return inner.length > 0 ? inner.map((path) => `${entry.name}/${path}`) : entry.name;
  });
}

/** The whole paths of the files that a pattern matches, in order. Hidden files and packages are passed over. */
export function glob(pattern: string, cwd: string): string[] {
  // Most commands never need it, and would start later for it.
  const library = createRequire(import.meta.url)('tinyglobby') as { globSync: typeof globSync };
  const options = { cwd, absolute: true, expandDirectories: false, ignore: '**/node_modules' };
  return library.globSync(pattern, options).sort();
}
