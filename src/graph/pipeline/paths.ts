/** What a name stands for where a corpus is wanted: a file, two parallel files, or any number of files. */
import { existsSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { NOT_DATA } from '../../files/archive.js';
import { glob, isFolder } from '../../files/folders.js';
import { locksAbove } from '../../files/lock-file.js';
import { STANDARD_INPUT } from './graph.js';

const PACKED = String.raw`(?:\.(?:gz|bz2|xz|zst))?$`;
/** The endings of the formats that have both sides in one file. */
export const PAIRED = new RegExp(
  String.raw`\.(?:[ct]sv|ndjson|jsonl|tmx|tbx|xlf|\w*xliff|po|g?mo|xlsx|xcstrings)${PACKED}`,
  'i',
);
/** In a folder these count too: archives, and plain text under `.txt` or a language's code. */
const OTHER_TEXT = new RegExp(String.raw`\.(?:txt|zip|tar|tgz|[a-z]{2}(?:[-_]\w+)?)${PACKED}`, 'i');
/** Those of the formats that have one language, and so give a corpus beside their translation. */
const ONE_SIDED =
  /(?:\.(?:jsonc?|arb|ya?ml|properties|strings|res[xw]|x?html?|md|mdx|markdown)|(?:strings|plurals|arrays)\w*\.xml)$/i;
const PATTERN = /[*?]|\[.+\]|\{.+,.+\}/;

/** The paths in `a,b`. A path that exists is never split, whatever commas it has, and neither is `{a,b}`. */
function split(parts: readonly string[], base: string): string[] {
  const paths: string[] = [];
  for (let start = 0, end; start < parts.length; start = end) {
    const isWhole = (text: string): boolean =>
      existsSync(resolve(base, text)) || /^[^{}]*(?:\{[^{}]*\}[^{}]*)+$/.test(text);
    const ends = parts.map((_, k) => k + 1).slice(start);
    end = ends.find((own) => isWhole(parts.slice(start, own).join())) ?? start + 1;
    paths.push(parts.slice(start, end).join());
  }
  return paths;
}

/** A folder's corpora, at any depth. What an earlier run has written there is none of them. */
function corporaIn(folder: string, isOneOfTwo: boolean): string[] {
  const all = glob('**', folder);
  const outputs = all.filter((path) => /[/\\](?:run|model)\.json$/.test(path)).map(dirname);
  return all.filter(
    (path) =>
      (ONE_SIDED.test(path)
        ? isOneOfTwo
        : (PAIRED.test(path) || OTHER_TEXT.test(path)) && !NOT_DATA.test(relative(folder, path))) &&
      !outputs.some((output) => output !== resolve(folder) && path.startsWith(join(output, '/'))),
  );
}

export interface Corpora {
  /** As they were given. */
  names: string[];
  paths: string[];
  /** They are two, and their names do not say that each is a corpus by itself. */
  mayBeParallel: boolean;
}

/** Where nothing is found, the name is given back, so that the error can quote it. */
export function corporaNamed(value: string | readonly unknown[], base: string): Corpora {
  const parts = typeof value === 'string' ? value.split(',') : value.map(String);
  const whole = parts.join();
  const names = existsSync(resolve(base, whole)) ? [whole] : split(parts, base);
  const found = names.map((name) => {
    const path = name === STANDARD_INPUT ? name : resolve(base, name);
    const isPattern = !statSync(path, { throwIfNoEntry: false }) && PATTERN.test(name);
    const matches = isPattern
      ? glob(name, base)
      : isFolder(path)
        ? corporaIn(path, names.length === 2 && names.every((own) => isFolder(resolve(base, own))))
        : [];
    return { path, matches };
  });
  const paths = found.flatMap(({ path, matches }) => (matches.length > 0 ? matches : path));
  const mayBeParallel =
    found.length === 2 &&
    found.every(
      ({ path, matches }) =>
        matches.length === 0 &&
        !PAIRED.test(path) &&
        !/\.(?:xml|ts)$/.test(path) &&
        !ONE_SIDED.test(path),
    );
  // A lock tells our own drafts from what people wrote.
  if (paths.length > 1)
    paths.push(
      ...paths.filter((path) => ONE_SIDED.test(path) || path.endsWith('.xml')).flatMap(locksAbove),
    );
  return { names, paths: mayBeParallel ? paths : [...new Set(paths)], mayBeParallel };
}
