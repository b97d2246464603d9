/** A PO file as a catalogue that can be brought up to date. */
import type { Segment } from '../../../core/segments/segment.js';
import { flatRoot, type Member, type Unit } from '../../catalogue/members.js';
import type { Edit } from '../../rewriting/adapter.js';
import { entriesOf, type Entry } from './entries.js';
import { segmentsOf } from './pairs.js';

function unitOf(text: string, entry: Entry, start: number, segments: Segment[]): Unit {
  const whole = text.slice(start, entry.msgstrAt[1]);
  const becoming = (own: string): Edit[] => [[start, entry.msgstrAt[1], own]];
  const blank = entry.plural === undefined ? 'msgstr ""' : 'msgstr[0] ""';
  return {
    segments,
    source: [entry.msgid, ...(entry.plural === undefined ? [] : [entry.plural])].join('\n'),
    target: entry.msgstr.join('\n'),
    notes: whole.match(/^# .*/gm)?.join('\n'),
    blanking: entry.msgstr.some(Boolean) ? [[...entry.msgstrAt, blank]] : [],
    ...(/^#~/m.test(whole)
      ? { reviving: becoming(whole.replace(/^#~\|/gm, '#|').replace(/^#~ ?/gm, '')) }
      : {
          retiring: becoming(
            whole
              .replace(/^#[.:].*\r?\n/gm, '')
              .replace(/^#\|/gm, '#~|')
              .replace(/^(?=[ \t]*[^#\s])/gm, '#~ '),
          ),
        }),
  };
}

export function outline(text: string): Member {
  // An obsolete entry is read too, since it is wanted again if its message comes back.
  const entries = entriesOf(text.replace(/^#~(?!\|)/gm, '  ').replace(/^#~\|/gm, '#| '));
  const segments = segmentsOf(entries);
  let done = 0;
  const children = entries.map((entry, k): Member => {
    const { context, msgid, msgstrAt } = entry;
    const start = done + text.slice(done, entry.start + 1).search(/\S/);
    const member = {
      key: context === undefined ? msgid : `${context}|${msgid}`,
      start,
      end: (done = msgstrAt[1]),
    };
    const isText = msgid !== '' && segments[k].every(({ state }) => state !== 'locked');
    return isText ? { ...member, unit: unitOf(text, entry, start, segments[k]) } : member;
  });
  return flatRoot(text, children);
}
