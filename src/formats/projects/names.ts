/** How projects name their files after languages: `de.json`, `messages_de.properties`, `Strings.de.resx`, `values-de/`, `de.lproj/`. */
import { sameLanguage, usualSpelling } from '../../core/text/language-codes.js';
import { languageNamed } from '../corpus/languages.js';

/** A code at the end of a name without its ending, with the sign before it. */
const CODE = /(^|[._-])([a-z]{2}(?:[-_](?:r?[A-Z]{2}|[A-Z][a-z]{3}|\d{3}))?)(?=(?:\.\w+)?$)/;

/** The language that a file or a folder is named after, and its name without that. */
export function splitLanguage(name: string): { stem: string; language?: string } {
  const [stem, ending = ''] = name.split(/(?=\.\w+$)/);
  const [found = '', , code = ''] = CODE.exec(stem) ?? [];
  const language = languageNamed(code.replace(/-r(?=[A-Z])/, '-'));
  return language ? { stem: stem.slice(0, -found.length) + ending, language } : { stem: name };
}

/** What a file's translation may be called, the usual name first. */
export function namesOfTranslation(
  name: string,
  { source, target }: { source: string; target: string },
): string[] {
  const own = name.replace(/\.pot$/, '.po');
  if (target === 'und') return [own];
  const { stem, language } = splitLanguage(own);
  const isNamed = language !== undefined && (source === 'und' || sameLanguage(language, source));
  const [base, ending = ''] = (isNamed ? stem : own).split(/(?=\.\w+$)|^(?=\.)/);
  const signs = new Set([...(isNamed ? [own[base.length] ?? ''] : []), '_', '.', '-']);
  const renamed = ['-', '_'].flatMap((separator) =>
    isNamed && stem.startsWith('.')
      ? [usualSpelling(target, separator) + stem]
      : [...signs].map(
          (sign) => base + sign + usualSpelling(target, sign === '_' ? '_' : separator) + ending,
        ),
  );
  return [
    ...new Set(
      isNamed
        ? [...renamed, own]
        : [own, ...renamed, usualSpelling(target, '_') + ending].slice(
            0,
            name.endsWith('.pot') ? Infinity : -1,
          ),
    ),
  ];
}
