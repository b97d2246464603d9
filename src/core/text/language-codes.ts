import { primaryLanguage } from './tokenizer.js';

/** One spelling for `pt_BR` and `pt-br`, and for `nld` and `nl`. gettext writes a script as in `sr@latin`. */
export function canonicalCode(code: string): string {
  const [tag, modifier] = code.replaceAll('_', '-').split('@');
  const script =
    new Map([
      ['latin', '-Latn'],
      ['cyrillic', '-Cyrl'],
    ]).get(modifier) ?? '';
  try {
    return Intl.getCanonicalLocales(tag.replace(/^[a-z]+/i, `$&${script}`))[0].toLowerCase();
  } catch {
    return tag.toLowerCase();
  }
}

/** What is called Norwegian is nearly always Bokmål. */
export function sameLanguage(a: string, b: string): boolean {
  const [first, second] = [a, b].map((code) =>
    primaryLanguage(canonicalCode(code)).replace(/^nb$/, 'no'),
  );
  return first === second;
}

/** What a code says, and what it most likely means: `zh-TW` says no script, and means Traditional. */
function partsOf(code: string): Record<'said' | 'meant', { script?: string; region?: string }> {
  try {
    const said = new Intl.Locale(canonicalCode(code));
    return { said, meant: said.maximize() };
  } catch {
    return { said: {}, meant: {} };
  }
}

/** The script that a language is most likely written in, such as `Latn`. */
export function scriptOf(code: string): string | undefined {
  return partsOf(code).meant.script;
}

/** From the best to the worst, how well a file's language answers the one that was asked for. */
const FITS = ['exact', 'implied', 'general', 'stand-in', 'none'] as const;

/**
 * `implied` is as `zh-Hans` for `zh-CN`, and `general` as `en-GB` for `en`. A `stand-in` is of another
 * region, or perhaps in another script, and is never to be taken in silence. Text that is surely in
 * another script is no answer at all.
 */
export function fitOf(offered: string, wanted: string): (typeof FITS)[number] {
  if (canonicalCode(offered) === canonicalCode(wanted)) return 'exact';
  if (!sameLanguage(offered, wanted)) return 'none';
  const [ours, theirs] = [wanted, offered].map(partsOf);
  const isBare = ({ said }: typeof ours): boolean => !said.script && !said.region;
  if (ours.meant.script !== theirs.meant.script)
    return isBare(ours) || isBare(theirs) ? 'stand-in' : 'none';
  if (ours.meant.region === theirs.meant.region) return 'implied';
  return ours.said.region && theirs.said.region ? 'stand-in' : 'general';
}

/** Where the best answer to a language stands among others, or -1. */
export function findLanguage(
  offered: readonly (string | undefined)[],
  wanted: string | undefined,
): number {
  if (!wanted) return -1;
  if (offered.includes(wanted)) return offered.indexOf(wanted);
  const ranks = offered.map((code) => FITS.indexOf(code ? fitOf(code, wanted) : 'none'));
  const best = Math.min(...ranks);
  return FITS[best] === 'none' ? -1 : ranks.indexOf(best);
}

/** A code as files have it, such as `zh-Hant` or `pt_BR`. */
export function usualSpelling(code: string, separator = '-'): string {
  return canonicalCode(code)
    .replace(/(?<=-)[a-z](?=[a-z]{3}\b)|(?<=-)[a-z]{2}\b/g, (part) => part.toUpperCase())
    .replaceAll('-', separator);
}
