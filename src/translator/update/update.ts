/** Brings the translation of a file or a folder up to date, and keeps all that people wrote. */
import { dirname, resolve } from 'node:path';
import type { Segment, TranslatedSegment } from '../../core/segments/segment.js';
import { InputError } from '../../errors.js';
import { isFolder } from '../../files/folders.js';
import type { Lesson } from '../../formats/lessons.js';
import { keyOf } from '../../formats/passes.js';
import type { Part } from '../../formats/projects/comparison.js';
import { adapterOf, checkedFormat } from '../../formats/registry.js';
import { handlingOf, type DocumentOptions, type SegmentTranslator } from '../documents.js';
import { Translator } from '../translator.js';
import { warningOfUnknown } from '../unknown-text.js';
import { BY_CONTEXT, ProjectFile, type Finding } from './file.js';
import { memoryOf, relevantAmong } from './memory.js';
import { filesOf, Locks, writeFile } from './project.js';

export interface UpdateOptions extends Pick<
  DocumentOptions,
  'format' | 'encoding' | 'minConfidence' | 'progress'
> {
  /** Nothing is translated or written. */
  check?: boolean;
  warn?: (message: string, file?: string) => void;
  /** Gives what does a model's translating, such as several threads. */
  through?: (model: Translator) => SegmentTranslator;
}

/** The counts are of messages and paragraphs. */
export interface UpdateSummary {
  kept: number;
  /** From a correction or a memory, as they are. */
  matched: number;
  translated: number;
  /** They need a translation, and got none. */
  left: number;
  /** The files that were written. */
  written: string[];
  /** How many of people's wordings went from the translations into the lock. */
  saved: number;
  /** What is missing, stale or broken in the end. */
  findings: Finding[];
}

type Wanted = Map<ProjectFile, Map<Part, Segment[]>>;

const BATCH = 1000;

async function translateAll(
  model: SegmentTranslator,
  wanted: Wanted,
  options: UpdateOptions,
): Promise<Map<string, TranslatedSegment>> {
  const answers = new Map<string, TranslatedSegment>();
  const groups = new Map<string, Map<string, Segment>>();
  for (const [{ adapter }, parts] of wanted) {
    const handling = JSON.stringify(handlingOf(adapter, {}));
    const group = groups.get(handling) ?? new Map<string, Segment>();
    for (const segment of [...parts.values()].flat())
      group.set(keyOf(segment, BY_CONTEXT), segment);
    groups.set(handling, group);
  }
  const total = [...groups.values()].reduce((sum, { size }) => sum + size, 0);
  for (const [handling, group] of groups) {
    const settings = {
      ...(JSON.parse(handling) as object),
      minConfidence: options.minConfidence,
      warn: (message: string) => options.warn?.(message),
    };
    for (let [at, all] = [0, [...group]]; at < all.length; at += BATCH) {
      const batch = all.slice(at, at + BATCH);
      const own = await model.translateSegments(
        batch.map(([, segment]) => segment),
        settings,
      );
      for (const [k, [key]] of batch.entries()) answers.set(key, own[k]);
      options.progress?.(answers.size, total);
    }
  }
  return answers;
}

/** The model, with what people have translated that bears on some segments. */
async function withMemory(
  model: Translator,
  files: readonly ProjectFile[],
  wanted: Wanted,
): Promise<Translator> {
  const texts = [...wanted.values()].flatMap((parts) =>
    [...parts].flatMap(([{ was }, segments]) => [
      ...segments.map(({ source }) => source),
      was?.source ?? '',
    ]),
  );
  const known = files.flatMap((file) => file.translated());
  const pairs = relevantAmong(
    known.map(({ source }) => source),
    texts,
  ).flatMap((k): Lesson[] => known[k].pairs());
  return pairs.length > 0
    ? Translator.adopt({ ...model.shared, memory: await memoryOf(model, pairs) })
    : model;
}

