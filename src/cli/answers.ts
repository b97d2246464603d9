import type { Line } from '../formats/lines.js';
import { formatLinks } from '../formats/links.js';
import type { TranslateOptions } from '../model/options.js';
import { Translator, type SharedModel, type TranslatedLine } from '../model/translator.js';

export interface AnswerFlags extends Pick<TranslateOptions, 'split' | 'verbatim' | 'accelerators'> {
  nbest?: number;
  alignments?: boolean;
}

/** What `translate` prints for some lines. */
export interface Answers {
  texts: string[];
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

export async function answersOf(
  model: Translator,
  lines: readonly Line[],
  flags: AnswerFlags,
): Promise<Answers> {
  const warnings: Answers['warnings'] = [];
  const sources = lines.map(({ text }) => text);
  const options = {
    ...flags,
    warn: (message: string, line = 1) => warnings.push([message, lines[line - 1].number]),
  };
  if (!flags.nbest && !flags.alignments)
    return { texts: await model.translateLines(sources, options), warnings };
  const texts = (await model.alternatives(sources, options)).map((line, k) =>
    flags.nbest ? JSON.stringify({ line: lines[k].number, ...line }) : withLinks(line),
  );
  return { texts, warnings };
}

/** The threads of a command serve one model. */
let adopted: Promise<Translator> | undefined;

/** The same as a task for another thread, which takes the lines through every step of the model. */
export async function answerOnThread(
  shared: SharedModel,
  lines: readonly Line[],
  flags: AnswerFlags,
): Promise<Answers> {
  const model = await (adopted ??= Translator.adopt(shared));
  return answersOf(model, lines, flags);
}

export const ANSWERS_MODULE = import.meta.url;
