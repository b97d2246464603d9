/** What the models learn in place of a placeholder's text. */
export type PlaceholderClass = 'number' | 'variable' | 'address' | 'code';

/** The token of a class. The tokenizer takes these brackets off any word, so no text gives such a token. */
export function classToken(name: PlaceholderClass): string {
  return `⟦${name}⟧`;
}

/**
 * | kind | the models see | it comes back |
 * | --- | --- | --- |
 * | `open`, `close` | nothing | round the words that translate what it held |
 * | `placeholder` | one token | in that token's place |
 * | `break` | the end of a sentence | where it was |
 * | `point` | nothing | beside the word that it touched |
 * | `space` | a space | after the word before it |
 * | `wrap` | a space | about as far into the sentence |
 * | `accelerator` | nothing | on a letter |
 * | `letters` | its `literal` | as the spelling of those letters |
 */
export type MarkKind =
  | 'open'
  | 'close'
  | 'placeholder'
  | 'break'
  | 'point'
  | 'space'
  | 'wrap'
  | 'accelerator'
  | 'letters';

/** A stretch of a segment that is not words. */
export interface Mark {
  kind: MarkKind;
  start: number;
  end: number;
  /** Of `open` and `close`: what the two have in common, and then the other of them. */
  name?: string;
  mate?: Mark;
  /** A placeholder without one is an entity, and its token is its `literal`. */
  class?: PlaceholderClass;
  /** It keeps its order among its like, as `%s` must, which takes its value by position. */
  ordered?: boolean;
  /** Of a declared syntax's variable or branch: the name that its counterpart in a translation must have. */
  argument?: string;
  /** It is no more than a run of characters that are not words. */
  isRun?: boolean;
  /** Of a point: it follows its word even from the end of a sentence, as `®` does. */
  isSuffix?: boolean;
  /** What it reads as, where that is not its own text: a character, or code without its tags. */
  literal?: string;
}

/** What a document's own parser can say of a piece of markup. `code` is a placeholder, and so is a `tag` or a `picture` that stands among words. */
const CODE_KINDS = [
  'open',
  'close',
  'code',
  'tag',
  'picture',
  'break',
  'point',
  'space',
  'wrap',
] as const;
export type CodeKind = (typeof CODE_KINDS)[number];

/** Unicode sets these noncharacters aside for use within a program. */
const FIRST_CODE = 0xfdd0;
const END_OF_CODE = '\ufddf';
/** This ends a code that must keep its order among its like. */
const END_OF_ORDERED = '\ufdde';
export const CODE = /[\ufdd0-\ufdd8]\d{1,9}[\ufdde\ufddf]/u;
export const RESERVED = /[\ufdd0-\ufddf]/u;

/** A short text that stands for a piece of a document's markup. The two ends of a pair share their number. */
export function codeOf(kind: CodeKind, number: number, ordered = false): string {
  const end = ordered ? END_OF_ORDERED : END_OF_CODE;
  return String.fromCharCode(FIRST_CODE + CODE_KINDS.indexOf(kind)) + number + end;
}

export function readCode(code: string): { kind: CodeKind; name: string; ordered: boolean } {
  const kind = CODE_KINDS[code.charCodeAt(0) - FIRST_CODE];
  return { kind, name: code.slice(1), ordered: code.endsWith(END_OF_ORDERED) };
}

const CODES = new RegExp(CODE, 'gu');

/** A document's segment as words alone. `fill` stands for each piece of code. */
export function withoutCodes(text: string, fill = '…'): string {
  const spellings: Partial<Record<CodeKind, string>> = {
    code: fill,
    space: ' ',
    wrap: ' ',
    break: ' ',
  };
  return CODE.test(text)
    ? text
        .replace(CODES, (code) => spellings[readCode(code).kind] ?? '')
        .replace(/ {2,}/g, ' ')
        .trim()
    : text;
}