/** Translates what the files want. Returns the parts that got all their answers, each with its segments' answers. */
async function draft(
  model: Translator,
  files: readonly ProjectFile[],
  options: UpdateOptions,
): Promise<{ done: Map<Part, TranslatedSegment[]>; answers: Map<string, TranslatedSegment> }> {
  const { through = (own) => own } = options;
  const wanted: Wanted = new Map(files.map((file) => [file, file.wanted()]));
  const [done, answers] = [
    new Map<Part, TranslatedSegment[]>(),
    new Map<string, TranslatedSegment>(),
  ];
  // The memory depends on what is wanted. So what is left is tried again by itself, as the next run would try it.
  for (let before = -1; done.size > before && [...wanted.values()].some(({ size }) => size > 0);) {
    const own = await translateAll(
      through(await withMemory(model, files, wanted)),
      wanted,
      before < 0 ? options : { ...options, warn: undefined },
    );
    const warning = before < 0 && warningOfUnknown([...own.values()], model.languages.source);
    if (warning) options.warn?.(warning);
    before = done.size;
    for (const parts of wanted.values())
      for (const [part, segments] of parts) {
        const keys = segments.map((segment) => keyOf(segment, BY_CONTEXT));
        const all = keys.flatMap((key) => own.get(key) ?? []);
        if (!part.isWhole && all.some(({ problem }) => problem)) continue;
        for (const [k, key] of keys.entries()) answers.set(key, all[k]);
        done.set(part, all);
        parts.delete(part);
      }
  }
  return { done, answers };
}

/**
 * @example
 * const { translated, findings } = await update(await Translator.open('out'), 'locales/en', 'locales/nl');
 */
export async function update(
  model: Translator,
  source: string,
  target: string,
  options: UpdateOptions = {},
): Promise<UpdateSummary> {
  const { languages } = model;
  const pairs = filesOf(
    source,
    target,
    languages,
    options.format === undefined ? undefined : checkedFormat(options.format),
  );
  const locks = new Locks(isFolder(source) ? resolve(target) : dirname(pairs[0].target));
  const files: ProjectFile[] = [];
  for (const pair of pairs) {
    const warn = (message: string): void => options.warn?.(message, pair.target);
    files.push(
      new ProjectFile(pair, await adapterOf(pair.format), locks.get(pair.target), languages, {
        encoding: options.encoding,
        warn,
      }),
    );
  }
  const open = files.filter(({ isSettled, isNeedless }) => !isSettled && !isNeedless);
  const doubtful = [...new Set(open.flatMap((file) => file.doubtful))];
  const glosses =
    doubtful.length > 0
      ? await (options.through?.(model) ?? model).translateSegments(
          doubtful.map((own) => ({ source: own })),
          {},
        )
      : [];
  const glossOf = new Map(glosses.map((own) => [own.source, own.translation]));
  for (const file of open) file.consider(glossOf);

  const total = files.reduce(
    (sum, file) =>
      sum +
      (file.isSettled ? file.locked.entries : file.comparison.parts).filter((own) => own.source)
        .length,
    0,
  );
  const { done, answers } = options.check
    ? { done: new Map<Part, TranslatedSegment[]>(), answers: new Map<string, TranslatedSegment>() }
    : await draft(model, files, options);
  const findings = open.flatMap((file) => file.findings(options.check ? undefined : done));
  const matched = [...done.values()].filter((all) =>
    all.every(({ origin }) => origin === 'memory' || origin === 'correction'),
  ).length;
  const left = findings.filter(({ kind }) => kind !== 'broken').length;
  const summary = {
    kept: Math.max(0, total - done.size - left),
    matched,
    translated: done.size - matched,
    left,
    findings,
    written: new Array<string>(),
    saved: 0,
  };
  if (options.check) return summary;

  const updates = open.map((file) => ({ file, ...file.updated(done, answers) }));
  const edited = open.find((file) => file.hasChanged());
  if (edited)
    throw new InputError({
      file: edited.label,
      cause: 'this file was changed during the update, so nothing is written',
      cure: 'Run it again.',
    });
  // A person's wording is in the lock before it leaves their file.
  for (const { file, locked, saved } of updates)
    if (saved.length > 0) locks.set(file.paths.target, { ...file.locked, earlier: locked.earlier });
  await locks.save();
  try {
    for (const { file, content, locked, saved } of updates) {
      if (content) await writeFile(file.paths.target, content);
      if (content) summary.written.push(file.label);
      summary.saved += saved.length;
      locks.set(file.paths.target, locked);
    }
  } finally {
    await locks.save();
  }
  return summary;
}
