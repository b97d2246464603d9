import type { Explanation } from '../model/explained.js';
import type { Translator } from '../model/translator.js';

/** What a thread can be asked to do with a model. Arguments and results are cloned on their way. */
export const JOBS = {
  texts: (model: Translator, texts: string[]): Promise<string[]> => model.translateTexts(texts),

  html: (model: Translator, html: string): Promise<string> =>
    model.translateDocument(html, { format: 'html' }),

  file: (
    model: Translator,
    { bytes, name }: { bytes: Uint8Array; name: string },
  ): Promise<Uint8Array> => model.translateDocument(bytes, { file: name, warn: () => undefined }),

  /** Other translations of a text. Each differs from the best in one sentence. */
  async alternatives(
    model: Translator,
    { text, count }: { text: string; count: number },
  ): Promise<string[]> {
    const lines = await model.alternatives(text.split('\n'), { nbest: count + 1 });
    const best = lines.map((line) => line.text).join('\n');
    let done = 0;
    const others = lines
      .flatMap(({ sentences }) => sentences)
      .flatMap(({ alternatives: [first, ...rest] }) => {
        const at = best.indexOf(first.text, done);
        if (at < 0 || first.text === '') return [];
        done = at + first.text.length;
        return rest.map((own) => ({
          loss: first.score - own.score,
          text: best.slice(0, at) + own.text + best.slice(done),
        }));
      })
      .sort((a, b) => a.loss - b.loss);
    return [...new Set(others.map((own) => own.text))]
      .filter((own) => own !== best)
      .slice(0, count);
  },

  async explain(
    model: Translator,
    text: string,
  ): Promise<{ translatedText: string; sentences: Explanation[] }> {
    return { translatedText: await model.translate(text), sentences: await model.explain(text) };
  },
};

export type Kind = keyof typeof JOBS;
export type InputOf<K extends Kind> = Parameters<(typeof JOBS)[K]>[1];
export type ResultOf<K extends Kind> = Awaited<ReturnType<(typeof JOBS)[K]>>;

export interface Job {
  kind: Kind;
  model: number;
  input: unknown;
}

/** An error loses its class between threads. One that the client can mend travels as text. */
export type Outcome = { result: unknown } | { refusal: string };
