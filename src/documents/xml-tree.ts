import { SaxesParser } from 'saxes';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Edit } from './adapter.js';

/** A parser that refuses what is not well-formed, and any entities of the file's own. */
export function strictXmlParser(): {
  parser: SaxesParser;
  refuse: (cause: string, cure: string) => never;
} {
  const parser = new SaxesParser();
  const refuse = (cause: string, cure: string): never => {
    throw new InputError({ line: parser.line, cause, cure });
  };
  parser.on('error', ({ message }) =>
    refuse(
      `this is not well-formed XML: ${message.replace(/^\d+:\d+: /, '')}`,
      'Mend it, or export it again. In text, & is written &amp; and < is &lt;.',
    ),
  );
  parser.on('doctype', (text) => {
    if (text.includes('<!ENTITY'))
      refuse(
        'this file declares entities of its own, which are never expanded',
        'If you trust it, expand them first: xmllint --noent --dropdtd.',
      );
  });
  return { parser, refuse };
}

export const TOO_DEEP = [
  `elements are nested more than ${LIMITS.nesting} deep`,
  'Check that each tag is closed.',
] as const;

/** An element, which runs from `start` to `end` in its file. Its content runs from `from` to `to`. */
export interface XmlElement {
  name: string;
  prefix: string;
  attributes: Partial<Record<string, string>>;
  children: XmlElement[];
  start: number;
  from: number;
  to: number;
  end: number;
}

/** The root of a file's elements. */
export function parseXml(text: string): XmlElement {
  const { parser, refuse } = strictXmlParser();
  const skipped = text.length - text.trimStart().length;
  const here = (): [start: number, end: number] => [
    text.lastIndexOf('<', skipped + parser.position - 1),
    skipped + parser.position,
  ];
  const roots: XmlElement[] = [];
  const open: XmlElement[] = [];
  parser.on('opentag', ({ name: full, attributes }) => {
    const [[start, from], name] = [here(), full.replace(/^.*:/, '')];
    const element = {
      name,
      prefix: full.slice(0, -name.length),
      attributes,
      children: [],
      start,
      from,
      to: from,
      end: from,
    };
    (open.at(-1)?.children ?? roots).push(element);
    if (open.push(element) > LIMITS.nesting) refuse(...TOO_DEEP);
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const element = open.pop();
    if (element && !isSelfClosing) [element.to, element.end] = here();
  });
  parser.write(text.slice(skipped)).close();
  return roots[0];
}

export function descendantsOf(element: XmlElement): XmlElement[] {
  return element.children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** A start tag with an attribute set. The value must need no escape. */
export function withAttribute(tag: string, name: string, value: string): string {
  let isSet = false;
  const replaced = tag.replace(
    /(\s)([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g,
    (attribute, space: string, own: string) => {
      isSet ||= own === name;
      return own === name ? `${space}${name}="${value}"` : attribute;
    },
  );
  return isSet ? replaced : tag.replace(/\s*\/?>$/, (end) => ` ${name}="${value}"${end}`);
}

export function settingAttribute(
  text: string,
  { start, from }: XmlElement,
  name: string,
  value: string,
): Edit {
  return [start, from, withAttribute(text.slice(start, from), name, value)];
}

/** Gives an element other content, and perhaps another start tag. It may have been `<empty/>`. */
export function filling(
  text: string,
  element: XmlElement,
  content: string,
  tag = text.slice(element.start, element.from),
): Edit {
  return [
    element.start,
    element.end,
    `${tag.replace(/\s*\/>$/, '>')}${content}</${element.prefix}${element.name}>`,
  ];
}
