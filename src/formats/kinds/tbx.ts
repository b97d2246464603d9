import { descendantsOf, parseXml, plainTextOf, type XmlElement } from '../xml/tree.js';
import { InputError } from '../../errors.js';
import type { TextPair } from '../../core/text/hold-out.js';
import { findLanguage, fitOf, sameLanguage } from '../../core/text/language-codes.js';
import { pickSides, standInNote } from '../corpus/languages.js';
import type { Pairs, Reading } from '../corpus/reading.js';
import { decodeDocument } from '../rewriting/encoding.js';
import { wholeFile, type Chunks } from '../../files/chunks.js';

/** The names of ISO 30042:2008, of its edition of 2019, and of TBX-Min. */
const ENTRIES = ['termEntry', 'conceptEntry', 'entry'];
const LANGUAGES = ['langSet', 'langSec', 'langGroup'];
const TERMS = ['tig', 'ntig', 'termSec', 'termGroup'];

function within(element: XmlElement, names: readonly string[]): XmlElement[] {
  return descendantsOf(element).filter(({ name }) => names.includes(name));
}

function textOf(element: XmlElement): string {
  return plainTextOf(element).replace(/\s+/g, ' ').trim();
}

/** Each term of a language with its status, such as `preferredTerm-admn-sts`. */
function termsOf(language: XmlElement): { text: string; status: string }[] {
  const groups = within(language, TERMS);
  return (groups.length > 0 ? groups : [language]).flatMap((group) => {
    const notes = descendantsOf(group).filter(({ name, attributes: { type = name } }) =>
      /^(?:administrativeStatus|normativeAuthorization|usageStatus|termStatus)$/.test(type),
    );
    const status = notes.map((note) => textOf(note)).join(' ');
    return within(group, ['term']).flatMap((term) => {
      const text = textOf(term);
      return text ? { text, status } : [];
    });
  });
}

/** Every source term of each concept, with the target term that is preferred. A concept that lacks either is left out. */
function readTbx(file: string, reading: Reading): TextPair[] {
  const entries = within(parseXml(file), ENTRIES);
  const codeOf = ({ attributes }: XmlElement): string | undefined =>
    attributes['xml:lang'] ?? attributes.lang;
  const sections = entries.map((entry) => within(entry, LANGUAGES));
  const codes = [...new Set(sections.flat().map(codeOf))];
  const sides = pickSides(codes, reading)?.map((k) => codes[k]);
  if (!sides) {
    throw new InputError({
      cause: `this term base has no terms in ${reading.languages.map((code) => code ?? 'a second language').join(' and ')}: it has ${codes.join(', ') || 'none'}`,
      cure: "Give a glossary of the model's two languages.",
    });
  }
  const warning = standInNote(sides, reading.languages);
  if (warning) reading.note(warning);
  let passedOver = 0;
  /** Entries may spell a language differently, as `nl` and `nl-NL`, so each is looked at by itself. */
  function sideOf(entry: readonly XmlElement[], side: number): ReturnType<typeof termsOf> {
    const filled = entry.filter((own) => termsOf(own).length > 0);
    const wanted = reading.languages[side] ?? sides?.[side];
    const offered = filled
      .map(codeOf)
      .map((code) => (code === sides?.[1 - side] ? undefined : code));
    const found = offered[findLanguage(offered, wanted)];
    const code = found && wanted && fitOf(found, wanted) !== 'stand-in' ? found : sides?.[side];
    const terms = filled.filter((own) => codeOf(own) === code).flatMap((own) => termsOf(own));
    if (terms.length === 0 && offered.some((own) => own && wanted && sameLanguage(own, wanted)))
      passedOver++;
    return terms;
  }
  const pairs = entries.flatMap((entry, k) => {
    const flags = entry.attributes['weblate-flags'] ?? '';
    const [sources, targets] = sides.map((_, side) => sideOf(sections[k], side));
    const allowed = targets.filter(
      ({ status }) => !/deprecated|superseded|notRecommended|obsolete|forbidden/i.test(status),
    );
    const target = allowed.find(({ status }) => /preferred/i.test(status)) ?? allowed.at(0);
    if (flags.includes('read-only'))
      return sources.map(({ text }) => ({ source: text, target: '' }));
    if (!target || flags.includes('forbidden')) return [];
    return sources.map(({ text }) => ({ source: text, target: target.text }));
  });
  if (passedOver > 0)
    reading.note(
      `warning: ${passedOver} term(s) in another region's or script's language were left out`,
    );
  return pairs;
}

/** A term base as a corpus. A term that stays untranslated is its own target. */
export async function* readTermPairs(chunks: Chunks, reading: Reading): Pairs {
  const terms = readTbx(decodeDocument(await wholeFile(chunks), reading).text, reading);
  reading.found?.({ format: 'tbx' });
  yield terms.map(({ source, target }, k) => ({
    id: k + 1,
    source,
    target: target || (reading.isRagged ? '' : source),
  }));
}
