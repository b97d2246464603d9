import { InputError } from '../../errors.js';
import { parseXml, type XmlElement } from '../xml/tree.js';
import { spaceBefore, type Member } from './members.js';

export function rootOf(text: string, name: string, title: string): XmlElement {
  const root = parseXml(text);
  if (root.name === name) return root;
  throw new InputError({
    line: root.line,
    cause: `this XML starts with <${root.name}>, so it is not ${title}`,
    cure: 'Give the file its own ending, or name its format with --format.',
  });
}

/** An element as a member, with the comment that has the lines above it to itself. */
export function memberOf(
  text: string,
  { start, end, from, to, parent }: XmlElement,
  key: string,
): Member {
  const before = spaceBefore(text, start);
  const comment = parent && text.endsWith('-->', before) ? text.lastIndexOf('<!--', before) : 0;
  const isAbove =
    comment > 0 &&
    text.slice(spaceBefore(text, comment), comment).includes('\n') &&
    text.slice(before, start).split('\n').length < 3;
  return {
    key,
    start,
    end,
    ...(isAbove && { lead: comment }),
    ...(from < end && { inner: spaceBefore(text, to) }),
  };
}
