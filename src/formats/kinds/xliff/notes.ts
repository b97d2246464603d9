/** A unit's note that says where its draft came from, and how sure it is. */
import { spaceBefore } from '../../catalogue/members.js';
import type { Edit } from '../../rewriting/adapter.js';
import { escapeText } from '../../rewriting/entities.js';
import { childOf, childrenOf, type XmlElement } from '../../xml/tree.js';

const AUTHOR = 'ctxsmt';

export const isOurNote = ({ attributes }: XmlElement): boolean =>
  (attributes.from ?? attributes.category) === AUTHOR;

/** It takes the place of an earlier one. Version 1.2 wants it after the target, and version 2 before the segments. */
export function noting(text: string, unit: XmlElement, content: string): Edit {
  const [{ prefix, children }, notes] = [unit, childOf(unit, 'notes')];
  const note = `<${prefix}note ${unit.name === 'unit' ? 'category' : 'from'}="${AUTHOR}">${escapeText(content)}</${prefix}note>`;
  const spaceOf = ({ start }: XmlElement): string => text.slice(spaceBefore(text, start), start);
  const old = childrenOf(notes ?? unit, 'note').find(isOurNote);
  if (old) return [old.start, old.end, note];
  // Elements of other namespaces come last in version 1.2, and first in version 2.
  const own = children.filter((child) => child.prefix === prefix);
  const last = unit.name === 'unit' ? notes?.children.at(-1) : own.at(-1);
  if (last) return [last.end, last.end, spaceOf(last) + note];
  return [own[0].start, own[0].start, `<${prefix}notes>${note}</${prefix}notes>${spaceOf(own[0])}`];
}
