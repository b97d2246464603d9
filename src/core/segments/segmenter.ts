import type { Sliced } from '../collections/slices.js';
import { isTurkic, lowercase } from '../text/casing.js';
import { markSpacing, SPACE_TOKEN, type Piece } from '../text/spacing.js';
import {
  composed,
  piecesBetweenSpaces,
  piecesOf,
  primaryLanguage,
  tokensBetweenSpaces,
  type Located,
  type Revision,
} from '../text/tokenizer.js';
import type { WordTest } from './accelerators.js';
import { inlineContextOf } from './inline-context.js';
import { extentOf, marksOf, taggedIn, type Parsed } from './positions.js';
import { moved, type Layout, type Range } from './layout.js';
import { looksLikeLabel, type Lexicon } from './lexicon.js';
import { classToken, type Mark } from './marks.js';
import { scan } from './scan.js';
import { declaredOf, type Segment } from './segment.js';
import { readSyntax } from './syntaxes/registry.js';
import { Sentences, withLastStops, type Stretch } from './sentences.js';
import { withForeign, withLetters, withUnlearnt } from './unlearnt.js';
import { wordsOf, type Word } from './words.js';

export interface SegmenterSettings {
  language: string;
  side: 'source' | 'target';
  /** The language that is translated into. */
  target?: string;
  revision: Revision;
  pretokenized: boolean;
  lowercase: boolean;
  marks: boolean;
  accelerators: boolean;
  split: boolean;
}

/** A sentence as the models see it, and as it was written. */
export interface Tokens {
  tokens: string[];
  written: string[];
  tagged?: Range[];
  /** It does not spell its whole segment. */
  partial?: boolean;
}

/** These languages put the year before the day, or the whole before the part, so numbers must be free to move. */
const REORDERS_NUMBERS = new Set('az eu hi hu ja kk ko lt lv mn tr uz zh'.split(' '));

/** A tagger reads a placeholder's own text, up to this length. */
const LONGEST_WRITTEN = 60;

/** Parses the segments of one language into words and marks, for training and for translation alike. */
export class Segmenter {
  /** Whether every segment is one sentence, and all of it is words. */
  readonly isPlain: boolean;
  private readonly language: string;

  constructor(
    private readonly settings: SegmenterSettings,
    private readonly lexicon?: Lexicon,
  ) {
    this.language = primaryLanguage(settings.language);
    this.isPlain = !settings.marks && !settings.split;
  }

  scan(
    text: string,
    syntax?: string,
    isOneWord: WordTest = this.lexicon?.isOneWord.bind(this.lexicon) ?? looksLikeLabel,
  ): Mark[] {
    const { marks, accelerators, side, target = 'und' } = this.settings;
    if (!marks) return [];
    const keepsOrder = !REORDERS_NUMBERS.has(primaryLanguage(target));
    const found = scan(text, accelerators ? isOneWord : undefined, syntax);
    for (const mark of found) if (mark.class === 'number' && keepsOrder) mark.ordered = true;
    if (!this.lexicon) return found;
    const all = withUnlearnt(text, found, this.lexicon);
    if (side === 'target') return all;
    return withForeign(text, withLetters(text, all, this.lexicon, this.language), this.lexicon);
  }

  parse(text: string, marks = this.scan(text)): Parsed {
    const lexicon = this.settings.side === 'source' ? this.lexicon : undefined;
    const words = wordsOf(text, marks, (plain) =>
      lexicon && this.settings.split
        ? withLastStops(plain, this.split, lexicon)
        : this.split(plain),
    );
    return { text, marks, words, sentences: new Sentences(text, words, this.language, lexicon) };
  }

  private readonly split = (plain: string): Located[] => {
    const { language, revision, pretokenized } = this.settings;
    return pretokenized ? piecesBetweenSpaces(plain) : piecesOf(plain, language, revision);
  };

  sentencesOf({ sentences }: Parsed): Stretch[] {
    return sentences.find(this.settings);
  }

  /** The sentences of a text to learn from. There is at least one. */
  sentences(text: string, syntax?: string): Tokens[] {
    const parsed = this.parse(text, this.scan(text, syntax));
    const all = this.sentencesOf(parsed).map(({ from, to }) => this.sentenceOf(parsed, from, to));
    return all.length > 0 ? all : [{ tokens: [], written: [] }];
  }

  /** The tokens of a text in which nothing is a mark. */
  plainTokens(text: string): Tokens {
    if (!this.settings.pretokenized) return this.tokensOf(text, wordsOf(text, [], this.split));
    // Such text is often in lower case already, and one look at the whole line tells.
    const line = composed(text);
    const written = tokensBetweenSpaces(line);
    const isLower = !this.settings.lowercase || this.lower(line) === line;
    return { tokens: isLower ? written.slice() : written.map(this.lower), written };
  }

  private readonly lower = (text: string): string =>
    lowercase(
      this.settings.revision > 1 && isTurkic(this.language) ? text.replaceAll('I', 'ı') : text,
    );

