import pLimit from 'p-limit';
import { asItIs, type Segment, type TranslatedSegment } from '../core/segments/segment.js';
import { ndjsonLines } from '../files/ndjson.js';
import { formatLinks } from '../formats/links.js';
import type { Threads } from '../graph/run/threads.js';
import type { TranslateOptions } from '../translator/options.js';
import { Translator, type SharedModel, type TranslatedLine } from '../translator/translator.js';

export interface AnswerFlags extends Pick<
  TranslateOptions,
  'split' | 'verbatim' | 'accelerators' | 'minConfidence'
> {
  nbest?: number;
  alignments?: boolean;
}

/** A segment, with the number that a warning calls it by. */
export interface Line extends Segment {
  number: number;
}

/** What `translate` prints for some lines. With `nbest` or `alignments`, those are part of each translation. */
export interface Answers {
  segments: TranslatedSegment[];
  warnings: [message: string, line: number][];
}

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

async function answersOf(
  model: Translator,
  lines: readonly Line[],
  flags: AnswerFlags,
): Promise<Answers> {
  const warnings: Answers['warnings'] = [];
  const options = {
    ...flags,
    warn: (message: string, line = 1) => warnings.push([message, lines[line - 1].number]),
  };
  if (!flags.nbest && !flags.alignments)
    return { segments: await model.translateSegments(lines, options), warnings };
  const sources = lines.map(({ source }) => source);
  const translated = await model.alternatives(sources, options);
  const texts = flags.nbest
    ? [...ndjsonLines(translated.map((line, k) => ({ line: lines[k].number, ...line })))]
    : translated.map(withLinks);
  const segments = texts.map((translation, k) => ({ ...asItIs(lines[k]), translation }));
  return { segments, warnings };
}

/** The threads of a command serve one model at a time. */
let adopted: { id: number; model: Promise<Translator> } | undefined;

/** The same as a task for another thread, which takes the lines through every step of the model. */
export async function answerOnThread(
  [id, shared]: [number, SharedModel],
  lines: readonly Line[],
  flags: AnswerFlags,
): Promise<Answers> {
  if (adopted?.id !== id) adopted = { id, model: Translator.adopt(shared) };
  return answersOf(await adopted.model, lines, flags);
}

/**
 * So many characters are soon done, and are not worth the start of a thread. Any more go to another
 * thread, even if only one may work, since the main thread must stay free to hear Ctrl-C.
 */
export const BRIEF = 1000;
/** Batches start at one line, so that the first answer comes at once, and grow to spread the cost of starting the steps. */
const LARGEST_BATCH = 128;
const SMALLEST_SHARE = 25;
/** Fewer lines are done before further threads would have warmed up. */
const SHARED_FROM = 200;

/** Shares lines out among the threads of a command. */
export class Answerer {
  private static count = 0;
  private readonly id = Answerer.count++;
  private size = 1;
  private isPrepared = false;

  constructor(
    private readonly model: Translator,
    private readonly threads: Threads,
  ) {}

  /** Starts on some lines, and gives their batches in order. */
  start(
    lines: readonly Line[],
    { split, verbatim, accelerators, minConfidence, nbest, alignments }: AnswerFlags,
  ): [lines: Line[], answers: Promise<Answers>][] {
    const { model, threads } = this;
    const flags = { split, verbatim, accelerators, minConfidence, nbest, alignments };
    const isBrief = lines.reduce((sum, { source }) => sum + source.length, 0) <= BRIEF;
    const sharers = lines.length >= SHARED_FROM && !isBrief ? threads.count : 1;
    if (lines.length >= SHARED_FROM && !isBrief && !this.isPrepared) {
      this.isPrepared = true;
      threads.prepare(import.meta.url, sharers);
    }
    // The pool does not start waiting tasks in the order given.
    const inOrder = pLimit(sharers);
    const batches: [Line[], Promise<Answers>][] = [];
    for (let at = 0; at < lines.length; this.size = Math.min(4 * this.size, LARGEST_BATCH)) {
      // The last batches shrink, so that the threads end together.
      const share = Math.max(SMALLEST_SHARE, Math.ceil((lines.length - at) / (2 * sharers - 1)));
      const batch = lines.slice(at, (at += Math.min(this.size, share)));
      const answers = inOrder(async () =>
        isBrief
          ? await answersOf(model, batch, flags)
          : await threads.spawn(
              import.meta.url,
              answerOnThread,
              [this.id, model.shared],
              batch,
              flags,
            ),
      );
      // They are awaited one by one, and an early failure of a later one must not count as unhandled.
      answers.catch(() => undefined);
      batches.push([batch, answers]);
    }
    return batches;
  }

  get languages(): Translator['languages'] {
    return this.model.languages;
  }

  get knowsContexts(): boolean {
    return this.model.knowsContexts;
  }

  async translateSegments(
    segments: readonly Segment[],
    options: TranslateOptions,
  ): Promise<TranslatedSegment[]> {
    const lines = segments.map((segment, k) => ({ ...segment, number: k + 1 }));
    const all = await Promise.all(this.start(lines, options).map(([, answers]) => answers));
    for (const warning of all.flatMap(({ warnings }) => warnings)) options.warn?.(...warning);
    return all.flatMap((answers) => answers.segments);
  }
}
