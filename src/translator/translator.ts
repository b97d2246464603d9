import type { Links } from '../core/align/links.js';
import { atOnce, withPauses } from '../core/collections/slices.js';
import type { Span } from '../core/decode/derivation.js';
import { declaredOf, type Segment, type TranslatedSegment } from '../core/segments/segment.js';
import { checkSyntaxName } from '../core/segments/syntaxes/registry.js';
import { InputError } from '../errors.js';
import type { Correction } from '../formats/corrections.js';
import { OpenBundle, type SharedBundle } from '../graph/bundle/open.js';
import { MAIN } from '../graph/stage.js';
import type { GlossaryEntry } from '../core/memory/glossary.js';
import type { Match } from '../core/memory/hints.js';
import type { CorrectedTerm } from '../core/memory/pair-store.js';
import { newCorrections, type Lesson } from '../formats/lessons.js';
import { catalog } from '../stages/catalog.js';
import { storeOf } from '../stages/memory/opened.js';
import * as types from '../stages/types.js';
import { Vocabulary } from '../core/text/vocabulary.js';
import type { DocumentOptions } from './documents.js';
import type { Explanation } from './explained.js';
import { explainInParts } from './explanation-parts.js';
import { CorrectionStore, Learning, MOST_EDITS } from './learning.js';
import type { OpenOptions, TranslateOptions } from './options.js';
import { pass, type Passage } from './passage.js';
import { pausing } from './pausing.js';
import { planOf, termsStep, type Order, type Plan } from './plan.js';
import { languagesOf, modelOf } from './roles.js';

/** No terms are looked for in a longer correction, whose draft would take long. */
const LONGEST_EDIT = 5000;

export interface Alternative {
  text: string;
  score: number;
  features: Record<string, number>;
  tokens: string[];
  /** Between the sentence's `tokens` and these. */
  links: Links;
  spans: Span[];
  /** Of an exact match, which is taken as it is. It has no features, and the score, tokens and links of the search's best. */
  match?: Match;
}

export interface TranslatedSentence {
  source: string;
  tokens: string[];
  /** Distinct translations, best first. */
  alternatives: Alternative[];
  /** The most similar correction or training sentence. */
  match?: Match;
}

export interface TranslatedLine {
  text: string;
  sentences: TranslatedSentence[];
}

/** An open model as data that can be sent to another thread. Its arrays are not copied. */
export interface SharedModel {
  bundle: SharedBundle;
  glossary?: GlossaryEntry[];
  memory?: readonly Lesson[];
}

/** A model folder, ready to translate and to learn. */
export class Translator {
  private readonly plan: Plan;
  private readonly learning: Learning;
  private glossary?: types.GlossaryModel;
  private migration?: Promise<void>;

  private constructor(
    bundle: OpenBundle,
    private readonly options: OpenOptions,
  ) {
    this.plan = planOf(bundle);
    this.learning = new Learning(bundle.shared, {
      save: options.save,
      memory: options.memory,
      warn: (message) => options.note?.(`warning: ${message}`),
    });
  }

  /**
   * @example
   * const model = await Translator.open('out/word/model');
   * await model.translate('I appreciate your help.'); // 'Ik waardeer je hulp.'
   */
  static async open(folder: string, options: OpenOptions = {}): Promise<Translator> {
    return new Translator(await OpenBundle.open(folder, catalog), options).withGlossary();
  }

  /** Opens on this thread a model that another has `shared`. Both see each other's corrections. */
  static async adopt({ bundle, ...options }: SharedModel): Promise<Translator> {
    return new Translator(await OpenBundle.adopt(bundle, catalog), options).withGlossary();
  }

  get shared(): SharedModel {
    return {
      bundle: this.plan.bundle.shared,
      glossary: this.glossary?.entries,
      memory: this.options.memory,
    };
  }

  get folder(): string {
    return this.plan.bundle.folder;
  }

  /** The codes of the languages that it was trained for, or `und`. */
  get languages(): { source: string; target: string } {
    return languagesOf(this.plan.roles.tokenizer);
  }

  /** The words of each language that its table has, if it has one. */
  get vocabularies(): { source: Vocabulary; target: Vocabulary } | undefined {
    const table = modelOf(this.plan.bundle, this.plan.roles.decoder, types.ruleTable);
    return (
      table && {
        source: new Vocabulary(table.sourceWords),
        target: new Vocabulary(table.targetWords),
      }
    );
  }

