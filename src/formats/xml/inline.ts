/* The inline elements of TMX and XLIFF, and what they become in the text of a pair. */
import { scan } from '../../core/segments/scan.js';
import type { Reading } from '../corpus/reading.js';
import {
  attributeOf,
  childOf,
  descendantsOf,
  lineageOf,
  plainTextOf,
  type XmlElement,
} from './tree.js';

/**
 * A code that is `alone` may part two words. A `half` has its mate in another segment. An annotation is no code
 * of the original: it is a `marker`, or runs from a `start` to an `end`.
 */
const ROLES = {
  enclosing: ['g', 'pc', 'hi'],
  opening: ['bpt', 'bx', 'sc'],
  closing: ['ept', 'ex', 'ec'],
  alone: ['ph', 'x'],
  half: ['it', 'ut'],
  marker: ['mrk'],
  start: ['sm'],
  end: ['em'],
};
type Role = keyof typeof ROLES;
const ROLE_OF = new Map(
  Object.entries(ROLES).flatMap(([role, names]) => names.map((name) => [name, role as Role])),
);

export function roleOf({ name }: XmlElement): Role | undefined {
  return ROLE_OF.get(name);
}

export const isOpener = (element: XmlElement): boolean =>
  /^(?:opening|start)$/.test(roleOf(element) ?? '');

/** Whether it is one end of a pair. */
export const isEnd = (element: XmlElement): boolean =>
  /^(?:opening|closing|start|end|half)$/.test(roleOf(element) ?? '');

/** What the two ends of a pair have in common. TMX pairs `bpt` with `ept` by `i`, and markers may be numbered apart from codes. */
export function pairKeyOf({ name, attributes }: XmlElement): string {
  const { startRef, rid, id, i, mid, mtype } = attributes;
  return (
    (/^(?:mrk|sm|em)$/.test(name) ? 'm' : '') + (startRef ?? rid ?? id ?? i ?? mid ?? mtype ?? '')
  );
}

/** Each end of a pair that has both its ends within an element, with the other end. */
export function matesIn(element: XmlElement): Map<XmlElement, XmlElement> {
  const [opened, mates] = [new Map<string, XmlElement>(), new Map<XmlElement, XmlElement>()];
  for (const own of descendantsOf(element).filter(isEnd)) {
    const mate = opened.get(pairKeyOf(own));
    if (isOpener(own)) opened.set(pairKeyOf(own), own);
    else if (mate && roleOf(own) !== 'half') mates.set(own, mate).set(mate, own);
  }
  return mates;
}

/** The original's own markup for a code. XLIFF 2 keeps it apart, in the unit's `originalData`. */
function originalOf(code: XmlElement): string {
  const { dataRef, 'equiv-text': equivalent = '' } = code.attributes;
  if (dataRef === undefined) return plainTextOf(code) || equivalent;
  const unit = lineageOf(code).find(({ name }) => name === 'unit');
  const data = childOf(unit, 'originalData')?.children.find((own) => own.attributes.id === dataRef);
  return data ? plainTextOf(data) : '';
}

export function isLineBreak(code: XmlElement): boolean {
  const { ctype, subType } = code.attributes;
  return (
    ctype === 'lb' || subType === 'xlf:lb' || /^(?:<br\s*\/?>|\r?\n|\\n)$/i.test(originalOf(code))
  );
}

export function isProtected({ attributes }: XmlElement): boolean {
  return attributes.translate === 'no' || attributes.mtype === 'protected';
}

/** A tracked change, as Trados, memoQ and others mark it. */
export function isDeletion(element: XmlElement): boolean {
  if (element.name !== 'mrk' && element.name !== 'sm') return element.name === 'del';
  const kinds = ['mtype', 'type', 'tctype'].map((name) => attributeOf(element, name) ?? '');
  return kinds.some((kind) => /(?:^|[:-])del(?:ete|eted|etion)?$/i.test(kind));
}

