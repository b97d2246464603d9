/** A file of JSON or YAML does not say whose messages it holds, so its messages must tell. */
import { parseMessage, SYNTAXES } from '../../core/segments/syntaxes/registry.js';

/** What suggests a syntax within such a file, though it would not in any text. The first that matches counts. */
const HINTS: [syntax: string, hint: RegExp][] = [
  ['ruby', /%\{\w+\}/],
  ['i18next', /\{\{\s*[\w.]+\s*[,}]/],
  ['icu', /\{\s*\w+\s*,\s*(?:number|date|time)\b/],
  ['chrome', /\$[A-Za-z_]\w*\$/],
  ['laravel', /(?:^|[\s"'(|]):[a-z_]{2,}\b(?!:)/],
  ['vue', / \| [^|]*\{(?:n|count)\}/],
];

/** These say too little to speak for the other messages of the file. */
const OWN_HINTS: [syntax: string, hint: RegExp][] = [
  ['braces', /\{\s*\w+\s*\}/],
  ['c', /^(?![^]*% )[^]*%(?:\d\$)?[sd]\b/],
  ['laravel', /\S\|\S/],
];

function hinted(text: string, hints: typeof HINTS): string | undefined {
  return hints.find(([name, hint]) => hint.test(text) && SYNTAXES.get(name)?.marks(text))?.[0];
}

/** The function that gives the syntax of a message of a file: the one that it shows, or else the one that most others show. */
export function dialectOf(
  messages: readonly string[],
  declared?: string,
): (text: string) => string | undefined {
  const shownBy = (text: string): string | undefined =>
    parseMessage(text)?.name ?? hinted(text, HINTS);
  const votes = new Map<string, number>();
  for (const text of declared ? [] : messages) {
    const name = shownBy(text);
    if (name) votes.set(name, (votes.get(name) ?? 0) + 1);
  }
  const usual = [...votes].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? '';
  return (text) => {
    const shown = (declared && parseMessage(text, declared)?.name) ?? shownBy(text);
    if (shown) return shown;
    const [marks, own] = [SYNTAXES.get(usual)?.marks(text), hinted(text, OWN_HINTS)];
    return marks && (marks.length > 0 || !own) ? usual : own;
  };
}