  /** Whether a correction carries over to other sentences. Without an aligner, a model learns only whole sentences. */
  get learnsPhrases(): boolean {
    return this.plan.takesHints && this.memory?.aligner !== undefined;
  }

  /** Whether any correction or training pair has a context. If none has, a segment's context makes no difference. */
  get knowsContexts(): boolean {
    return this.learning.corrections().hasContexts || this.memory?.pairs.declared !== undefined;
  }

  private get memory(): types.TranslationMemory | undefined {
    return this.plan.bundle.model(this.plan.memory, types.translationMemory);
  }

  /**
   * Takes in a correction, which is on the disk when this returns.
   *
   * @example
   * await model.learn('The printer is broken.', 'De afdrukker is kapot.');
   * await model.translate('Where is the printer?'); // 'Waar is de afdrukker?'
   */
  async learn(source: string, target: string): Promise<Correction> {
    return (await this.learnAll([{ source, target }]))[0];
  }

  /**
   * Takes all of them or none. The later ones count as newer, and a pair that is known already keeps its id.
   * Up to 100 new pairs are edits, and each gets the `terms` that it changed. More are only counted.
   */
  async learnAll(pairs: readonly Lesson[]): Promise<Correction[]> {
    const corrections = newCorrections(pairs, this.languages.target);
    const fresh = this.learning.log.fresh(corrections).filter(({ terms }) => !terms);
    const isBulk = fresh.length > MOST_EDITS;
    const terms = isBulk || fresh.length === 0 ? [] : await this.termsOf(fresh);
    terms.forEach((own, k) => (fresh[k].terms = own));
    const learnt = await this.learning.log.add(corrections);
    // The counting is done and saved now, so that no translation has to wait for it.
    if (isBulk) await this.termsOf([]);
    return learnt;
  }

  /** For each pair, the terms that it changes in what the model would say now. Nothing is learnt. */
  termsOf(pairs: readonly Lesson[], options: TranslateOptions = {}): Promise<CorrectedTerm[][]> {
    return this.termsAgainst(this.orderFor(options), pairs, options);
  }

  /** Oldest first. */
  corrections(): Correction[] {
    return this.learning.log.list();
  }

  /** Withdraws corrections by their ids. */
  forget(ids: readonly string[]): Promise<void> {
    return this.learning.log.remove(ids);
  }

  /** A text of several lines keeps its lines. */
  async translate(text: string, options: TranslateOptions = {}): Promise<string> {
    return (await this.translateTexts([text], options))[0];
  }

  /** The same for several texts at once. */
  async translateTexts(
    texts: readonly string[],
    options: TranslateOptions = {},
  ): Promise<string[]> {
    const split = texts.map((text) => text.split('\n'));
    const lines = await this.translateLines(split.flat(), options);
    return split.map(({ length }, k) => {
      const own = lines.splice(0, length).join('\n');
      // A correction may have joined or split lines, and then it only holds as a whole.
      const whole = length > 1 ? this.learning.corrected(texts[k]) : undefined;
      return whole !== undefined && whole.split('\n').length !== length ? whole : own;
    });
  }

  async translateLines(
    lines: readonly string[],
    options: TranslateOptions = {},
  ): Promise<string[]> {
    const segments = lines.map((source) => ({ source }));
    const passage = await this.run(segments, options, { isUnjudged: !options.minConfidence });
    return passage.segments.map(({ translation }) => translation);
  }

  /**
   * Translates each text by what its file declares of it, and says whose wording each translation is, and how sure.
   *
   * @example
   * await model.translateSegments([{ source: 'Open {0}', context: 'menu', syntax: 'java' }]);
   */
  async translateSegments(
    segments: readonly Segment[],
    options: TranslateOptions = {},
  ): Promise<TranslatedSegment[]> {
    return (await this.run(segments, options)).segments;
  }

