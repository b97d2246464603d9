import { describeVerdict, type Segment } from '../../../core/segments/segment.js';
import type { Catalogue } from '../../catalogue/members.js';
import {
  characterReference,
  checkLanguage,
  edited,
  weakestOf,
  type Edit,
  type Job,
} from '../../rewriting/adapter.js';
import { filling, setting, withAttributes, type Attributes } from '../../xml/edits.js';
import { childOf, childrenOf, lineageOf, unitBuilder, type XmlElement } from '../../xml/tree.js';
import { Content } from './content.js';
import { noting } from './notes.js';
import { outline } from './outline.js';
import { languageAttributes, languagesOf, slotsOf, XLIFF } from './slots.js';
import { isBlank, machineMarks, stateOf, type Slot } from './state.js';

/** Fills in the targets of one file of XLIFF 1.2 or 2. */
class Filler {
  readonly edits: Edit[] = [];
  /** The elements whose languages have been seen to. */
  private readonly files = new Set<XmlElement>();
  private readonly language: string;
  /** Of the unit in hand. */
  private segments: Segment[] = [];

  constructor(
    private readonly text: string,
    private readonly job: Job,
  ) {
    this.language = job.languages.target.replaceAll('_', '-');
  }

  fillUnit(unit: XmlElement): void {
    const [slots, before] = [slotsOf(unit), this.edits.length];
    this.segments = [];
    if (unit.name === 'unit') for (const slot of slots) this.fill([slot], unit);
    else if (slots.length > 0) this.fill(slots, unit);
    if (this.edits.length === before) return;
    // A code between two segments may be the mate of one in a new target.
    for (const ignorable of childrenOf(unit, 'ignorable')) {
      const source = childOf(ignorable, 'source');
      if (source?.children.length && !childOf(ignorable, 'target'))
        this.putTarget(ignorable, unit, this.text.slice(source.from, source.to));
    }
    const verdict = weakestOf(this.job, this.segments);
    // Trados has attributes for this, and shows no notes.
    if (verdict && !slots.some(({ trados }) => trados))
      this.edits.push(noting(this.text, unit, describeVerdict(verdict)));
    this.nameLanguage(unit);
  }

  /** The slots are those that share one target. */
  private fill(slots: Slot[], unit: XmlElement): void {
    const [{ holder, source }] = slots;
    // A target that marks its sentences has no place for one that it does not mark.
    const isMarked = source.name === 'mrk' && slots.some(({ target }) => target);
    const [translations, before] = [new Map<Slot, string>(), this.segments.length];
    for (const slot of slots) {
      if (isBlank(slot.source) || stateOf(slot) !== 'untranslated' || (isMarked && !slot.target))
        continue;
      const asked: Segment[] = [];
      const translate: Job['translate'] = (segment, offset) =>
        this.job.translate(asked[asked.push(segment) - 1], offset);
      const translation = new Content(this.text, { ...this.job, translate }, slot).translate();
      if (translation === undefined) continue;
      translations.set(slot, translation);
      this.segments.push(...asked);
    }
    if (translations.size === 0) return;

    const marks = machineMarks(
      [...translations.keys()],
      weakestOf(this.job, this.segments.slice(before)),
    );
    const content =
      source.name === 'mrk'
        ? this.paragraphOf(slots, translations, isMarked)
        : [...translations.values()][0];
    this.putTarget(holder, unit, content, marks.target);
    this.edits.push(setting(this.text, holder, marks.holder));
    for (const { trados } of translations.keys())
      if (trados) this.edits.push(setting(this.text, trados, marks.trados));
  }

  /** The content of a target that marks its sentences. A new one is laid out as the source is. */
  private paragraphOf(slots: Slot[], translations: Map<Slot, string>, isMarked: boolean): string {
    const markerOf = (slot: Slot): XmlElement | undefined => (isMarked ? slot.target : slot.source);
    const [{ holder }] = slots;
    const { from, to } = (isMarked ? childOf(holder, 'target') : lastSourceOf(holder)) ?? holder;
    const edits = slots.flatMap((slot): Edit[] => {
      const isEmptied = !isMarked && stateOf(slot) === 'untranslated' && !isBlank(slot.source);
      const [marker, content = isEmptied ? '' : undefined] = [
        markerOf(slot),
        translations.get(slot),
      ];
      if (!marker || content === undefined) return [];
      const [start, end, filled] = filling(this.text, marker, content);
      return [[start - from, end - from, filled]];
    });
    return edited(this.text.slice(from, to), edits);
  }

  private putTarget(
    holder: XmlElement,
    unit: XmlElement,
    content: string,
    marks?: Attributes,
  ): void {
    const [source, target] = [lastSourceOf(holder) ?? holder, childOf(holder, 'target')];
    // The codes that come from the source need its namespaces, and version 2 wants the same `xml:space` on both.
    const given = { ...childOf(holder, 'source')?.attributes, ...source.attributes };
    const attributes: Attributes = {
      ...marks,
      ...Object.fromEntries(
        Object.entries(given).filter(([name]) => /^(?:xmlns(?::|$)|xml:space$)/.test(name)),
      ),
    };
    const [ours, theirs] = [given['xml:lang'], target?.attributes['xml:lang']];
    if (ours && (theirs ?? ours) === ours)
      attributes['xml:lang'] = languagesOf(unit)[1] ?? this.language;
    if (target) return void this.edits.push(filling(this.text, target, content, attributes));
    const { start, end, prefix } = source;
    const indent = /(?:\r?\n[ \t]*)?$/.exec(this.text.slice(Math.max(0, start - 200), start))?.[0];
    const tag = withAttributes(`<${prefix}target>`, attributes);
    this.edits.push([end, end, `${indent}${tag}${content}</${prefix}target>`]);
  }

  private nameLanguage(unit: XmlElement): void {
    const [source, target] = languageAttributes(unit);
    const file = lineageOf(unit).find(({ attributes }) => source in attributes);
    if (!file || this.files.has(file)) return;
    this.files.add(file);
    checkLanguage(this.job, 'source', file.attributes[source]);
    checkLanguage(this.job, 'target', file.attributes[target]);
    // Version 2 requires it of a file that has targets.
    if (!file.attributes[target] && (unit.name === 'unit' || this.language !== 'und'))
      this.edits.push(setting(this.text, file, { [target]: this.language }));
  }
}

/** The element that a target follows. */
function lastSourceOf(holder: XmlElement): XmlElement | undefined {
  return childOf(holder, 'seg-source') ?? childOf(holder, 'source');
}

function rewrite(text: string, job: Job): string {
  const filler = new Filler(text, job);
  for (const unit of unitBuilder(XLIFF).write(text)) filler.fillUnit(unit);
  return edited(text, filler.edits);
}

export const xliff: Catalogue = {
  outline,
  rewrite,
  hasAccelerators: true,
  hasCodes: true,
  reference: characterReference,
};
