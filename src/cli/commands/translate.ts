import { buffer } from 'node:stream/consumers';
import { checkedFormat, formatOf } from '../../documents/formats.js';
import { InputError, UsageError } from '../../errors.js';
import { DraftFile } from '../../files/draft-file.js';
import { formatLinks } from '../../formats/links.js';
import type { Line } from '../../formats/lines.js';
import { STANDARD_INPUT } from '../../graph/pipeline/graph.js';
import { labelOf } from '../../graph/run/input-files.js';
import { Threads, type Budget } from '../../graph/run/threads.js';
import { plainRuntime } from '../../graph/runtime.js';
import { grouped } from '../../limits.js';
import type { TranslateOptions } from '../../model/options.js';
import { Translator, type TranslatedLine } from '../../model/translator.js';
import { bytesOf, readLineBatches, type EncodingFlag } from '../input.js';
import { printLines, tell } from '../output.js';
import { Progress } from '../progress.js';

interface Options extends TranslateOptions, EncodingFlag, Budget {
  nbest?: number;
  alignments?: boolean;
  out?: string;
  format?: string;
  glossary?: string;
}

/** Batches start at one line, so that the first answer comes at once, and grow to spread the cost of starting the steps. */
const LARGEST_BATCH = 1024;
/** A shorter batch is done before other threads would have warmed up. */
const SHARED_FROM = 100;
/** Half of what a string can hold. A line that is too long to translate is still read, to be passed on. */
const LONGEST_LINE = 2 ** 28;

/** The links of a line's sentences, counted over the whole line. */
function withLinks({ text, sentences }: TranslatedLine): string {
  let [source, target] = [0, 0];
  const links = sentences.map(({ tokens, alternatives: [best] }) => {
    const shifted = formatLinks(best.links.map(([i, j]) => [source + i, target + j]));
    source += tokens.length;
    target += best.tokens.length;
    return shifted;
  });
  return `${text}\t${links.join(' ')}`;
}

function warningOf(path: string, message: string, line?: number): string {
  return `${labelOf(path)}${line === undefined ? '' : `:${line}`}: ${message}`;
}

async function answers(
  model: Translator,
  path: string,
  lines: readonly Line[],
  flags: Options,
): Promise<string[]> {
  const texts = lines.map(({ text }) => text);
  const options: Options = {
    ...flags,
    warn: (message, line = 1) =>
      tell(`warning ${warningOf(path, message, lines[line - 1].number)}`),
  };
  if (!options.nbest && !options.alignments) return model.translateLines(texts, options);
  const translated = await model.alternatives(texts, options);
  return translated.map((line, k) =>
    options.nbest ? JSON.stringify({ line: lines[k].number, ...line }) : withLinks(line),
  );
}

async function translateLines(
  model: Translator,
  path: string,
  options: Options,
  threads: Threads,
  out?: DraftFile,
): Promise<void> {
  /** If a batch is refused, the lines before the one at fault are still answered, and that one is named. */
  async function answer(lines: readonly Line[], spawn?: Threads['spawn']): Promise<void> {
    try {
      const texts = await answers(model, path, lines, { ...options, spawn });
      return out ? out.writeAll(texts) : await printLines(texts);
    } catch (error) {
      if (!(error instanceof InputError) || error.problem.file) throw error;
      if (lines.length === 1)
        throw new InputError({ ...error.problem, file: labelOf(path), line: lines[0].number });
      for (const line of lines) await answer([line], spawn);
    }
  }
  let size = 1;
  for await (const lines of readLineBatches(path, options, LONGEST_LINE)) {
    if (threads.count > 1 && lines.length >= 2 * SHARED_FROM) threads.prepare();
    for (let at = 0; at < lines.length; size = Math.min(4 * size, LARGEST_BATCH)) {
      const batch = lines.slice(at, (at += size));
      await answer(
        batch,
        threads.count > 1 && batch.length >= SHARED_FROM ? threads.spawn : undefined,
      );
    }
  }
}

async function translateDocument(
  model: Translator,
  path: string,
  options: Options,
  threads: Threads,
  out?: DraftFile,
): Promise<void> {
  const content = await buffer(bytesOf(path));
  const progress = await Progress.start();
  const task = { id: labelOf(path) };
  let count = 0;
  try {
    progress.started(task);
    const translated = await model.translateDocument(content, {
      ...options,
      file: task.id,
      spawn: (module, work, ...args) =>
        threads.count > 1 && count >= 2 * SHARED_FROM
          ? threads.spawn(module, work, ...args)
          : plainRuntime.spawn(module, work, ...args),
      progress: (done, total) => progress.progressed(task, done, (count = total), 'segments'),
      warn: (message, line) => progress.warned(warningOf(path, message, line)),
    });
    progress.stop();
    if (out) out.write(translated);
    else process.stdout.write(translated);
    tell(
      count > 0
        ? `translated ${grouped(count)} distinct segment(s)`
        : 'there was nothing left to translate',
    );
  } finally {
    progress.stop();
  }
}

export async function translate(
  folder: string,
  path: string | undefined,
  options: Options,
): Promise<void> {
  const format =
    options.format === undefined ? undefined : checkedFormat(options.format, UsageError);
  const isLines = Boolean(options.nbest ?? options.alignments);
  const named = isLines && path ? formatOf(path, Buffer.alloc(0)) : undefined;
  if (isLines && (format ?? named ?? 'text') !== 'text')
    throw new UsageError({
      cause: '--nbest and --alignments are for lines of text',
      cure: 'Leave them out, or give a file of lines.',
    });
  const isPiped = (path ?? STANDARD_INPUT) === STANDARD_INPUT;
  const work =
    isLines || (isPiped && (format ?? 'text') === 'text') ? translateLines : translateDocument;

  const model = await Translator.open(folder, { glossary: options.glossary, note: tell });
  const out =
    options.out === undefined || options.out === '-' ? undefined : new DraftFile(options.out);
  const threads = new Threads(options);
  try {
    await work(model, path ?? STANDARD_INPUT, options, threads, out);
    out?.publish();
  } finally {
    await threads.close();
  }
}
