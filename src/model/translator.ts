import type { Links } from '../align/links.js';
import type { Span } from '../decode/derivation.js';
import { InputError } from '../errors.js';
import { edgeInto, OpenBundle, type Step } from '../graph/bundle/open.js';
import type { RecordType } from '../graph/ports.js';
import { grouped, LIMITS } from '../limits.js';
import { catalog } from '../stages/catalog.js';
import * as types from '../stages/types.js';
import type { DocumentOptions } from './documents.js';
import { explainSentence, type Explanation } from './explanation.js';
import type { TranslateOptions } from './options.js';
import { rolesOf, type Roles } from './roles.js';
import { routeOf, type Passage, type Route } from './route.js';
import { upgrade } from './upgrade.js';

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

/** A sentence that went through the model: its line, the texts of its alternatives, and its record of a type that goes into a step. */
interface Visit {
  line: number;
  source: string;
  texts: string[];
  inputOf: <T>(step: Step | undefined, type: RecordType<T>) => T | undefined;
}

/** A model folder, ready to translate. */
export class Translator {
  private readonly roles: Roles;
  private readonly route: Route;

  private constructor(private readonly bundle: OpenBundle) {
    upgrade(bundle);
    this.roles = rolesOf(bundle);
    this.route = routeOf(bundle);
  }

  /**
   * @example
   * const model = await Translator.open('out/word/model');
   * await model.translate('I appreciate your help.'); // 'Ik waardeer je hulp.'
   */
  static async open(folder: string): Promise<Translator> {
    return new Translator(await OpenBundle.open(folder, catalog));
  }

  /** The codes of the languages that it was trained for, or `und`. */
  get languages(): { source: string; target: string } {
    const { source = 'und', target = 'und' } = (this.roles.tokenizer?.params ?? {}) as Partial<
      Record<string, string>
    >;
    return { source, target };
  }

  /** A text of several lines keeps its lines. */
  async translate(text: string, options: TranslateOptions = {}): Promise<string> {
    return (await this.translateLines(text.split('\n'), options)).join('\n');
  }

  async translateLines(
    lines: readonly string[],
    options: TranslateOptions = {},
  ): Promise<string[]> {
    return (await this.run(lines, options)).texts;
  }

  /**
   * Translates a PO, XLIFF, HTML, Markdown, subtitle or JSON file, and gives the same kind of file back.
   *
   * @example
   * await model.translateDocument('<p>I need <b>your help</b>.</p>', { format: 'html' });
   */
  async translateDocument(content: string, options?: DocumentOptions): Promise<string>;
  async translateDocument(content: Uint8Array, options?: DocumentOptions): Promise<Uint8Array>;
  async translateDocument(
    content: string | Uint8Array,
    options: DocumentOptions = {},
  ): Promise<string | Uint8Array> {
    return (await import('./documents.js')).translateDocument(this, content, options);
  }

  /** The same from one path to another, which is replaced whole or not at all. */
  async translateFile(path: string, out: string, options: DocumentOptions = {}): Promise<void> {
    return (await import('./documents.js')).translateFile(this, path, out, options);
  }

  /** Each line with its sentences' n-best lists, feature values and word alignments. */
  async alternatives(
    lines: readonly string[],
    { nbest = 1, ...options }: TranslateOptions & { nbest?: number } = {},
  ): Promise<TranslatedLine[]> {
    const passage = await this.run(lines, options, nbest);
    const translated = passage.texts.map((text): TranslatedLine => ({ text, sentences: [] }));
    for (const { line, source, texts, inputOf } of this.visits(passage)) {
      const [list, sentence] = [
        inputOf(this.roles.detokenizer, types.nbest),
        inputOf(this.roles.decoder, types.sentences),
      ];
      if (!list || !sentence) continue;
      const alternatives = list.hypotheses
        .slice(0, Math.min(nbest, texts.length))
        .map(({ words, score, values, spans, links = [] }, h) => ({
          text: texts[h],
          score,
          features: Object.fromEntries(list.features.map((name, k) => [name, values[k]])),
          tokens: words,
          links,
          spans,
        }));
      translated[line].sentences.push({ source, tokens: sentence.source, alternatives });
    }
    return translated;
  }

  /** For each sentence of a text: the rules that were chosen, their rivals, and what context had to do with it. */
  async explain(text: string, options: TranslateOptions = {}): Promise<Explanation[]> {
    return this.visits(await this.run(text.split('\n'), options, 1)).map(
      ({ source, texts, inputOf }) => ({
        source,
        translation: texts[0],
        steps: explainSentence(this.bundle, inputOf),
      }),
    );
  }

  private async run(
    lines: readonly string[],
    options: TranslateOptions,
    nbest?: number,
  ): Promise<Passage & { texts: string[] }> {
    const takesRawText = !this.roles.tokenizer?.params.pretokenized;
    const {
      split = takesRawText,
      verbatim = takesRawText,
      accelerators = true,
      spawn,
      warn,
    } = options;
    const pairs = lines.flatMap((source, id) => {
      if (source.length <= LIMITS.line) return source.trim() === '' ? [] : [{ id, source }];
      warn?.(`this text has over ${grouped(LIMITS.line)} characters, and is left as it is`, id + 1);
      return [];
    });
    if (nbest && !this.roles.decoder) {
      throw new InputError({
        file: this.bundle.folder,
        cause:
          'no step of this model makes n-best lists of sentences, so it can only give plain translations',
      });
    }
    const handling = { split, marks: verbatim, accelerators };
    const passage = await this.route(pairs, handling, { verbatim, nbest }, spawn);
    for (const id of new Set(
      passage.sentences.filter(({ layout }) => layout?.cut).map(({ id }) => id),
    ))
      warn?.(
        `a sentence has over ${grouped(LIMITS.sentence)} tokens, and is translated in parts`,
        id + 1,
      );
    const texts = [...lines];
    for (const { id, text } of passage.translations) texts[id] = text;
    return { ...passage, texts };
  }

  private visits({ sentences, translations, trace, recordOf }: Passage): Visit[] {
    const texts = translations.flatMap(({ sentences: own = [] }) => own);
    return sentences.flatMap(({ id, layout, source }, k) => {
      const inputOf = <T>(step: Step | undefined, type: RecordType<T>): T | undefined => {
        const edge = edgeInto(step, type);
        return edge && (recordOf(trace(edge), k) as T | undefined);
      };
      return source.length > 0
        ? [{ line: id, source: layout?.text ?? '', texts: texts[k], inputOf }]
        : [];
    });
  }
}
