import { findLanguage } from './languages.js';
import type { Unit } from './units.js';

export interface Element {
  name: string;
  attributes: Partial<Record<string, string>>;
}

/** Where one kind of XML keeps its texts and their languages. */
export interface Dialect {
  /** Says whether the element is a segment, whose text is wanted. */
  enter(element: Element, parent?: Element): boolean;
  /** Takes a segment's text, and gives the unit that the element completes. */
  leave(element: Element, text?: string): Unit | undefined;
}

/** TMX 1.1 to 1.4. The source language of the header comes first in each unit. */
export function tmx(): Dialect {
  let sourceLanguage: string | undefined;
  let language: string | undefined;
  let unit: Unit = { texts: [], languages: [] };
  return {
    enter({ name, attributes }) {
      if (name === 'header') sourceLanguage = attributes.srclang;
      if (name === 'tu') unit = { texts: [], languages: [] };
      if (name === 'tuv') language = attributes['xml:lang'] ?? attributes.lang;
      return name === 'seg';
    },
    leave({ name }, text) {
      if (text !== undefined) {
        const isSource = findLanguage([unit.languages[0], language], sourceLanguage) === 1;
        const place = isSource ? 0 : unit.texts.length;
        unit.texts.splice(place, 0, text);
        unit.languages.splice(place, 0, language);
      }
      return name === 'tu' ? unit : undefined;
    },
  };
}

/** XLIFF 1.2 and 2. A source or target elsewhere than in a unit, as in `alt-trans`, is only a suggestion. */
export function xliff(): Dialect {
  const isUnit = (name?: string): boolean => name === 'trans-unit' || name === 'segment';
  let languages: Unit['languages'] = [undefined, undefined];
  let unit: Unit = { texts: [], languages };
  return {
    enter({ name, attributes }, parent) {
      const source = attributes.srcLang ?? attributes['source-language'];
      if (source && (name === 'xliff' || name === 'file'))
        languages = [source, attributes.trgLang ?? attributes['target-language']];
      if (isUnit(name)) unit = { texts: ['', ''], languages };
      if (!isUnit(parent?.name)) return false;
      // Tools fill such a target with a copy of the source.
      if (name === 'target' && /^(?:new|needs-translation)$/.test(attributes.state ?? ''))
        unit.doubt = 'marked as still to translate';
      return name === 'source' || name === 'target';
    },
    leave({ name }, text) {
      if (text !== undefined) unit.texts[name === 'source' ? 0 : 1] = text;
      return isUnit(name) ? unit : undefined;
    },
  };
}
