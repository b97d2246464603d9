import type { DefaultTreeAdapterMap } from 'parse5';
import { marked, type Edit, type Job } from '../../rewriting/adapter.js';
import { CodedText } from '../../rewriting/coded-text.js';
import { addWithEntities, escapeAttribute } from '../../rewriting/entities.js';
import { standIn } from '../../rewriting/hidden.js';
import { directionOf, languageTag } from './languages.js';

/** An attribute that a translation changes. A `locale` is Open Graph's, as `en_GB`. */
export interface Attribute {
  role: 'text' | 'language' | 'locale' | 'direction';
  start: number;
  end: number;
}

/** The attributes that a reader sees or hears. */
const TEXTS =
  /^(?:alt|title|placeholder|label|abbr|summary|aria-(?:label|description|placeholder|roledescription|valuetext|braille\w+|\w+indextext))$/;
/** The names of the `meta` elements that a search engine or a preview shows. */
const SHOWN = /^(?:(?:og:|twitter:|dc\.|dcterms\.)?(?:title|description|image:alt)|keywords)$/;

/** A start tag in which no template writes whole attributes, as WordPress writes `lang`. */
const OPEN_TO_MORE = new RegExp(`^<html(?![^]*\\s${standIn()})[^>]*>$`, 'i');

export function roleOf(
  name: string,
  { tagName, attrs }: DefaultTreeAdapterMap['element'],
): Attribute['role'] | undefined {
  const valuesOf = (names: RegExp): string[] =>
    attrs.filter((own) => names.test(own.name)).map(({ value }) => value.toLowerCase());
  if (TEXTS.test(name)) return 'text';
  if (name === 'lang' || name === 'xml:lang') return 'language';
  if (name === 'dir')
    return /^(?:html|body)$/.test(tagName) || valuesOf(/lang$/).length > 0
      ? 'direction'
      : undefined;
  if (name === 'value' && tagName === 'input')
    return /^(?:submit|button|reset)$/.test(valuesOf(/^type$/).join()) ? 'text' : undefined;
  if (name !== 'content' || tagName !== 'meta') return undefined;
  const names = valuesOf(/^(?:name|property|itemprop|http-equiv)$/);
  if (names.includes('content-language')) return 'language';
  if (names.includes('og:locale')) return 'locale';
  return names.some((own) => SHOWN.test(own)) ? 'text' : undefined;
}

function newValue(
  { role, start }: Attribute,
  value: string,
  quote: string,
  job: Job,
): string | undefined {
  if (role === 'text') {
    const coded = new CodedText();
    addWithEntities(coded, value);
    return coded.translate(job, start, (part) => escapeAttribute(part, quote));
  }
  const tag = languageTag(job.languages.target);
  // A value that a template fills in, or that leaves the choice to the browser, is right in any language.
  if (!tag || !/^(?!auto$)[\w-]+$/i.test(value)) return undefined;
  if (role !== 'locale') return role === 'language' ? tag : directionOf(tag);
  const { language, region } = new Intl.Locale(tag).maximize();
  return region ? `${language}_${region}` : language;
}

/** Translates the attributes of a start tag, and gives a page the language and the direction that it lacks. */
export function attributeEdits(
  text: string,
  {
    name,
    start,
    end,
    attributes = [],
  }: { name?: string; start: number; end: number; attributes?: Attribute[] },
  job: Job,
): Edit[] {
  const edits = attributes.flatMap((attribute): Edit[] => {
    const found = /^([^=]*=\s*)(["']?)([^]*)\2$/.exec(text.slice(attribute.start, attribute.end));
    if (!found) return [];
    const [, head, given, value] = found;
    const quote = given || '"';
    const own = newValue(attribute, value, quote, job) ?? value;
    const written = own === value ? given + value + given : quote + own + quote;
    return [
      [
        attribute.start,
        attribute.end,
        head + (attribute.role === 'text' ? marked(job, written) : written),
      ],
    ];
  });
  const tag = name === 'html' && languageTag(job.languages.target);
  if (!tag || !OPEN_TO_MORE.test(text.slice(start, end))) return edits;
  const lacks = (role: Attribute['role']): boolean => !attributes.some((own) => own.role === role);
  const added =
    (lacks('language') ? ` lang="${tag}"` : '') +
    (lacks('direction') && directionOf(tag) === 'rtl' ? ' dir="rtl"' : '');
  return [...edits, [end - 1, end - 1, added]];
}
