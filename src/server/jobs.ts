import type { TranslatedSegment } from '../core/segments/segment.js';
import type { CorrectedTerm } from '../core/memory/pair-store.js';
import type { Lesson } from '../formats/lessons.js';
import type { Pause } from '../translator/options.js';
import type { Translator } from '../translator/translator.js';
import { read, type Batch, type Reading } from './reader.js';

/** Other translations of a text. Each differs from the best in one sentence. */
async function alternativesOf(
  model: Translator,
  text: string,
  count: number,
  pause: Pause,
): Promise<string[]> {
  const lines = await model.alternatives(text.split('\n'), { nbest: count + 1, pause });
  const best = lines.map((line) => line.text).join('\n');
  let done = 0;
  const changes = lines
    .flatMap(({ sentences }) => sentences)
    .flatMap(({ alternatives: [first, ...rest] }) => {
      const at = best.indexOf(first.text, done);
      if (at < 0 || first.text === '') return [];
      done = at + first.text.length;
      return rest
        .filter((own) => own.text !== first.text)
        .map((own) => ({ loss: first.score - own.score, at, end: done, text: own.text }));
    })
    .sort((a, b) => a.loss - b.loss);
  // Each is as long as the whole text, so no more are spelled out than were asked for.
  const others = new Set<string>();
  for (const { at, end, text: own } of changes)
    if (others.size < count) others.add(best.slice(0, at) + own + best.slice(end));
  return [...others];
}

/** What a thread can be asked to do with a model. Arguments and results are cloned on their way. */
export const JOBS = {
  texts: (model: Translator, texts: string[], pause: Pause): Promise<string[]> =>
    model.translateTexts(texts, { pause }),

  async batches(model: Translator, batches: Batch[], pause: Pause): Promise<TranslatedSegment[][]> {
    const translations: TranslatedSegment[][] = [];
    for (const { segments, ...options } of batches)
      translations.push(await model.translateSegments(segments, { ...options, pause }));
    return translations;
  },

  terms: async (model: Translator, lesson: Lesson, pause: Pause): Promise<CorrectedTerm[]> =>
    (await model.termsOf([lesson], { pause }))[0],

  read: (_: Translator, reading: Reading): ReturnType<typeof read> => read(reading),

  alternatives: (
    model: Translator,
    { text, count }: { text: string; count: number },
    pause: Pause,
  ): Promise<string[]> => alternativesOf(model, text, count, pause),

  /** The answer is JSON already, since it is a hundred times as long as its text, and slow to clone. */
  async explain(model: Translator, text: string, pause: Pause): Promise<string> {
    const translatedText = JSON.stringify(await model.translate(text, { pause }));
    const sentences: string[] = [];
    for (const sentence of await model.explain(text, { pause })) {
      await pause();
      sentences.push(JSON.stringify(sentence));
    }
    return `{"translatedText":${translatedText},"sentences":[${sentences.join()}]}`;
  },
};

export type Kind = keyof typeof JOBS;
export type InputOf<K extends Kind> = Parameters<(typeof JOBS)[K]>[1];
export type ResultOf<K extends Kind> = Awaited<ReturnType<(typeof JOBS)[K]>>;

export interface Job {
  kind: Kind;
  model: number;
  input: unknown;
  /** In shared memory. It becomes 1 when nobody waits for the result any more. */
  dropped?: Int32Array;
}
