import { buffer } from 'node:stream/consumers';
import type { TranslatedSegment } from '../../core/segments/segment.js';
import { ndjsonLines } from '../../files/ndjson.js';
import { formatOf } from '../../formats/recognize.js';
import { checkedFormat } from '../../formats/registry.js';
import { InputError, UsageError, withPlace } from '../../errors.js';
import { destinationOf, type FileWriter } from '../../files/whole-file.js';
import { STANDARD_INPUT } from '../../graph/pipeline/graph.js';
import { labelOf } from '../../graph/run/input-files.js';
import { keepHeapsSmall } from '../../graph/run/memory.js';
import { Threads, type Budget } from '../../graph/run/threads.js';
import { grouped } from '../../limits.js';
import { writeOutput } from '../../translator/own-files.js';
import { Translator } from '../../translator/translator.js';
import { warningOfUnknown } from '../../translator/unknown-text.js';
import { Answerer, BRIEF, type AnswerFlags, type Line } from '../answers.js';
import { bytesOf, readLineBatches, type EncodingFlag } from '../input.js';
import { printLines, tell } from '../output.js';
import { Progress } from '../progress.js';

interface Options extends AnswerFlags, EncodingFlag, Budget {
  out?: string;
  format?: string;
  glossary?: string;
  segments?: string;
}

/** Where the translation goes, unless to standard output, and where the segments' records go. */
interface Outputs {
  out?: FileWriter;
  records?: FileWriter;
}

/** The language of piped text is judged by so many of its first lines. */
const JUDGED_LINES = 200;

function tellLeft(segments: readonly TranslatedSegment[], { minConfidence = 0 }: Options): void {
  const { length } = segments.filter(({ confidence }) => confidence < minConfidence);
  if (length > 0)
    tell(
      `left ${grouped(length)} segment(s) untranslated, whose confidence is below ${minConfidence}`,
    );
}

/** Half of what a string can hold. A line that is too long to translate is still read, to be passed on. */
const LONGEST_LINE = 2 ** 28;
/** For a file of more bytes than this, memory counts for more than the time that collecting garbage takes. */
const LARGE_FILE = 500_000;

function warningOf(path: string, message: string, line?: number): string {
  return `${labelOf(path)}${line === undefined ? '' : `:${line}`}: ${message}`;
}

async function translateLines(
  model: Translator,
  path: string,
  options: Options,
  threads: Threads,
  { out, records }: Outputs,
): Promise<void> {
  const answerer = new Answerer(model, threads);
  const [first, weak]: TranslatedSegment[][] = [[], []];
  function checkLanguage(): void {
    const warning = warningOfUnknown(first, model.languages.source);
    if (warning) tell(`warning ${warningOf(path, warning)}`);
  }

  /** If a batch is refused, the lines before the one at fault are still answered, and that one is named. */
  async function print(all: readonly Line[]): Promise<void> {
    for (const [lines, answers] of answerer.start(all, options)) {
      try {
        const { segments, warnings } = await answers;
        const texts = segments.map(({ translation }) => translation);
        for (const [message, line] of warnings) tell(`warning ${warningOf(path, message, line)}`);
        records?.writeAll(ndjsonLines(segments));
        weak.push(...segments.filter(({ problem }) => problem));
        if (first.length < JUDGED_LINES && first.push(...segments) >= JUDGED_LINES) checkLanguage();
        if (out) out.writeAll(texts);
        else await printLines(texts);
      } catch (error) {
        if (!(error instanceof InputError) || error.problem.file) throw error;
        if (lines.length === 1)
          throw new InputError({ ...error.problem, file: labelOf(path), line: lines[0].number });
        for (const line of lines) await print([line]);
      }
    }
  }

  for await (const lines of readLineBatches(path, options, LONGEST_LINE))
    await print(lines.map(({ text, number }) => ({ source: text, number })));
  if (first.length < JUDGED_LINES) checkLanguage();
  tellLeft(weak, options);
}

async function translateDocument(
  model: Translator,
  path: string,
  options: Options,
  threads: Threads,
  { out, records }: Outputs,
): Promise<void> {
  const content = await buffer(bytesOf(path));
  if (content.length > LARGE_FILE) keepHeapsSmall();
  const progress = await Progress.start();
  const task = { id: labelOf(path) };
  const documents = await import('../../translator/documents.js');
  let [count, all] = [0, new Array<TranslatedSegment>()];
  try {
    progress.started(task);
    const translated = await documents.translateDocument(new Answerer(model, threads), content, {
      ...options,
      file: task.id,
      ...((records ?? options.minConfidence) && { onSegments: (segments) => (all = segments) }),
      spawn: content.length > BRIEF ? threads.spawn : undefined,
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
    records?.writeAll(ndjsonLines(all));
    tellLeft(all, options);
  } finally {
    progress.stop();
  }
}

function checkIsLines(path: string, { languages }: Translator, format?: string): void {
  try {
    format ??= formatOf(path, Buffer.alloc(0), languages.source);
  } catch (error) {
    throw withPlace(error, { file: labelOf(path) });
  }
  if (format !== 'text')
    throw new UsageError({
      cause: '--nbest and --alignments are for lines of text',
      cure: 'Leave them out, or give a file of lines.',
    });
}

/** Refuses an output that is one of some other files. */
function checkApart(others: Record<string, string | undefined>, output = '-'): void {
  for (const [what, path = '-'] of Object.entries(others))
    if (output !== '-' && path !== '-' && destinationOf(output) === destinationOf(path))
      throw new UsageError({
        file: output,
        cause: `this is ${what}, and is never written over`,
        cure: 'Name another place for the output.',
      });
}

export async function translate(
  folder: string,
  path: string | undefined,
  options: Options,
): Promise<void> {
  const format =
    options.format === undefined ? undefined : checkedFormat(options.format, UsageError);
  const isLines = Boolean(options.nbest ?? options.alignments);
  const isPiped = (path ?? STANDARD_INPUT) === STANDARD_INPUT;
  const work =
    isLines || (isPiped && (format ?? 'text') === 'text') ? translateLines : translateDocument;

  const { glossary, segments, out = '-' } = options;
  const model = await Translator.open(folder, { glossary, note: tell });
  checkApart({ 'the glossary': glossary }, out);
  checkApart({ 'the glossary': glossary, 'the input': path, 'the translation': out }, segments);
  if (isLines && (segments ?? options.minConfidence) !== undefined)
    throw new UsageError({
      cause: '--nbest and --alignments give no confidence',
      cure: 'Leave them out, or --segments and --min-confidence.',
    });
  if (isLines) checkIsLines(path ?? '', model, format);
  // Other threads would read the corrections without a word about a damaged one.
  model.corrections();
  const threads = new Threads(options, 1);
  const writing = (
    file: string | undefined,
    fill: (writer?: FileWriter) => Promise<void>,
  ): Promise<void> => (file === undefined ? fill() : writeOutput(file, fill));
  try {
    await writing(out === '-' ? undefined : out, (text) =>
      writing(segments === '-' ? '/dev/stdout' : segments, (records) =>
        work(model, path ?? STANDARD_INPUT, options, threads, { out: text, records }),
      ),
    );
  } finally {
    await threads.close();
  }
}
