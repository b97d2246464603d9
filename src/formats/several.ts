/** Several files as one corpus. Each is a corpus by itself, or one side of two parallel files. */
import { sameLanguage } from '../core/text/language-codes.js';
import { InputError } from '../errors.js';
import { archiveKind } from '../files/archive.js';
import type { Chunks } from '../files/chunks.js';
import { grouped } from '../limits.js';
import { hasColumns } from './kinds/lines/lines.js';
import { readParallel } from './kinds/parallel/parallel.js';
import {
  entriesIn,
  isLock,
  pairFiles,
  readTranslation,
  sideFormatOf,
  type NamedFile,
} from './projects/pairs.js';
import { formatStarting } from './recognize.js';
import { CORPUS_FORMATS } from './registry.js';
import { startOf } from './corpus/detect.js';
import { languageNamed, languageOfFile, pickSides } from './corpus/languages.js';
import { NoPairs, type Layout, type Pairs, type Reading } from './corpus/reading.js';

type Part = NamedFile;

/** One file, or a source file and a target file. */
type Group = Part[];

/** Whether a file has both sides. Commas are common in plain text too, so only its name makes it CSV. */
export function standsAlone({ name, head }: Omit<Part, 'read'>): boolean {
  const start = startOf(head);
  return (
    archiveKind(head) !== undefined ||
    formatStarting(start, CORPUS_FORMATS) !== undefined ||
    hasColumns(start.text) ||
    (/\.csv\b/i.test(name) && /^.*[,;|]/.test(start.text))
  );
}

/** Files of plain lines go together if their names differ only in the language, or if there are just those two. */
function groupsOf(parts: readonly Part[], reading: Reading): Group[] {
  if (reading.columns.length === 1) return parts.map((part) => [part]);
  const sides = parts.filter((part) => !standsAlone(part));
  const stemOf = ({ name }: Part): string => {
    const language = languageOfFile(name);
    return language ? name.slice(0, name.lastIndexOf(language)) : name;
  };
  return parts.flatMap((part): Group[] => {
    if (!sides.includes(part)) return [[part]];
    const areOnly = parts.length === 2 && sides.length === 2;
    const kin = sides.filter((other) => areOnly || stemOf(other) === stemOf(part));
    const order = pickSides(
      kin.map(({ name }) => languageOfFile(name)),
      reading,
    );
    const pair = order?.map((k) => kin[k]) ?? [];
    return pair[0] === part ? [pair] : pair.includes(part) ? [] : [[part]];
  });
}

/** The function that refuses a file in other languages than were asked for, or than the files before it have. */
function languageCheck({ languages }: Reading): (name: string, layout: Layout) => string[] {
  const seen: string[] = [];
  return (name, layout) => {
    const stated = layout.languages ?? [];
    // A catalogue that does not say its language is still called after it.
    const named = layout.languages && languageNamed(/([^./]+)\.[pm]o\b/.exec(name)?.[1] ?? '');
    const asked = languages.filter((code) => code !== undefined);
    if (named && languages[1] && !stated.some(Boolean))
      if (!asked.some((code) => sameLanguage(code, named)))
        throw new NoPairs({ cause: `its name says that it is in ${named}` });
    for (const [side, code] of stated.entries()) {
      if (!code || languages[side] || sameLanguage((seen[side] ??= code), code)) continue;
      throw new InputError({
        cause: `this file is in ${code}, and an earlier one is in ${seen[side]}`,
        cure: 'Pick the languages with `source` and `target`. Files in others are then left out.',
      });
    }
    return seen;
  };
}

/** A note for each file says what it gave. */
export async function* readSeveral(
  parts: readonly Part[],
  reading: Reading,
  readOne: (chunks: Chunks, reading: Reading) => Pairs,
): Pairs {
  const check = languageCheck(reading);
  const unit = reading.columns.length === 1 ? 'line(s)' : 'pair(s)';
  let [last, total, files] = [0, 0, 0];
  let languages: string[] = [];
  const sides = reading.columns.length > 1 && !reading.format ? parts.filter(sideFormatOf) : [];
  const [translations, entries] = [pairFiles(sides, reading), await entriesIn(parts)];
  const alone = sides.filter((part) => !translations.some((pair) => pair.includes(part)));
  if (alone.length > 0)
    reading.note(
      `warning: ${grouped(alone.length)} file(s) have no counterpart in the other language, and are left out (the first is ${alone[0].name})`,
    );
  const others = parts.filter((part) => !sides.includes(part) && !isLock(part));
  for (const group of [...groupsOf(others, reading), ...translations]) {
    const corpus = group.map(({ name }) => name).join(' and ');
    const [offset, notes] = [last, new Array<string>()];
    let [count, format] = [0, 'parallel'];
    const own: Reading = {
      ...reading,
      file: corpus,
      port: undefined,
      note: (message) => notes.push(message),
      found(layout) {
        [format, languages] = [layout.format, check(corpus, layout)];
        reading.found?.(layout);
      },
    };
    try {
      if (group.length === 1 && reading.columns.length > 1 && !standsAlone(group[0]))
        throw new NoPairs({ cause: 'it has one column, and no file is its other side' });
      const [one, other] = group.map((part) => ({
        chunks: translations.includes(group) ? [] : part.read(),
        origin: { file: part.name },
      }));
      const pairs = translations.includes(group)
        ? readTranslation(group, entries.get(group[1].name) ?? [], own)
        : other
          ? readParallel([one, other], [0, 1], own)
          : readOne(one.chunks, own);
      for await (const batch of pairs) {
        yield batch.map((pair) => ({ ...pair, id: (last = offset + pair.id), corpus }));
        count += batch.length;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!(error instanceof NoPairs))
        throw new InputError({ ...error.problem, file: error.problem.file ?? corpus });
      reading.note(`warning: ${corpus} is left out: ${error.problem.cause}`);
      continue;
    }
    [total, files] = [total + count, files + group.length];
    const isWarning = (note: string): boolean => note.startsWith('warning: ');
    // Each file would say again which languages it reads.
    const details = notes
      .filter((note) => !isWarning(note) && !/^reading (?:the original|\S+) to \S+$/.test(note))
      .map((note) => note.replace(/^read \d+ pairs, and /, '').replace(corpus, 'it'));
    reading.note(
      [
        `${corpus}: ${grouped(count)} ${unit}, as ${format === 'parallel' ? 'two parallel files' : format.toUpperCase()}`,
        ...details,
      ].join('; '),
    );
    for (const note of notes.filter(isWarning))
      reading.note(note.replace(': ', () => `: ${corpus}: `));
  }
  const count = parts.filter((part) => !isLock(part)).length;
  if (total === 0)
    throw new InputError({
      cause: `none of these ${count} files gives a pair`,
      cure: 'Give files with translations that people made, and set `source` and `target` to their languages.',
    });
  reading.found?.({ format: 'several', languages });
  reading.note(`${grouped(total)} ${unit} in all, from ${files} of ${count} files`);
}
