import { InputError } from '../../errors.js';
import { formatLinks } from '../../formats/links.js';
import type { Line } from '../../formats/lines.js';
import { STANDARD_INPUT } from '../../graph/pipeline/graph.js';
import { Threads, type Budget } from '../../graph/run/threads.js';
import { Translator, type TranslatedLine, type TranslateOptions } from '../../model/translator.js';
import { readLineBatches, type EncodingFlag } from '../input.js';
import { printLines } from '../output.js';

interface Options extends TranslateOptions, EncodingFlag, Budget {
  nbest?: number;
  alignments?: boolean;
}

/** Batches start at one line, so that the first answer comes at once, and grow to spread the cost of starting the steps. */
const LARGEST_BATCH = 1024;
/** A shorter batch is done before other threads would have warmed up. */
const SHARED_FROM = 100;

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

async function answers(
  model: Translator,
  lines: readonly Line[],
  options: Options,
): Promise<string[]> {
  const texts = lines.map(({ text }) => text);
  if (!options.nbest && !options.alignments) return model.translateLines(texts, options);
  const translated = await model.alternatives(texts, options);
  return translated.map((line, k) =>
    options.nbest ? JSON.stringify({ line: lines[k].number, ...line }) : withLinks(line),
  );
}

/** If a batch is refused, the lines before the one at fault are still answered, and that one is named. */
async function answer(model: Translator, lines: readonly Line[], options: Options): Promise<void> {
  try {
    await printLines(await answers(model, lines, options));
  } catch (error) {
    if (!(error instanceof InputError) || error.problem.file) throw error;
    if (lines.length === 1)
      throw new InputError({ ...error.problem, file: 'standard input', line: lines[0].number });
    for (const line of lines) await answer(model, [line], options);
  }
}

export async function translate(folder: string, options: Options): Promise<void> {
  const model = await Translator.open(folder);
  const threads = new Threads(options);
  let size = 1;
  try {
    for await (const lines of readLineBatches(STANDARD_INPUT, options)) {
      if (threads.count > 1 && lines.length >= 2 * SHARED_FROM) threads.prepare();
      for (let at = 0; at < lines.length; size = Math.min(4 * size, LARGEST_BATCH)) {
        const batch = lines.slice(at, (at += size));
        const isShared = threads.count > 1 && batch.length >= SHARED_FROM;
        await answer(model, batch, { ...options, spawn: isShared ? threads.spawn : undefined });
      }
    }
  } finally {
    await threads.close();
  }
}