  /**
   * Translates a catalogue, a page, subtitles or a Word file, and gives the same kind of file back.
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
    const segments = lines.map((source) => ({ source }));
    const passage = await this.run(
      segments,
      { ...options, minConfidence: 0 },
      { nbest, isUnjudged: true },
    );
    const translated = passage.segments.map(({ translation }): TranslatedLine => ({
      text: translation,
      sentences: [],
    }));
    for (const { line, source, texts, inputOf } of passage.visits()) {
      await options.pause?.();
      const [list, sentence] = [
        inputOf(this.plan.roles.detokenizer, types.nbest),
        inputOf(this.plan.roles.decoder, types.sentences),
      ];
      if (!list || !sentence) continue;
      const { exact, match } = inputOf(this.plan.roles.detokenizer, types.hints) ?? {};
      const searched = texts.slice(exact ? 1 : 0);
      const found = list.hypotheses
        .slice(0, searched.length)
        .map(({ words, score, values, spans, links = [] }, h): Alternative => ({
          text: searched[h],
          score,
          features: Object.fromEntries(list.features.map((name, k) => [name, values[k]])),
          tokens: words,
          links,
          spans,
        }));
      const others = found.filter(({ text }) => text !== exact?.text);
      const all = exact
        ? [{ ...found[0], text: exact.text, features: {}, match }, ...others]
        : found;
      translated[line].sentences.push({
        source,
        tokens: sentence.source,
        alternatives: all.slice(0, nbest),
        ...(match && { match }),
      });
    }
    return translated;
  }

  /** For each sentence of a text: the rules that were chosen, their rivals, and what context had to do with it. */
  async explain(text: string, options: TranslateOptions = {}): Promise<Explanation[]> {
    const { pause } = options;
    const segments = text.split('\n').map((source) => ({ source }));
    const visits = (
      await this.run(segments, { ...options, minConfidence: 0 }, { nbest: 1, isUnjudged: true })
    ).visits();
    const stores = [this.learning.corrections(), this.memory && storeOf(this.memory.pairs)];
    const explanations: Explanation[] = [];
    for (const { line, source, texts, inputOf } of visits) {
      const work = explainInParts(this.plan, inputOf, texts[0], stores);
      const explained = pause ? await withPauses(work, pause) : atOnce(work);
      explanations.push({ line, source, translation: texts[0], ...explained });
    }
    return explanations;
  }

  private async termsAgainst(
    order: Order,
    pairs: readonly Lesson[],
    options: TranslateOptions,
  ): Promise<CorrectedTerm[][]> {
    const step = this.learnsPhrases ? termsStep(this.plan) : undefined;
    if (!step) return pairs.map(() => []);
    const isShort = ({ source }: Lesson): boolean => source.length <= LONGEST_EDIT;
    const segments = pairs.map((pair) => ({
      source: isShort(pair) ? pair.source : '',
      ...declaredOf(pair),
    }));
    const drafts = (await pass(this.plan, segments, { ...order, isUnjudged: true }, options))
      .segments;
    const edits = pairs.map((pair, k) => ({ ...pair, draft: drafts[k].translation }));
    const bundle = this.plan.bundle.withSteps([step], { step: step.name, port: MAIN });
    const trace = await (options.pause ? pausing(bundle, options.pause) : bundle).run(edits, order);
    return trace(bundle.output) as CorrectedTerm[][];
  }

  private async withGlossary(): Promise<this> {
    const { glossary, note } = this.options;
    if (glossary === undefined) return this;
    if (!this.plan.takesHints) {
      throw new InputError({
        file: this.folder,
        cause:
          'this model has its own tokenizer, decoder or detokenizer, and so cannot take a glossary',
        cure: 'Leave the glossary out, or give those stages an input `hints`.',
      });
    }
    const entries =
      typeof glossary === 'string'
        ? await (
            await import('./glossary-file.js')
          ).readGlossaryFile(glossary, this.languages, note)
        : [...glossary];
    this.glossary = { entries };
    return this;
  }

  private async run(
    segments: readonly Segment[],
    options: TranslateOptions,
    wanted: Pick<Order, 'nbest' | 'isUnjudged'> = {},
  ): Promise<Passage> {
    if (wanted.nbest && !this.plan.roles.decoder) {
      throw new InputError({
        file: this.folder,
        cause:
          'no step of this model makes n-best lists of sentences, so it can only give plain translations',
      });
    }
    for (const { syntax } of segments) checkSyntaxName(syntax);
    await (this.migration ??= this.learning.migrate((edits) =>
      this.termsAgainst({ ...this.orderFor({}), corrections: new CorrectionStore() }, edits, {}),
    ));
    return pass(this.plan, segments, { ...this.orderFor(options), ...wanted }, options);
  }

  private orderFor(options: TranslateOptions): Order {
    const takesRawText = !this.plan.roles.tokenizer?.params.pretokenized;
    const { split = takesRawText, verbatim = takesRawText, accelerators = true } = options;
    return {
      handling: { split, marks: verbatim, accelerators },
      verbatim,
      corrections: this.learning.corrections(),
      glossary: this.glossary,
    };
  }
}
