import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { BUNDLE_MANIFEST } from './manifest.js';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The model folder that a path means: itself, or the only one in a variant's folder or in the folder of a whole run. */
export function findBundle(folder: string): string {
  const isModel = (path: string): boolean => existsSync(join(path, BUNDLE_MANIFEST));
  const own = [folder, join(folder, 'model')].find(isModel);
  if (own) return own;
  const inside = namesIn(folder)
    .map((name) => join(folder, name, 'model'))
    .filter(isModel);
  if (inside.length < 2) return inside.at(0) ?? folder;
  throw new InputError({
    file: folder,
    cause: `this folder has ${inside.length} models`,
    cure: `Name one of them:${inside.map((path) => `\n    ${path}`).join('')}`,
  });
}
