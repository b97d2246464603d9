import { capitalize, lowercase, type Recaser } from '../text/casing.js';
import { unmarked } from '../text/spacing.js';
import type { Layout } from './layout.js';
import type { Aligned } from './placement.js';
import { endsSentence } from './punctuation.js';

/** The languages in which a title's words each take a capital, with those that take none. */
const TITLE_CASE = new Map([
  ['en', 'a an and as at but by for from in of on or the to with'],
  ['tr', 've ile da de ki mi mı veya'],
  ['az', 'və ilə da də'],
  ['id', 'dan di ke dari untuk yang atau'],
]);

const hasCase = (token: string): boolean => /[\p{Lu}\p{Ll}]/u.test(token);
const startsUpper = (token: string): boolean => /^\P{L}?\p{Lu}/u.test(token);
const isUpper = (token: string): boolean => /^\P{Ll}*\p{Lu}\P{Ll}*\p{Lu}\P{Ll}*$/u.test(token);

/** Gives a translation the capitals of its language, and then those that its source asks for. */
export class Capitals {
  constructor(
    private readonly language: string,
    private readonly recaser?: Recaser,
  ) {}

  private upper(token: string): string {
    const upper = token.toLocaleUpperCase(
      /^(?:tr|az|el|lt)$/.test(this.language) ? this.language : 'en',
    );
    return token.startsWith('￭\\') || token.startsWith('\\') ? token : upper;
  }

  apply({ written, tokens: source, marks }: Layout, { words, links }: Aligned): string[] {
    const { recaser, language } = this;
    const held = new Set(marks?.placeholders.map(({ at }) => at));
    const isWord = (i: number): boolean => !held.has(i) && hasCase(written[i] ?? '');
    const own = [...written.keys()].filter(isWord);
    const isTitle =
      own.length > 1 &&
      own.every((i) => startsUpper(written[i]) || written[i].length <= 3) &&
      own.slice(1).some((i) => startsUpper(written[i]) && written[i].length > 3);
    const isShouted =
      own.length > 1 &&
      own.every((i) => !/\p{Ll}/u.test(written[i])) &&
      own.some((i) => written[i].length > 2);
    if (isShouted) return words.map((word) => this.upper(word));

    const sourcesOf = words.map((): number[] => []);
    for (const [i, j] of links) if (isWord(i)) sourcesOf[j].push(i);
    const opensSource = (i: number): boolean => i === own[0] && ![...held].some((at) => at < i);
    const forms = recaser?.formsOf(words) ?? [];
    const cased = words.map((word, j) => {
      const form = forms[j];
      const copied = [...sourcesOf[j], ...(form ? [] : own)].find(
        (i) => unmarked(source[i]) === unmarked(word),
      );
      if (copied !== undefined) {
        const asWritten = word.replace(unmarked(word), () => unmarked(written[copied]));
        const usual = recaser?.sourceFormOf(source[copied]);
        const isOnlyInitial = asWritten === capitalize(word, language);
        if (!form) return opensSource(copied) && isOnlyInitial && usual === word ? word : asWritten;
        if (opensSource(copied) && isOnlyInitial) return form;
        // A word that both languages spell alike, or one with capitals that it does not usually have, is as it was written.
        if (usual === recaser?.usualFormOf(word) && form === usual) return asWritten;
        if (
          asWritten !== word &&
          (!isOnlyInitial || (usual !== undefined && usual !== asWritten && !isTitle))
        )
          return asWritten;
      }
      const isStressed = (i: number): boolean => {
        const usual = recaser?.sourceFormOf(source[i]);
        return (
          isUpper(written[i]) && (usual === undefined ? written[i].length > 3 : !isUpper(usual))
        );
      };
      return sourcesOf[j].length > 0 && sourcesOf[j].every(isStressed)
        ? this.upper(word)
        : (form ?? word);
    });

    const minor = isTitle ? TITLE_CASE.get(language)?.split(' ') : undefined;
    const firstWord = words.findIndex((word) => /[\p{L}\p{N}]/u.test(word));
    const wantsCapital =
      own.length > 0 && opensSource(own[0])
        ? startsUpper(written[own[0]])
        : (recaser?.capitalStart ?? false);
    const starts = new Set([
      ...(marks?.pairs.map(({ range }) => range[0]) ?? []),
      ...(marks?.anchors.map((at) => at + 1) ?? []),
    ]);
    return cased.map((form, j) => {
      if (form !== lowercase(form)) return form;
      const sign = unmarked(words[j - 1] ?? '');
      // After a full stop, a colon, a quote or a tag, the source tells whether something new begins.
      const isNew = sourcesOf[j].some(
        (i) =>
          starts.has(i) &&
          startsUpper(written[i]) &&
          (endsSentence(sign) || recaser?.sourceFormOf(source[i]) !== written[i]) &&
          written[i] !== 'I' &&
          !opensSource(i),
      );
      const takesCapital =
        j === firstWord ? wantsCapital : isNew || (minor && !minor.includes(form));
      return takesCapital ? capitalize(form, language) : form;
    });
  }
}
