import { faultOf, variablesOf } from '../../../core/segments/check.js';
import { describeVerdict, type Segment } from '../../../core/segments/segment.js';
import { parseMessage } from '../../../core/segments/syntaxes/registry.js';
import type { Catalogue } from '../../catalogue/members.js';
import { edited, lineEndOf, weakestOf, type Edit, type Job } from '../../rewriting/adapter.js';
import { entriesOf, isHeader, notPo, OUR_COMMENT, quoted, type Entry } from './entries.js';
import { completedHeader } from './header.js';
import { declaredBy, stateOf, syntaxesOf } from './meaning.js';
import { outline } from './outline.js';
import { readPluralForms, type PluralForms } from './plural-forms.js';

/** In these syntaxes, `msgfmt` lets no plural form leave a value out. Python's named values are exempt. */
const NEEDS_ALL = ['python', 'ruby', 'lua', 'qt', 'lisp', 'scheme', 'java', 'csharp'];

/** An ampersand that is neither doubled nor the start of an entity. */
const AMPERSAND = /&&|&#?\w+;|(&)/g;

function markedFuzzy({ flags, flagsAt }: Entry, lineEnd: string): Edit[] {
  if (flags === undefined) return [[flagsAt, flagsAt, `#, fuzzy${lineEnd}`]];
  return flags.includes('fuzzy') ? [] : [[flagsAt + 2, flagsAt + 2, ' fuzzy,']];
}

/**
 * Whether the singular form can be a translation of the `msgid`. Every form gets the values of the
 * `msgid_plural`, and one that serves 21 as well as 1 cannot do without the number.
 */
function singularServes(entry: Entry, plural: string, forms: PluralForms): boolean {
  const syntaxes = syntaxesOf(entry);
  return (syntaxes.length > 0 ? syntaxes : [undefined]).every((syntax) => {
    const [own, all] = [entry.msgid, plural].map((text) => variablesOf(text, syntax));
    const needsAll =
      forms.isSingularShared || (NEEDS_ALL.includes(syntax ?? '') && !plural.includes('%('));
    if (needsAll && own.length < all.length) return false;
    if (!syntax) return true;
    const isValid = parseMessage(entry.msgid, syntax)?.name === syntax;
    return isValid && own.every((name) => all.includes(name));
  });
}

/** The text that each `msgstr` of an entry translates. */
function sourcesOf(entry: Entry, forms: PluralForms): string[] {
  const { msgid, plural } = entry;
  if (plural === undefined) return [msgid];
  const singular = singularServes(entry, plural, forms) ? forms.singular : undefined;
  return Array.from({ length: forms.count }, (_, form) => (form === singular ? msgid : plural));
}

/** `msgfmt` wants a line feed at either end just where the `msgid` has one, and no second accelerator. */
function fitted(translation: string, msgid: string): string {
  let text = translation;
  if (text.startsWith('\n') !== msgid.startsWith('\n'))
    text = msgid.startsWith('\n') ? `\n${text}` : text.replace(/^\n+/, '');
  if (text.endsWith('\n') !== msgid.endsWith('\n'))
    text = msgid.endsWith('\n') ? `${text}\n` : text.replace(/(?<!\n)\n+$/, '');
  const [ours, theirs] = [msgid, text].map((own) =>
    [...own.matchAll(AMPERSAND)].flatMap(({ 1: lone, index }) => (lone ? index : [])),
  );
  const marksLetter = (own: string, at: number): boolean => /[\p{L}\p{N}]/u.test(own[at + 1] ?? '');
  if (ours.length !== 1 || !marksLetter(msgid, ours[0])) return text;
  // The ampersand of "R&D" stands between capitals.
  const marking = theirs.filter((at) => marksLetter(text, at));
  const kept = marking.find((at) => !/^\p{Lu}&\p{Lu}/u.test(text.slice(at - 1))) ?? marking.at(0);
  return edited(
    text,
    theirs.flatMap((at): Edit[] => (at === kept ? [] : [[at, at, '&']])),
  );
}

/** A segment has one syntax, so an entry's other format flags are checked here. */
function translated(entry: Entry, segment: Segment, job: Job): string | undefined {
  const [{ source }, translation] = [segment, job.translate(segment, entry.start)];
  if (translation === undefined) return undefined;
  for (const syntax of syntaxesOf(entry).slice(1)) {
    const fault = faultOf(source, translation, syntax);
    if (!fault) continue;
    job.warn(`${JSON.stringify(source)} is left untranslated, since ${fault}`);
    return undefined;
  }
  return fitted(translation, entry.msgid);
}

function rewrite(text: string, job: Job): string {
  const [entries, lineEnd] = [entriesOf(text), lineEndOf(text)];
  const lacking = entries.find(({ msgstr }) => msgstr.length === 0);
  if (lacking) throw notPo(text, lacking.start, 'this entry has no msgstr');
  const empty = entries.filter((entry) => entry.msgid !== '' && stateOf(entry) === 'untranslated');
  if (empty.length === 0) return text;

  const [header, completed] = [entries.find(isHeader), completedHeader(entries, job)];
  const forms = readPluralForms(completed) ?? { count: 2, plural: 1, isSingularShared: false };
  const edits = empty.flatMap((entry): Edit[] => {
    const segments = sourcesOf(entry, forms).map((source, form) => ({
      source,
      ...declaredBy(entry, form === forms.singular),
    }));
    const texts = segments.map((segment) => translated(entry, segment, job));
    const isWhole = !texts.includes(undefined);
    // An entry that is left still gets a field for each plural form.
    const lines = texts.map((own = '', form) => {
      const keyword = entry.plural === undefined ? 'msgstr' : `msgstr[${form}]`;
      return `${keyword} ${quoted(isWhole ? own : '', lineEnd)}`;
    });
    const filled: Edit = [...entry.msgstrAt, lines.join(lineEnd)];
    if (!isWhole) return [filled];
    const verdict = weakestOf(job, segments);
    const comment: Edit[] = verdict
      ? [
          [
            ...(entry.verdictAt ?? [entry.flagsAt, entry.flagsAt]),
            `${OUR_COMMENT}${describeVerdict(verdict)}${lineEnd}`,
          ],
        ]
      : [];
    return [...comment, ...markedFuzzy(entry, lineEnd), filled];
  });
  const msgstr = `msgstr ${quoted(completed, lineEnd)}`;
  if (completed !== header?.msgstr[0])
    edits.unshift(
      header ? [...header.msgstrAt, msgstr] : [0, 0, ['msgid ""', msgstr, '', ''].join(lineEnd)],
    );
  return edited(text, edits);
}

export const po: Catalogue = {
  outline,
  rewrite,
  hasAccelerators: true,
  declareUtf8: (text) => text.replace(/(?<="Content-Type:[^"]*charset=)[\w.:-]+/i, 'UTF-8'),
};