/** XLIFF 2 spells a character that XML cannot hold as `<cp hex="000B"/>`. */
export function codePointOf({ attributes: { hex = '' } }: XmlElement): string {
  const point = parseInt(hex, 16);
  return point <= 0x10ffff ? String.fromCodePoint(point) : '';
}

/** Gives the text of an inline element. `content` is that of all that lies in it. */
type Speller = (element: XmlElement, content: string) => string;

/** Training learns from the words alone. */
const dropping: Speller = (element, content) => {
  const role = roleOf(element);
  if (role === 'alone') return ' ';
  return role === 'opening' || role === 'closing' || role === 'half' ? '' : content;
};

/** Whether the original's own code, such as `<b>` or `{0}`, would be known for a mark in plain text. */
function isMark(code: string): boolean {
  const [mark] = scan(code);
  return mark?.start === 0 && mark.end === code.length && mark.kind !== 'letters';
}

/**
 * For a correction, which must come back with its codes in their places. A code of TMX stays as the original
 * had it where that is possible. Any other becomes a tag that is named by its id, as `<g1>` or `<x2/>`.
 */
function keeping(segment: XmlElement, otherSide?: XmlElement): Speller {
  const mates = matesIn(segment);
  const shared = new Set(descendantsOf(otherSide).map(pairKeyOf));
  const isNative = (code: XmlElement): boolean =>
    code.attributes.id === undefined && isMark(plainTextOf(code));
  // TMX pairs a code with its translation by `x`.
  const labelOf = (code: XmlElement): string =>
    (code.attributes.x ?? pairKeyOf(code)).replace(/\W/g, '').slice(0, 40);
  return (element, content) => {
    const [role, mate, label] = [roleOf(element), mates.get(element), labelOf(element)];
    // An annotation of one side alone, such as a reviewer's comment, is no part of the pair.
    if (role === 'marker' || role === 'start' || role === 'end') {
      if (!shared.has(pairKeyOf(element))) return content;
      if (role === 'marker' && isProtected(element)) return `<code>${content}</code>`;
    }
    if (role === 'enclosing' || role === 'marker') return `<g${label}>${content}</g${label}>`;
    if (role === 'closing' && mate && !isNative(mate)) return `</g${labelOf(mate)}>`;
    if (!role || isNative(element)) return content;
    if (role === 'alone') return isLineBreak(element) ? '<br/>' : `<x${label}/>`;
    return mate && role !== 'closing' ? `<${isOpener(element) ? '' : '/'}g${label}>` : '<wbr>';
  };
}

function rawTextOf({ text, children }: XmlElement, spell: Speller): string {
  /** The id of the marker that began a deletion which has not ended. */
  let deleting: string | undefined;
  for (const child of children) {
    if (deleting !== undefined) {
      if (child.attributes.startRef === deleting) deleting = undefined;
    } else if (isDeletion(child)) deleting = child.name === 'sm' ? child.attributes.id : undefined;
    else text += child.name === 'cp' ? codePointOf(child) : spell(child, rawTextOf(child, spell));
    if (deleting === undefined) text += child.tail;
  }
  return text;
}

/** Line breaks that only lay the XML out. */
const INDENTED = /^[ \t]*\n|\n(?: {6}|\t{2})/;

/** The text of a segment. XML is often wrapped and indented, and a dropped code leaves its spaces behind. */
export function textOf(
  element: XmlElement | undefined,
  { asWritten }: Pick<Reading, 'asWritten'>,
  otherSide?: XmlElement,
): string {
  const text = element
    ? rawTextOf(element, asWritten ? keeping(element, otherSide) : dropping)
    : '';
  const blanks =
    asWritten && !INDENTED.test(text) ? /(?:(?![\t\n\r])[\p{Cc}\p{Cs}])+/gu : /[ \p{Cc}\p{Cs}]+/gu;
  return text.replace(blanks, ' ');
}