  /** Some of a segment's words, as a sentence to learn from. */
  sentenceOf(parsed: Parsed, from?: number, to?: number): Tokens {
    const words = parsed.words.slice(from, to);
    const partial = parsed.marks.length > 0 || words.length < parsed.words.length;
    const { tokens, written } = this.tokensOf(parsed.text, words);
    const ranges = taggedIn(parsed.marks, words);
    if (ranges.length === 0) return { tokens, written, partial };
    const positions = positionsOf(tokens);
    const tagged = ranges.map(([start, end]): Range => [positions[start], positions[end]]);
    return { tokens, written, partial, tagged };
  }

  tokensOf(segment: string, words: readonly Word[]): Tokens {
    const { settings, language } = this;
    const isSource = settings.side === 'source';
    const literalOf = ({ literal, start, end }: Mark): string =>
      literal ?? segment.slice(start, end);
    const pieces = words.map(({ text, spaceBefore, placeholder }, at): Piece => {
      // French has a space before ? ! : ; and within guillemets, which writers put or leave out.
      const isOptional =
        isSource &&
        language === 'fr' &&
        settings.revision > 1 &&
        (/^[?!:;»]$/.test(text) || words[at - 1]?.text === '«');
      return placeholder?.class
        ? {
            text:
              this.lexicon?.standIn(placeholder.class, literalOf(placeholder)) ??
              classToken(placeholder.class),
            spaceBefore,
            takesMarks: true,
          }
        : { text: composed(text), spaceBefore: spaceBefore && !isOptional };
    });
    const spell = (all: Piece[]): string[] =>
      settings.pretokenized ? all.map(({ text }) => text) : markSpacing(all);
    const cased = spell(pieces);
    const tokens = settings.lowercase ? cased.map(this.lower) : cased;
    if (!isSource || !words.some(({ placeholder }) => placeholder?.class))
      return { tokens, written: cased };
    const positions = positionsOf(cased);
    const written = [...cased];
    for (const [k, { placeholder }] of words.entries()) {
      const own =
        placeholder?.class &&
        literalOf(placeholder)
          .replace(/[\s\u0085￭␣]/g, '')
          .slice(0, LONGEST_WRITTEN)
          .toWellFormed();
      if (placeholder?.class)
        written[positions[k]] = cased[positions[k]].replace(
          pieces[k].text,
          () => own || classToken('code'),
        );
    }
    return { tokens, written };
  }

  /** The sentences of a text to translate, none of over `longest` words. There is at least one, which may have no words. */
  *layOut(segment: Segment, longest: number): Sliced<Layout[]> {
    const hasContexts = this.settings.marks && this.lexicon?.hasInlineContexts;
    const unsaid = hasContexts ? inlineContextOf(segment.source) : undefined;
    // A message that is all context would be left with no translation.
    if (!unsaid || unsaid === segment.source) return yield* this.layOutWhole(segment, longest);
    const source = segment.source.slice(unsaid.length);
    const layouts = yield* this.layOutWhole(
      { ...segment, source, context: segment.context ?? unsaid },
      longest,
    );
    return layouts.with(0, { ...layouts[0], unsaid });
  }

  private *layOutWhole(
    { source: text, context, syntax }: Segment,
    longest: number,
  ): Sliced<Layout[]> {
    const found = this.scan(text, syntax);
    const declared = declaredOf({ context, syntax: readSyntax(text, syntax)?.name });
    yield;
    const parsed = this.parse(text, found);
    yield;
    const stretches = this.sentencesOf(parsed).flatMap((stretch) =>
      parsed.sentences.cut(stretch, longest),
    );
    if (stretches.length === 0) {
      const marks = this.settings.marks
        ? { placeholders: [], pairs: [], points: [], spellings: [], enclosures: [], anchors: [] }
        : undefined;
      return [{ before: text, text: '', after: '', ...declared, tokens: [], written: [], marks }];
    }
    const addedSigns = this.lexicon?.addedSigns ?? [];
    let done = 0;
    const layouts: Layout[] = [];
    for (const [k, stretch] of stretches.entries()) {
      if (k > 0) yield;
      const [start, end] = extentOf(parsed, stretch);
      const own = this.tokensOf(text, parsed.words.slice(stretch.from, stretch.to));
      const isLast = k + 1 === stretches.length;
      const before = text.slice(done, start);
      done = end;
      layouts.push({
        before,
        text: text.slice(start, end),
        after: isLast ? text.slice(end) : '',
        ...declared,
        ...(!isLast && { more: true }),
        ...(stretch.cut && { cut: true }),
        ...own,
        ...(this.settings.marks && {
          marks: {
            ...moved(marksOf(parsed, stretch, [start, end]), positionsOf(own.tokens)),
            ...(addedSigns.length > 0 && { addedSigns }),
          },
        }),
      });
    }
    return layouts;
  }
}

/** Each word's position among the tokens. They differ where a space is a token of its own, as in Thai. */
function positionsOf(tokens: readonly string[]): number[] {
  return [...tokens.keys(), tokens.length].filter((at) => tokens[at] !== SPACE_TOKEN);
}
