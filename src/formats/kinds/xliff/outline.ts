/** An XLIFF file as a catalogue that can be brought up to date. */
import { spaceBefore, type Member, type Range, type Unit } from '../../catalogue/members.js';
import { memberOf, rootOf } from '../../catalogue/xml-members.js';
import type { Edit } from '../../rewriting/adapter.js';
import { setting } from '../../xml/edits.js';
import { textOf } from '../../xml/inline.js';
import {
  childOf,
  childrenOf,
  descendantsOf,
  plainTextOf,
  type XmlElement,
} from '../../xml/tree.js';
import { isOurNote } from './notes.js';
import { slotsOf, XLIFF } from './slots.js';
import { stateOf } from './state.js';

const CONTENT = ['source', 'seg-source', 'target', 'originalData', 'segment', 'ignorable'];
const AS_WRITTEN = { asWritten: true };

function unitOf(text: string, unit: XmlElement): Unit | undefined {
  const [slots, content] = [
    slotsOf(unit),
    unit.children.filter(({ name }) => CONTENT.includes(name)),
  ];
  if (
    slots.length === 0 ||
    slots.every(({ protection, source }) => protection.covers(source.start, source.end))
  )
    return undefined;
  const holders = [...new Set(slots.map(({ holder }) => holder))];
  const targets = holders.flatMap((holder) => childOf(holder, 'target') ?? []);
  const unmarked = { approved: undefined, state: undefined, subState: undefined };
  const notes = descendantsOf(childOf(unit, 'notes')).concat(childrenOf(unit, 'note'));
  return {
    segments: slots.map((slot) => ({
      source: textOf(slot.source, AS_WRITTEN, slot.target),
      target: textOf(slot.target, AS_WRITTEN, slot.source),
      state: stateOf(slot),
      ...slot.declared,
    })),
    // A tool may have cut the source into sentences, and it is still the same.
    source: (unit.name === 'unit' ? content : [unit])
      .map((own) => textOf(childOf(own, 'source'), AS_WRITTEN))
      .join(''),
    notes:
      notes
        .filter(
          (own) =>
            !isOurNote(own) &&
            /translat|review/i.test(own.attributes.from ?? own.attributes.category ?? ''),
        )
        .map(plainTextOf)
        .join('\n') || undefined,
    parts: [
      [unit.start, unit.from],
      [content[0].start, content[content.length - 1].end],
    ] satisfies Range[],
    blanking: [
      ...targets.map(({ start, end }): Edit => [spaceBefore(text, start), end, '']),
      ...(targets.length > 0 ? holders.map((holder) => setting(text, holder, unmarked)) : []),
    ],
  };
}

export function outline(text: string): Member {
  function walk(element: XmlElement, key: string): Member {
    if (XLIFF.units.includes(element.name))
      return { ...memberOf(text, element, key), unit: unitOf(text, element) };
    const held = element.children.filter(({ name }) =>
      ['file', 'body', 'group', ...XLIFF.units].includes(name),
    );
    const children = held.map((child, k) => {
      const { id, original, resname } = child.attributes;
      const isOnly = child.name === 'body' || (child.name === 'file' && held.length === 1);
      return walk(child, isOnly ? '' : (original ?? resname ?? id ?? `${k}`));
    });
    return { ...memberOf(text, element, key), children };
  }
  return walk(rootOf(text, XLIFF.root, 'XLIFF'), '');
}
