/** A source file and its translation as a corpus. */
import { posix } from 'node:path';
import { InputError } from '../../errors.js';
import { wholeFile, type Chunks } from '../../files/chunks.js';
import { LOCK_FILE } from '../../files/lock-file.js';
import { startOf } from '../corpus/detect.js';
import { pickSides } from '../corpus/languages.js';
import type { Pairs, Reading } from '../corpus/reading.js';
import { UnitPairs } from '../corpus/units.js';
import { adapterOf, formatNamed, FORMATS, type DocumentFormat } from '../registry.js';
import { openDocument } from '../rewriting/encoding.js';
import { compare } from './compare.js';
import { ownerOf, pairsOf } from './comparison.js';
import { parseLock, type Entry } from './lock.js';
import { splitLanguage } from './names.js';

export interface NamedFile {
  name: string;
  head: Buffer;
  read(): Chunks;
}

export const isLock = ({ name }: NamedFile): boolean => posix.basename(name) === LOCK_FILE;

/** The format of a file that has one language, and is more than its lines. */
export function sideFormatOf({ name, head }: NamedFile): DocumentFormat | undefined {
  const format = formatNamed(posix.extname(name).slice(1));
  if (!format || format === 'text' || FORMATS[format].reader) return undefined;
  const { root, text } = startOf(head);
  if (FORMATS[format].sharesEnding && FORMATS[format].root !== root) return undefined;
  // NDJSON is often called `.json`.
  return format === 'json' && /^\{.*\}\s*[\r\n]\s*\{/.test(text) ? undefined : format;
}

/** Each file with its translation. Their paths differ only in their languages, or else only in the first of two folders. */
export function pairFiles(files: readonly NamedFile[], reading: Reading): NamedFile[][] {
  const areTwo = new Set(files.map(({ name }) => name.split('/')[0])).size === 2;
  const kin = new Map<string, { file: NamedFile; language?: string }[]>();
  for (const file of files) {
    const parts = file.name.split('/').map(splitLanguage);
    const stem =
      files.length === 2
        ? ''
        : parts
            .slice(areTwo && parts.length > 1 ? 1 : 0)
            .map((own) => own.stem)
            .join('/');
    kin.set(stem, [
      ...(kin.get(stem) ?? []),
      { file, language: parts.findLast((own) => own.language)?.language },
    ]);
  }
  return [...kin.values()].flatMap((all) => {
    const sides = pickSides(
      all.map(({ language }) => language),
      reading,
    );
    return sides ? [sides.map((k) => all[k].file)] : [];
  });
}

/** By the name of each translation that the locks among some files know. */
export async function entriesIn(files: readonly NamedFile[]): Promise<Map<string, Entry[]>> {
  const all = new Map<string, Entry[]>();
  for (const lock of files.filter(isLock))
    for (const [name, { entries }] of parseLock(
      (await wholeFile(lock.read())).toString(),
      lock.name,
    ))
      all.set(posix.join(lock.name, '..', name), entries);
  return all;
}

/** Our own drafts are left out, since a model must not learn from itself. */
export async function* readTranslation(
  files: readonly NamedFile[],
  entries: readonly Entry[],
  reading: Reading,
): Pairs {
  const format = sideFormatOf(files[0]) ?? 'text';
  const adapter = await adapterOf(format);
  if (format !== sideFormatOf(files[1]))
    throw new InputError({
      cause: 'these two files have different formats',
      cure: 'Give a file and its translation.',
    });
  const texts: string[] = [];
  for (const file of files)
    texts.push(
      openDocument(await wholeFile(file.read()), adapter, { ...reading, file: file.name }).text,
    );
  const named = files.map(
    ({ name }) =>
      name
        .split('/')
        .map(splitLanguage)
        .findLast((own) => own.language)?.language,
  );
  const [source = 'und', target = 'und'] = named.map(
    (code, side) => reading.languages[side] ?? code,
  );
  const comparison = compare(adapter, {
    source: texts[0],
    target: texts[1],
    entries,
    languages: { source, target },
  });
  if (comparison.parts.some(({ isWhole }) => isWhole))
    throw new InputError({
      cause: `two files of ${FORMATS[format].title} cannot be paired up`,
      cure: 'Align them in a translation tool, and export TMX.',
    });
  // The files are in the order of source and target already.
  const pairs = new UnitPairs(format, { ...reading, columns: [1, 2] });
  yield comparison.parts.flatMap((part) => {
    const own = pairsOf(comparison, part);
    const state = ownerOf(part) === 'ctxsmt' ? 'draft' : 'untranslated';
    const segments =
      own.length > 0 ? own : part.segments.map((segment) => ({ ...segment, state }) as const);
    return segments.flatMap(({ source: one, target: other = '', ...rest }) =>
      pairs.add({ ...rest, texts: [one, other], languages: named }),
    );
  });
  yield pairs.finish();
}
