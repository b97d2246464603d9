import { MARKS, markSpacing, type Piece } from './spacing.js';
import { hasUnspacedScript, isUnspacedWord, segmentWords, UNSPACED_LETTER } from './unspaced.js';

/**
 * The kinds of token, tried in this order. Bounded repeats keep odd input from taking quadratic time.
 * `unless` is a lookahead that keeps some letters out of them.
 */
function tokenKinds(unless = ''): string[] {
  const letters = String.raw`(?:${unless}[\p{L}\p{N}\p{M}_\u00ad\u200c])+`;
  const inUrl = String.raw`(?:${unless}[^\s\u0085<>"${MARKS}])`;
  return [
    String.raw`(?:https?://|www\.)${inUrl}*${unless}[\p{L}\p{N}/=#]`,
    String.raw`[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+`,
    // Tags and placeholders: <s>, </b>, [X], {name}, %s, %1$d.
    String.raw`</?\w{1,32}/?>|\[[A-Z]\w{0,31}\]|\{\w{1,64}\}|%(?:\d\$)?[sd](?!${unless}\p{L})`,
    // Abbreviations, unless their full stop also ends the line.
    String.raw`(?:(?:${unless}\p{L}\.){2,8}|(?:Mrs?|Ms|Dr|Prof|St|Mme|Dhr|Mevr)\.)(?=\s+\S)`,
    // Words, with inner hyphens and apostrophes, and numbers with inner separators.
    String.raw`${letters}(?:(?:[-'’]|(?<=\p{N})[.,:](?=\p{N}))${letters})*`,
    String.raw`\.{2,}`,
    // Any other symbol, with what joins an emoji sequence or a flag.
    String.raw`\p{RI}{2}|[^\s\u0085${MARKS}](?:[\p{M}\p{EMod}]|\u200d\p{ExtPict})*|[${MARKS}]`,
  ];
}

const TOKEN = new RegExp(tokenKinds().join('|'), 'gu');

/** For a line that has a script without spaces, whose letters form runs of their own. */
const TOKEN_OR_RUN = new RegExp(
  [String.raw`(?:${UNSPACED_LETTER}\p{M}*){1,500}`, ...tokenKinds(`(?!${UNSPACED_LETTER})`)].join(
    '|',
  ),
  'gu',
);

const ENGLISH_CLITIC = /(?<=\p{L})(?=(?:n['’]t|['’](?:s|m|d|re|ve|ll))$)/iu;
const ELISION = /(?<=^(?:[cdjlmnst]|\p{L}{0,6}qu|\p{L}{1,3}ll|un)['’])(?=\p{L})/iu;

/** Where a language parts a word at an apostrophe: `do n't`, `l' homme`. Others keep it: `auto's`. */
const APOSTROPHE_RULES = new Map([
  ['en', ENGLISH_CLITIC],
  ['fr', ELISION],
  ['it', ELISION],
  ['ca', ELISION],
]);

/** The language of a code such as `en`, `en-GB` or `pt_BR`. */
export function primaryLanguage(code: string): string {
  return code.toLowerCase().split(/[-_]/)[0];
}

/** Splits a line into tokens, from which `joinTokens` gives the line back. */
export function tokenizeLine(line: string, language = 'und'): string[] {
  const apostropheRule = /['’]/.test(line) && APOSTROPHE_RULES.get(primaryLanguage(language));
  const pieces: Piece[] = [];
  let end = 0;
  const pattern = hasUnspacedScript(line) ? TOKEN_OR_RUN : TOKEN;
  const partsOf = (token: string): string[] => {
    if (isUnspacedWord(token)) return segmentWords(token);
    return apostropheRule ? token.split(apostropheRule) : [token];
  };
  for (const { 0: token, index } of line.normalize('NFC').matchAll(pattern)) {
    partsOf(token).forEach((text, part) =>
      pieces.push({ text, spaceBefore: part === 0 && index > end }),
    );
    end = index + token.length;
  }
  return markSpacing(pieces);
}

/** The tokens of a line that is tokenised already. */
export function splitOnSpaces(line: string): string[] {
  return line.match(/[^\s\u0085]+/g) ?? [];
}
