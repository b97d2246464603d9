import { InputError } from '../errors.js';
import type { Translator } from '../model/translator.js';
import { canonicalCode, findLanguage, sameLanguage } from '../text/language-codes.js';
import { detector } from '../text/language-id.js';
import type { Detection, Language } from './api.js';
import { Refusal } from './refusal.js';

export const AUTO = 'auto';
const UNKNOWN = 'und';
/** The start of a text is enough to tell its language. */
const SAMPLE = 300;

function nameOf(code: string): string {
  try {
    return new Intl.DisplayNames('en', { type: 'language' }).of(canonicalCode(code)) ?? code;
  } catch {
    return code;
  }
}

/** Some languages, from the likeliest for a text down, each with a confidence from 0 to 100. */
function ranked(text: string, codes: readonly string[]): Detection[] {
  const sample = text
    .slice(0, 10 * SAMPLE)
    .replace(/<[^<>]*>/g, ' ')
    .slice(0, SAMPLE);
  const guesses = detector().detectAll(sample);
  const scores = codes.map(
    (code) => guesses.find(({ lang }) => sameLanguage(lang, code))?.accuracy ?? 0,
  );
  const total = guesses.reduce((sum, { accuracy }) => sum + accuracy, 0) || 1;
  return codes
    .map((language, k) => ({ confidence: Math.round((100 * scores[k]) / total), language }))
    .sort((a, b) => b.confidence - a.confidence);
}

/** The language pairs of a server's models. A model is known by its number. */
export class LanguagePairs {
  private readonly pairs: Translator['languages'][];
  private readonly codes: string[];

  constructor(models: readonly Translator[]) {
    this.pairs = models.map(({ languages }) => languages);
    this.codes = [...new Set(this.pairs.flatMap(({ source, target }) => [source, target]))];
    const keys = this.pairs.map(({ source, target }) =>
      [source, target].map(canonicalCode).join(' to '),
    );
    const second = keys.findIndex((key, k) => keys.indexOf(key) < k);
    if (second < 0) return;
    throw new InputError({
      file: models[second].folder,
      cause: `this model translates ${keys[second]}, and so does ${models[keys.indexOf(keys[second])].folder}`,
      cure: 'A request names only its languages, so give one model for each pair.',
    });
  }

  get first(): Translator['languages'] {
    return this.pairs[0];
  }

  list(): Language[] {
    return this.codes.map((code) => ({
      code,
      name: nameOf(code),
      targets: this.pairs.flatMap(({ source, target }) => (source === code ? target : [])),
    }));
  }

  detect(text: string): Detection[] {
    return ranked(text, this.codes).filter(({ confidence }, k) => k === 0 || confidence > 0);
  }

  /** A model that was trained without a language's code takes any. */
  find(source: string, target: string): number | undefined {
    const into = this.into(target);
    const sources = into.map((k) => this.pairs[k].source);
    const found = findLanguage(sources, source);
    return into[found >= 0 ? found : sources.indexOf(UNKNOWN)];
  }

  /** For the source `auto`, the text decides among the models that give the target. */
  choose(source: string, target: string, text: string): { model: number; detected?: Detection } {
    const sources = this.into(target).map((k) => this.pairs[k].source);
    const detected = source === AUTO ? ranked(text, sources).at(0) : undefined;
    const model = this.find(detected?.language ?? source, target);
    if (model !== undefined) return { model, detected };
    const offered = this.pairs.map((pair) => `${pair.source} to ${pair.target}`).join(', ');
    throw new Refusal(
      400,
      `${source} to ${target} is not supported. This server translates ${offered}.`,
    );
  }

  /** The models that give a language, the closest to it first. */
  private into(target: string): number[] {
    const left: (string | undefined)[] = this.pairs.map((pair) => pair.target);
    const found: number[] = [];
    for (let k; (k = findLanguage(left, target)) >= 0; left[k] = undefined) found.push(k);
    return [...found, ...left.flatMap((code, k) => (code === UNKNOWN ? k : []))];
  }
}
