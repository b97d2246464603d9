import {
  cpSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  rmSync,
  statSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { rename } from './rename.js';

export function isThere(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** A link to a folder counts as one. */
export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** All that a folder holds, by paths with slashes. A link is not followed, and a folder is only listed if it is empty. */
export function contentsOf(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const inner = entry.isDirectory() ? contentsOf(join(folder, entry.name)) : [];
    return inner.length > 0 ? inner.map((path) => `${entry.name}/${path}`) : entry.name;
  });
}

/** False for what is no plain file, and where the file system has no hard links. */
function link(from: string, to: string): boolean {
  try {
    if (!lstatSync(from).isFile()) return false;
    mkdirSync(dirname(to), { recursive: true });
    linkSync(from, to);
    return true;
  } catch {
    return false;
  }
}

/**
 * Puts a finished draft in the place of a folder. Of the old folder, only the files that are `ours` go:
 * all else moves into the new one. Files are linked into it beforehand, so that a log which is being
 * written to loses no line, and is never missing from the folder.
 */
export function swapFolder(path: string, draft: string, ours: ReadonlySet<string>): void {
  if (!existsSync(path)) return rename(draft, path);
  const folder = realpathSync(path);
  const theirsIn = (root: string, replacement: string): string[] =>
    contentsOf(root).filter(
      (file) =>
        !ours.has(file) &&
        !(lstatSync(join(root, file)).isDirectory() && existsSync(join(replacement, file))),
    );
  const theirs = theirsIn(folder, draft);
  const inTheWay = theirs.find((file) => isThere(join(draft, file)));
  if (inTheWay !== undefined) {
    throw new InputError({
      file: join(path, inTheWay),
      cause: 'this would be replaced, and ctxsmt did not write it',
      cure: 'Move it away, or write to another folder.',
    });
  }
  // A link may lead to another disk, which a rename cannot reach.
  const ready = lstatSync(resolve(path)).isSymbolicLink()
    ? `${folder}.${process.pid}.partial`
    : draft;
  if (ready !== draft) cpSync(draft, ready, { recursive: true });
  const linked = new Set(theirs.filter((file) => link(join(folder, file), join(ready, file))));
  const old = `${folder}.${process.pid}.old`;
  rename(folder, old);
  try {
    rename(ready, folder);
  } catch (error) {
    rename(old, folder);
    throw error;
  }
  for (const file of theirsIn(old, folder).filter((file) => !linked.has(file))) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    rename(join(old, file), join(folder, file));
  }
  rmSync(old, { recursive: true, force: true, maxRetries: 5 });
}
