import { buffer } from 'node:stream/consumers';
import { withoutCodes } from '../core/segments/marks.js';
import type { Segment, TranslatedSegment } from '../core/segments/segment.js';
import { placeOf, type Adapter, type Job, type Opened } from '../formats/rewriting/adapter.js';
import { openDocument } from '../formats/rewriting/encoding.js';
import { formatOf } from '../formats/recognize.js';
import { adapterOf } from '../formats/registry.js';
import { findSegments, PASSES_MODULE, replaceSegments } from '../formats/passes.js';
import { InputError } from '../errors.js';
import { HEAD_BYTES } from '../formats/corpus/detect.js';
import { checkReadable, labelOf, readBytes } from '../graph/run/input-files.js';
import { plainRuntime } from '../graph/runtime.js';
import type { TranslateOptions } from './options.js';
import { warningOfUnknown } from './unknown-text.js';
import { writeOutput } from './own-files.js';

/** What a document needs of a `Translator`. */
export interface SegmentTranslator {
  languages: Job['languages'];
  knowsContexts: boolean;
  translateSegments(
    segments: readonly Segment[],
    options: TranslateOptions,
  ): Promise<TranslatedSegment[]>;
}

export interface DocumentOptions extends TranslateOptions {
  /** A name that `translate --format` takes. By default the file's name tells, or else its content. */
  format?: string;
  /** The file's name, for its ending and for errors. */
  file?: string;
  /** Of bytes that are not UTF-8 and do not say what they are. */
  encoding?: string;
  /** Is given the record of each segment, in the order of the file and without the file's markup. */
  onSegments?: (segments: TranslatedSegment[]) => void;
  /** Is told how many distinct segments are translated. */
  progress?: (done: number, total: number) => void;
}

/** How many segments are translated between two reports of progress. */
const BATCH = 400;

/** How the segments of a format are to be translated. */
export function handlingOf(
  adapter: Adapter,
  options: TranslateOptions,
): Pick<TranslateOptions, 'accelerators' | 'verbatim'> {
  return {
    accelerators: options.accelerators ?? adapter.hasAccelerators ?? false,
    // A file's markup is kept whatever the model is.
    verbatim: adapter.hasCodes || options.verbatim,
  };
}

export function openBytes(
  bytes: Buffer,
  adapter: Adapter,
  languages: Job['languages'],
  { file, encoding, warn }: DocumentOptions,
): Opened {
  const codes = Object.values(languages).map((code) => (code === 'und' ? undefined : code));
  return openDocument(bytes, adapter, {
    file,
    encoding,
    encodingOption: '--encoding ',
    note: warn,
    languages: codes,
  });
}

/** A segment's record without the codes that stand for its file's markup. */
export function readable(segment: TranslatedSegment): TranslatedSegment {
  const words = segment.words
    .map((own) => ({ ...own, word: withoutCodes(own.word) }))
    .filter(({ word }) => word !== '');
  return {
    ...segment,
    source: withoutCodes(segment.source),
    translation: withoutCodes(segment.translation),
    words,
  };
}

async function translateText(
  model: SegmentTranslator,
  format: string,
  text: string,
  options: DocumentOptions,
): Promise<string> {
  const { warn, progress, spawn = plainRuntime.spawn } = options;
  const adapter = await adapterOf(format);
  const document = { format, text, languages: model.languages, knowsContexts: model.knowsContexts };
  const { found, parsed, order } = await spawn(PASSES_MODULE, findSegments, document);

  const segments = [...found];
  const translations = new Map<string, TranslatedSegment>();
  async function translateFrom(at: number): Promise<void> {
    const batch = segments.slice(at, at + BATCH);
    const answers = await model.translateSegments(
      batch.map(([, [segment]]) => segment),
      {
        ...options,
        ...handlingOf(adapter, options),
        warn: (message, line = 1) => warn?.(message, placeOf(text, batch[line - 1][1][1]).line),
      },
    );
    for (const [k, answer] of answers.entries()) translations.set(batch[k][0], answer);
  }
  for (let at = 0, last = Promise.resolve(); at < segments.length + BATCH; at += BATCH) {
    // With the next batch in hand, no thread waits for another to end its share of the last.
    const next = at < segments.length ? translateFrom(at) : Promise.resolve();
    next.catch(() => undefined);
    await last;
    if (at < segments.length) progress?.(at, segments.length);
    last = next;
  }
  progress?.(segments.length, segments.length);
  const translated = await spawn(PASSES_MODULE, replaceSegments, document, translations, parsed);
  const odd = warn && warningOfUnknown([...translations.values()], model.languages.source);
  for (const message of [...translated.warnings, ...(odd ? [odd] : [])]) warn?.(message);
  options.onSegments?.(order.flatMap((key) => translations.get(key) ?? []).map(readable));
  return translated.text;
}

export async function translateDocument(
  model: SegmentTranslator,
  content: string | Uint8Array,
  options: DocumentOptions,
): Promise<string | Uint8Array> {
  const { file } = options;
  const bytes = Buffer.from(typeof content === 'string' ? content.slice(0, HEAD_BYTES) : content);
  try {
    const format = options.format ?? formatOf(file ?? '', bytes, model.languages.source);
    const adapter = await adapterOf(format);
    if (typeof content === 'string' && !adapter.open) {
      const mark = content.startsWith('\ufeff') ? '\ufeff' : '';
      return mark + (await translateText(model, format, content.slice(mark.length), options));
    }
    const opened = openBytes(bytes, adapter, model.languages, options);
    return opened.write(await translateText(model, format, opened.text, options));
  } catch (error) {
    throw error instanceof InputError ? new InputError({ file, ...error.problem }) : error;
  }
}

export async function translateFile(
  model: SegmentTranslator,
  path: string,
  out: string,
  options: DocumentOptions,
): Promise<void> {
  const content = await buffer(readBytes(checkReadable({ path, place: {} })));
  await writeOutput(out, async (file) =>
    file.write(await translateDocument(model, content, { file: labelOf(path), ...options })),
  );
}
