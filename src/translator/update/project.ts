/** The files of a project, each with the path of its translation, and the locks that remember them. */
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { sameLanguage } from '../../core/text/language-codes.js';
import { InputError, UsageError, withPlace } from '../../errors.js';
import { glob, isFolder } from '../../files/folders.js';
import { LOCK_FILE, locksAbove } from '../../files/lock-file.js';
import { destinationOf } from '../../files/whole-file.js';
import { formatLock, parseLock, type Lock, type LockedFile } from '../../formats/projects/lock.js';
import { namesOfTranslation, splitLanguage } from '../../formats/projects/names.js';
import { formatOf } from '../../formats/recognize.js';
import { formatNamed, type DocumentFormat } from '../../formats/registry.js';
import type { Job } from '../../formats/rewriting/adapter.js';
import { checkReadable, labelOf } from '../../graph/run/input-files.js';
import { writeOutput } from '../own-files.js';

export interface FilePair {
  source: string;
  target: string;
  format: DocumentFormat;
}

const isWithin = (path: string, folder: string): boolean => path.startsWith(join(folder, sep));

function translationIn(folder: string, source: string, languages: Job['languages']): string {
  const paths = namesOfTranslation(basename(source), languages).map((name) => join(folder, name));
  const others = paths.filter((path) => path !== source);
  return others.find((path) => existsSync(path)) ?? others.at(0) ?? source;
}

function filesIn(source: string, target: string, languages: Job['languages']): FilePair[] {
  const all = glob('**', source).map((path) => relative(source, path).replaceAll(sep, '/'));
  const isOther = (name: string): boolean => {
    const { language } = splitLanguage(name);
    return language !== undefined && !sameLanguage(language, languages.source);
  };
  const stems = all.map((name) => name.replace(/[^/]+$/, (own) => splitLanguage(own).stem));
  const counts = new Map<string, number>();
  for (const stem of stems) counts.set(stem, (counts.get(stem) ?? 0) + 1);
  const hasTemplates = all.some((name) => name.endsWith('.pot'));
  return all.flatMap((name, k): FilePair[] => {
    const path = join(source, name);
    // Other translations may lie among the sources: in folders beside ours, or under names that differ only in the language.
    const isTranslation =
      (source !== target && isWithin(path, target)) ||
      (dirname(target) === source && name.includes('/') && isOther(name.split('/')[0])) ||
      ((counts.get(stems[k]) ?? 0) > 1 && isOther(basename(name))) ||
      (hasTemplates && name.endsWith('.po'));
    if (isTranslation || !formatNamed(/[^.]*$/.exec(name)?.[0] ?? '')) return [];
    try {
      const format = formatOf(path, readFileSync(path), languages.source);
      return [
        {
          source: path,
          format,
          target:
            format === 'xcstrings'
              ? join(target, name)
              : translationIn(join(target, dirname(name)), path, languages),
        },
      ];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** `format` is for a single file. In a folder, it picks the files. */
export function filesOf(
  from: string,
  to: string,
  languages: Job['languages'],
  format?: DocumentFormat,
): FilePair[] {
  const [source, target] = [resolve(from), resolve(to)];
  if (!isFolder(source)) {
    checkReadable({ path: source, place: {} });
    const isInFolder = isFolder(target) || to.endsWith(sep);
    try {
      format ??= formatOf(source, readFileSync(source), languages.source);
    } catch (error) {
      throw withPlace(error, { file: labelOf(source) });
    }
    return [
      { source, target: isInFolder ? translationIn(target, source, languages) : target, format },
    ];
  }
  if (existsSync(target) && !isFolder(target))
    throw new UsageError({
      file: to,
      cause: 'this is a file, and the source is a folder',
      cure: 'Give two files, or two folders.',
    });
  const files = filesIn(source, target, languages).filter(
    (file) => (format ?? file.format) === file.format,
  );
  const twin = files.find(
    (file, k) => files.findIndex((other) => other.target === file.target) < k,
  );
  if (twin)
    throw new InputError({
      file: labelOf(twin.target),
      cause: 'two sources would have this as their translation',
      cure: 'Update each by itself.',
    });
  if (files.length > 0) return files;
  throw new InputError({
    file: from,
    cause: 'this folder has no file that can be translated',
    cure: '`ctxsmt translate --help` lists the formats.',
  });
}

export const isSameFile = ({ source, target }: FilePair): boolean =>
  destinationOf(source) === destinationOf(target);

export async function writeFile(path: string, content: string | Uint8Array): Promise<void> {
  mkdirSync(dirname(path), { recursive: true });
  await writeOutput(path, (file) => file.write(content));
}

const readLock = (path: string): Lock =>
  existsSync(path)
    ? parseLock(readFileSync(path, 'utf8'), labelOf(path))
    : new Map<string, LockedFile>();

/** A translation stays with the lock that knows it. A new one goes into that of `home`. */
export class Locks {
  private readonly read = new Map<string, Lock>();
  private readonly changes = new Map<string, Lock>();

  constructor(private readonly home: string) {}

  get(target: string): LockedFile {
    const [path, name] = this.placeOf(target);
    return this.lockAt(path).get(name) ?? { entries: [], earlier: [] };
  }

  set(target: string, file: LockedFile): void {
    const [path, name] = this.placeOf(target);
    this.changes.set(
      path,
      (this.changes.get(path) ?? new Map<string, LockedFile>()).set(name, file),
    );
  }

  /** Runs for other languages may share a lock, so it is read again just before it is written. */
  async save(): Promise<void> {
    const { lock: hold } = await import('proper-lockfile');
    for (const [path, changes] of this.changes) {
      const isChanged = (lock: Lock): boolean =>
        formatLock(new Map([...lock, ...changes])) !== formatLock(lock);
      if (!isChanged(this.lockAt(path))) continue;
      mkdirSync(dirname(path), { recursive: true });
      const release = await hold(path, {
        realpath: false,
        retries: { retries: 200, minTimeout: 20, maxTimeout: 100 },
      });
      try {
        const lock = new Map([...readLock(path), ...changes]);
        await writeFile(path, formatLock(lock));
        this.read.set(path, lock);
      } finally {
        await release();
      }
    }
    this.changes.clear();
  }

  private lockAt(path: string): Lock {
    const lock = this.read.get(path) ?? readLock(path);
    this.read.set(path, lock);
    return lock;
  }

  private placeOf(target: string): [lock: string, name: string] {
    const nameIn = (lock: string): string => relative(dirname(lock), target).replaceAll(sep, '/');
    const path =
      locksAbove(target).find((lock) => this.lockAt(lock).has(nameIn(lock))) ??
      join(this.home, LOCK_FILE);
    return [path, nameIn(path)];
  }
}
