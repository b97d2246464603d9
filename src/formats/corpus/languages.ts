import { primaryLanguage } from '../../text/tokenizer.js';
import type { Reading } from './reading.js';

const CODE = /^[a-z]{2,3}(?:[-_][a-z\d]{2,8})*$/i;

let codesByName: Map<string, string> | undefined;

/** Each language with a code of two letters, under its English name and its own. */
function knownLanguages(): Map<string, string> {
  const english = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  const letters = [...'abcdefghijklmnopqrstuvwxyz'];
  const names = new Map<string, string>();
  for (const code of letters.flatMap((first) => letters.map((second) => first + second))) {
    const name = english.of(code);
    if (!name || canonical(code) !== code) continue;
    const own = new Intl.DisplayNames([code, 'en'], { type: 'language' }).of(code) ?? name;
    for (const spelling of [code, name, own]) names.set(spelling.toLowerCase(), code);
  }
  return names;
}

/** One spelling for `pt_BR` and `pt-br`, and for `nld` and `nl`. */
function canonical(code: string): string {
  const tag = code.replaceAll('_', '-');
  try {
    return Intl.getCanonicalLocales(tag)[0].toLowerCase();
  } catch {
    return tag.toLowerCase();
  }
}

/** The code of the language that a label such as `nl`, `nl-BE`, `Dutch` or `Nederlands` stands for. */
export function languageNamed(label: string): string | undefined {
  if (!/^[\p{L}\p{M}][\p{L}\p{M}\d_-]{1,19}$/u.test(label)) return undefined;
  codesByName ??= knownLanguages();
  if (CODE.test(label) && codesByName.has(primaryLanguage(canonical(label)))) return label;
  return codesByName.get(label.toLowerCase());
}

export function sameLanguage(a: string, b: string): boolean {
  return primaryLanguage(canonical(a)) === primaryLanguage(canonical(b));
}

/** Where a language stands among others. `en` finds `en-GB`, unless there is a plain `en`. */
export function findLanguage(
  offered: readonly (string | undefined)[],
  wanted: string | undefined,
): number {
  if (!wanted) return -1;
  if (offered.includes(wanted)) return offered.indexOf(wanted);
  const exact = offered.findIndex((code) => code && canonical(code) === canonical(wanted));
  return exact >= 0 ? exact : offered.findIndex((code) => code && sameLanguage(code, wanted));
}

/**
 * Which of the texts of a file are source and target, given their languages as far as the file says
 * them. The languages that were asked for decide, and else `columns`. Undefined if one is not there.
 */
export function pickSides(
  offered: readonly (string | undefined)[],
  { columns, languages }: Pick<Reading, 'columns' | 'languages'>,
): number[] | undefined {
  const wanted = columns.map((column, side) =>
    typeof column === 'string' ? (languageNamed(column) ?? languages[side]) : languages[side],
  );
  const picked: number[] = [];
  for (const code of wanted)
    picked.push(
      findLanguage(
        offered.map((text, k) => (picked.includes(k) ? undefined : text)),
        code,
      ),
    );
  for (const [side, column] of columns.entries()) {
    if (picked[side] >= 0) continue;
    const free = [...offered.keys()].filter(
      (k) => !picked.includes(k) && !(wanted[side] && offered[k]),
    );
    if (free.length === 0) return undefined;
    picked[side] = free.find((k) => k + 1 === column) ?? free[0];
  }
  return picked;
}

/** The language in a name such as `train.nl`, `train.nl.txt.gz` or `Tatoeba.cmn-en.cmn`. */
export function languageOfFile(name: string): string | undefined {
  const stem = name.replace(/(?:\.txt)?(?:\.gz|\.zip)?$/, '');
  const ending = /(?:^|[./])([^./]+)$/.exec(stem)?.[1] ?? '';
  const inPair = /\.(\w+)-(\w+)\.[^./]+$/.exec(stem)?.slice(1).includes(ending);
  return inPair ? ending : languageNamed(ending);
}
