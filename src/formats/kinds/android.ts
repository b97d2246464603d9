/** Android's `strings.xml`, whose values are XML with backslashes and quotation marks of their own. */
import { decodeXML } from 'entities/decode';
import type { Member, Message } from '../catalogue/members.js';
import { monolingual } from '../catalogue/monolingual.js';
import { memberOf, rootOf } from '../catalogue/xml-members.js';
import { characterReference } from '../rewriting/adapter.js';
import { unescaped } from '../rewriting/backslashes.js';
import { escapeText } from '../rewriting/entities.js';
import { filling } from '../xml/edits.js';
import { childrenOf, type XmlElement } from '../xml/tree.js';

/** What stays untranslated, a section of CDATA, a comment, a tag, or text. */
const PIECE =
  /<(?:\w+:)?g\b[^>]*(?<!\/)>([^]*?)<\/(?:\w+:)?g>|<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|(<(?:"[^"]*"|[^>"])*>)|([^<]+)/g;
const DIRECTIVE = /%(?:\d+\$)?[-#+0,(]*\d*(?:\.\d+)?[sdfxb]/;
const ESCAPES: Partial<Record<string, string>> = { '\n': 'n', '\t': 't' };

/** A value as the app shows it, and the markup that stands in it for each tag and each protected stretch. */
function readValue(content: string): {
  text: string;
  markup: [string, string][];
  hasSection: boolean;
} {
  const markup: [string, string][] = [];
  let [text, isQuoted, hasSection] = ['', false, false];
  // Outside quotation marks, any white space is one space.
  const read = (raw: string): string =>
    raw.replace(/\\(?:u[\da-fA-F]{4}|[^])|"|[ \t\r\n]+/g, (found) => {
      if (found.startsWith('\\')) return unescaped(found, 'tn');
      if (found !== '"') return isQuoted ? found : ' ';
      isQuoted = !isQuoted;
      return '';
    });
  for (const match of content.trim().matchAll(PIECE)) {
    const [whole = '', kept, section, tag, words] = match as (string | undefined)[];
    hasSection ||= section !== undefined;
    const inner = kept === undefined ? tag : read(decodeXML(kept));
    const own =
      kept === undefined || DIRECTIVE.exec(inner ?? '')?.[0] === inner
        ? inner
        : `<code>${inner}</code>`;
    if (own) markup.push([own, whole]);
    text += own ?? read(section ?? decodeXML(words ?? ''));
  }
  return { text, markup, hasSection };
}

function writeValue(text: string, { markup, hasSection }: ReturnType<typeof readValue>): string {
  const escape = (part: string): string => {
    const escaped = part
      .replace(/[\\'"\n\t]/g, (own) => `\\${ESCAPES[own] ?? own}`)
      .replace(/ (?= )|(?<= ) /g, '\\u0020');
    return hasSection && part.includes('<') && !part.includes(']]>')
      ? `<![CDATA[${escaped}]]>`
      : escapeText(escaped);
  };
  const left = [...markup];
  let written = '';
  for (;;) {
    const places = left.map(([own]) => text.indexOf(own));
    const first = Math.min(...places.filter((at) => at >= 0));
    if (first === Infinity) break;
    const [[own, raw]] = left.splice(places.indexOf(first), 1);
    [written, text] = [
      written + escape(text.slice(0, first)) + raw,
      text.slice(first + own.length),
    ];
  }
  // At the start, these two signs would name another resource.
  return (written + escape(text)).replace(/^[@?]/, '\\$&').replace(/^ | $/g, '\\u0020');
}

function messageOf(text: string, element: XmlElement): Message {
  const content = text.slice(element.from, element.to);
  const value = readValue(content);
  const isEmpty = element.from === element.end;
  return {
    text: value.text,
    syntax:
      element.attributes.formatted !== 'false' && DIRECTIVE.test(value.text)
        ? 'java-printf'
        : undefined,
    at: isEmpty ? [element.start, element.end] : [element.from, element.to],
    isData: /^\s*[@?]\S+\s*$/.test(content),
    spell: (own) =>
      isEmpty ? filling(text, element, writeValue(own, value))[2] : writeValue(own, value),
  };
}

function outline(text: string): Member {
  const root = rootOf(text, 'resources', "Android's resources");
  const children = root.children.map((element): Member => {
    const { name = '', product, translatable } = element.attributes;
    const key = product ? `${name}@${product}` : name;
    const isSourceOnly = translatable === 'false';
    if (element.name === 'string')
      return { ...memberOf(text, element, key), isSourceOnly, message: messageOf(text, element) };
    if (element.name !== 'plurals' && element.name !== 'string-array')
      return {
        ...memberOf(text, element, `<${element.name}>${key}`),
        isSourceOnly: element.name !== 'eat-comment' && element.name !== 'skip',
      };
    const items = childrenOf(element, 'item').map((item, k) => ({
      ...memberOf(text, item, item.attributes.quantity ?? `${k}`),
      message: messageOf(text, item),
    }));
    // A string, a plural and an array may all have one name.
    const isPlural = element.name === 'plurals';
    return {
      ...memberOf(text, element, isPlural ? `plurals/${key}` : `array/${key}`),
      isSourceOnly,
      holds: isPlural ? 'forms' : 'items',
      children: items,
    };
  });
  return { ...memberOf(text, root, ''), children };
}

export const android = monolingual({ outline, reference: characterReference });
