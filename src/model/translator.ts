import type { Links } from '../align/links.js';
import type { Span } from '../decode/derivation.js';
import { InputError } from '../errors.js';
import { OpenBundle, type Step } from '../graph/bundle/open.js';
import type { Runtime } from '../graph/runtime.js';
import { catalog } from '../stages/parts/catalog.js';
import type { NBest, Pair, Sentence, Translation } from '../stages/parts/records.js';
import { splitSentences } from '../text/sentences.js';
import { inSourceOrder, maskMarkup } from '../text/verbatim.js';
import { explainSentence, type Explanation } from './explanation.js';

export interface TranslateOptions {
  /** Translates the sentences of a line one by one. By default it does, unless the model takes tokenised text. */
  split?: boolean;
  /** Keeps numbers, addresses, tags and placeholders as they are. It has the same default. */
  verbatim?: boolean;
  /** Hands the heavy work to other threads. */
  spawn?: Runtime['spawn'];
}

export interface Alternative {
  text: string;
  score: number;
  features: Record<string, number>;
  tokens: string[];
  /** Between the sentence's `tokens` and these. */
  links: Links;
  spans: Span[];
}

export interface TranslatedSentence {
  source: string;
  tokens: string[];
  /** Distinct translations, best first. */
  alternatives: Alternative[];
}

export interface TranslatedLine {
  text: string;
  sentences: TranslatedSentence[];
}

/** A sentence on its way through the model, and the white space round it. */
interface Piece {
  before: string;
  source: string;
  after: string;
  /** What the model is given, and the way back from what it gives. */
  masked: string;
  restore: (translation: string) => string;
}

/** A model folder, ready to translate. */
export class Translator {
  private constructor(private readonly bundle: OpenBundle) {}

  /**
   * @example
   * const model = await Translator.open('out/word/model');
   * await model.translate('I appreciate your help.'); // 'Ik waardeer je hulp.'
   */
  static async open(folder: string): Promise<Translator> {
    return new Translator(await OpenBundle.open(folder, catalog));
  }

  /** A text of several lines keeps its lines. */
  async translate(text: string, options: TranslateOptions = {}): Promise<string> {
    return (await this.translateLines(text.split('\n'), options)).join('\n');
  }

  async translateLines(
    lines: readonly string[],
    options: TranslateOptions = {},
  ): Promise<string[]> {
    const { pieces, translations } = await this.run(lines, options, {});
    return pieces.map((line) => joinPieces(line, (id) => translations.get(id)?.text));
  }

  /** Each line with its sentences' n-best lists, feature values and word alignments. */
  async alternatives(
    lines: readonly string[],
    { nbest = 1, ...options }: TranslateOptions & { nbest?: number } = {},
  ): Promise<TranslatedLine[]> {
    const { pieces, translations, recordsAt } = await this.run(lines, options, { nbest });
    const [lists, tokenized] = [
      recordsAt<NBest>('detokenize', 'nbest'),
      recordsAt<Sentence>('decode', 'sentences'),
    ];
    const describe = (id: number, { source, restore }: Piece): TranslatedSentence[] => {
      const [list, sentence, texts] = [
        lists.get(id),
        tokenized.get(id),
        translations.get(id)?.alternatives,
      ];
      if (!list || !sentence || !texts) return [];
      const alternatives = list.hypotheses
        .slice(0, nbest)
        .map(({ words, score, values, spans, links = [] }, h) => ({
          text: restore(texts[h]),
          score,
          features: Object.fromEntries(list.features.map((name, k) => [name, values[k]])),
          tokens: words,
          links,
          spans,
        }));
      return [{ source, tokens: sentence.source, alternatives }];
    };
    return pieces.map((line) => ({
      text: joinPieces(line, (id) => translations.get(id)?.text),
      sentences: [...line].flatMap(([id, piece]) => describe(id, piece)),
    }));
  }

  /** For each sentence of a text: the rules that were chosen, their rivals, and what context had to do with it. */
  async explain(text: string, options: TranslateOptions = {}): Promise<Explanation[]> {
    const { pieces, translations, recordsAt } = await this.run(text.split('\n'), options, {
      nbest: 1,
    });
    return pieces
      .flatMap((line) => [...line])
      .flatMap(([id, { source, restore }]) => {
        const translation = translations.get(id);
        if (!translation) return [];
        const steps = explainSentence(this.bundle, <T>(stage: string, port: string) =>
          recordsAt<T & { id: number }>(stage, port).get(id),
        );
        return [{ source, translation: restore(translation.text), steps }];
      });
  }

  private async run(
    lines: readonly string[],
    options: TranslateOptions,
    { nbest }: { nbest?: number },
  ): Promise<{
    pieces: Map<number, Piece>[];
    translations: Map<number, Translation>;
    recordsAt: <T extends { id: number }>(stage: string, port: string) => Map<number, T>;
  }> {
    const { bundle } = this;
    const takesRawText = !bundle.step('tokenize')?.params.pretokenized;
    const { split = takesRawText, verbatim = takesRawText } = options;
    let count = 0;
    const pieces = lines.map(
      (line) => new Map(piecesOf(line, { split, verbatim }).map((piece) => [++count, piece])),
    );
    const pairs = pieces.flatMap((line) =>
      [...line].flatMap(([id, { masked }]): Pair[] => (masked ? [{ id, source: masked }] : [])),
    );

    // A reranker keeps the lists that it was tuned on, if those are longer.
    const detail = nbest && {
      nbest: Math.max(nbest, Number(this.stepOf('decode').params.nbest)),
      detail: true,
    };
    const trace = await bundle.run(
      pairs,
      {
        decode: { verbatim, ...detail },
        ...(nbest && { rerank: { keep: nbest }, detokenize: { alternatives: true } }),
      },
      options.spawn,
    );
    const byId = <T extends { id: number }>(records: unknown[]): Map<number, T> =>
      new Map((records as T[]).map((record) => [record.id, record]));
    return {
      pieces,
      translations: byId(trace(bundle.output)),
      recordsAt: (stage, port) => byId((bundle.step(stage)?.inputs[port] ?? []).flatMap(trace)),
    };
  }

  private stepOf(stage: string): Step {
    const step = this.bundle.step(stage);
    if (step) return step;
    throw new InputError({
      file: this.bundle.folder,
      cause: `this model has no \`${stage}\` step, so it can only give plain translations`,
    });
  }
}

/** Markup is masked first, since a full stop inside a tag ends no sentence. */
function piecesOf(
  line: string,
  { split, verbatim }: Record<'split' | 'verbatim', boolean>,
): Piece[] {
  const { text, unmask } = verbatim
    ? maskMarkup(line)
    : { text: line, unmask: (same: string): string => same };
  return (split ? splitSentences(text) : [text]).map((sentence) => {
    const masked = sentence.trim();
    const before = sentence.slice(0, sentence.length - sentence.trimStart().length);
    const source = unmask(masked);
    const restore = (translation: string): string =>
      verbatim ? inSourceOrder(unmask(translation), source) : translation;
    return {
      before,
      source,
      masked,
      after: sentence.slice(before.length + masked.length),
      restore,
    };
  });
}

function joinPieces(
  line: ReadonlyMap<number, Piece>,
  textOf: (id: number) => string | undefined,
): string {
  const texts = [...line].map(
    ([id, { before, after, restore }]) => before + restore(textOf(id) ?? '') + after,
  );
  // Sentences that had no space between them may need one in the target language.
  return texts.reduce((joined, text) =>
    /[.!?]$/.test(joined) && /^\S/.test(text) ? `${joined} ${text}` : joined + text,
  );
}
