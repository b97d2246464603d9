/** Xcode's string catalogues, which hold all languages in one file of JSON. */
import { getNodeValue, type Node } from 'jsonc-parser';
import { variablesOf } from '../../../core/segments/check.js';
import { declaredOf, type Segment } from '../../../core/segments/segment.js';
import { categoriesOf } from '../../../core/segments/syntaxes/plurals.js';
import { usualSpelling } from '../../../core/text/language-codes.js';
import { InputError } from '../../../errors.js';
import { removals, type Catalogue, type Member } from '../../catalogue/members.js';
import { unitReader } from '../../catalogue/unit-pairs.js';
import { checkLanguage, edited, lineEndOf, type Edit, type Job } from '../../rewriting/adapter.js';
import { endOf, placeIn, propertiesOf, propertyOf, treeOf } from '../json/tree.js';
import { appleSyntax } from './strings.js';

/** A string in one language. */
interface Localization {
  stringUnit?: { state?: string; value?: unknown };
  variations?: Partial<Record<string, Partial<Record<string, Localization>>>>;
  substitutions?: Record<string, Localization>;
}

interface Entry {
  key: string;
  node: Node;
  source: Localization;
  target?: Node;
}

const mapValues = <A, B>(
  all: Record<string, A>,
  change: (value: A, key: string) => B,
): Record<string, B> =>
  Object.fromEntries(Object.entries(all).map(([key, value]) => [key, change(value, key)]));

/** The forms that a language needs, each with the source's form that it is made from. */
function formsFor(forms: Partial<Record<string, Localization>>, language: string): typeof forms {
  const countOf = (form?: Localization): number =>
    variablesOf(String(form?.stringUnit?.value), 'objc').length;
  const needed = [...(categoriesOf(language) ?? [])].map(([name, numbers]) => {
    // "One book" cannot serve 21.
    const serves =
      forms[name] && (numbers.length < 2 || countOf(forms[name]) >= countOf(forms.other));
    return [name, serves ? forms[name] : forms.other] as const;
  });
  return needed.length > 0
    ? { ...Object.fromEntries(needed), ...(forms.zero && { zero: forms.zero }) }
    : forms;
}

type Change = (source: string, theirs: Localization['stringUnit']) => Localization['stringUnit'];

/** A source in the shape that a language needs, with each of its strings changed in the light of what stands there in `theirs`. */
function mapped(
  source: Localization,
  theirs: Localization | undefined,
  language: string,
  change: Change,
): Localization {
  const { stringUnit, variations, substitutions } = source;
  const varied = (
    forms: Partial<Record<string, Localization>> = {},
    kind: string,
  ): Record<string, Localization> =>
    mapValues(kind === 'plural' ? formsFor(forms, language) : forms, (form = {}, name) =>
      mapped(form, theirs?.variations?.[kind]?.[name], language, change),
    );
  return {
    ...source,
    ...(typeof stringUnit?.value === 'string' && {
      stringUnit: change(stringUnit.value, theirs?.stringUnit),
    }),
    ...(substitutions && {
      substitutions: mapValues(substitutions, (own, name) =>
        mapped(own, theirs?.substitutions?.[name], language, change),
      ),
    }),
    ...(variations && { variations: mapValues(variations, varied) }),
  };
}

function parsed(text: string): { strings: Node; language: string } {
  const root = treeOf(text);
  const strings = propertyOf(root, 'strings');
  if (strings?.type === 'object')
    return { strings, language: String(propertyOf(root, 'sourceLanguage')?.value ?? 'en') };
  throw new InputError({
    cause: 'this JSON has no `strings`, so it is no string catalogue',
    cure: 'Give a file that Xcode wrote.',
  });
}

function entriesOf({ strings, language }: ReturnType<typeof parsed>, target: string): Entry[] {
  return propertiesOf(strings).flatMap(([key, node]) => {
    const all = propertiesOf(propertyOf(node, 'localizations'));
    const [ours, theirs] = [language, target].map(
      (code) => all.find(([own]) => usualSpelling(own) === usualSpelling(code))?.[1],
    );
    if (node.type !== 'object' || propertyOf(node, 'shouldTranslate')?.value === false) return [];
    return {
      key,
      node,
      target: theirs,
      source: ours ? ((getNodeValue(ours) ?? {}) as Localization) : { stringUnit: { value: key } },
    };
  });
}

function segmentOf({ key }: Entry, source: string): Segment {
  // `%#@name@` and `%arg` are no directives of printf.
  return {
    source,
    ...declaredOf({
      context: key === source ? undefined : key,
      syntax: /%#@|%arg/.test(source) ? undefined : appleSyntax(source),
    }),
  };
}

function segmentsOf(entry: Entry, language: string): Segment[] {
  const [segments, theirs] = [
    new Array<Segment>(),
    entry.target && (getNodeValue(entry.target) as Localization),
  ];
  mapped(entry.source, theirs, language, (source, own) => {
    const target = typeof own?.value === 'string' ? own.value : '';
    const state =
      target === '' ? 'untranslated' : own?.state === 'translated' ? 'translated' : 'draft';
    return void segments.push({ ...segmentOf(entry, source), target, state });
  });
  // A translation may vary where its source does not, and is then still one.
  const isOtherwise =
    /"value":"[^"]/.test(JSON.stringify(theirs ?? {})) && segments.every(({ target }) => !target);
  return isOtherwise
    ? segments.map((own) => ({ ...own, target: JSON.stringify(theirs), state: 'locked' }))
    : segments;
}

function outline(text: string, { target }: Job['languages']): Member {
  const file = parsed(text);
  const entries = new Map(entriesOf(file, target).map((entry) => [entry.node, entry]));
  const children = propertiesOf(file.strings).map(([key, node]): Member => {
    const entry = entries.get(node);
    if (!entry) return { key, ...placeIn(text, node) };
    const languages = propertiesOf(propertyOf(node, 'localizations')).map(([, own]) => own);
    const members = languages.map((own) => ({ key, ...placeIn(text, own) }));
    const gone = new Set(members.filter((_, k) => languages[k] === entry.target));
    const blanking = removals(text, { key, ...placeIn(text, node), children: members }, gone);
    // Its other languages are not ours to remove.
    return {
      key,
      ...placeIn(text, node),
      unit: { segments: segmentsOf(entry, target), blanking, retiring: [] },
    };
  });
  return { key: '', ...placeIn(text, file.strings), children };
}

/** Sets a property of an object, in the order of the keys and spaced as Xcode does. */
function withProperty(text: string, object: Node, key: string, value: unknown): Edit {
  const lineEnd = lineEndOf(text.slice(0, 1000));
  const outer =
    lineEnd +
    (/^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', object.offset) + 1, object.offset))?.[0] ??
      '');
  const json = JSON.stringify({ [key]: value }, null, 2).replace(
    /^( *"(?:[^"\\]|\\.)*"):/gm,
    '$1 :',
  );
  const property = json.slice(1, -2).replaceAll('\n', outer);
  const all = propertiesOf(object);
  if (all.length === 0) return [object.offset, endOf(object), `{${property}${outer}}`];
  const last = all.findLast(([own]) => own <= key);
  if (!last) return [object.offset + 1, object.offset + 1, `${property},`];
  const { start, end } = placeIn(text, last[1]);
  return last[0] === key ? [start, end, property.trimStart()] : [end, end, `,${property}`];
}

function rewrite(text: string, job: Job): string {
  const [file, { target }] = [parsed(text), job.languages];
  if (target === 'und')
    throw new InputError({
      cause: 'a string catalogue needs the code of the target language',
      cure: 'Train the model with `target` set.',
    });
  checkLanguage(job, 'source', file.language);
  const edits = entriesOf(file, target).flatMap((entry): Edit[] => {
    const segments = segmentsOf(entry, target);
    if (
      segments.some(({ state }) => state !== 'untranslated') ||
      segments.every(({ source }) => source === '')
    )
      return [];
    const values: (string | undefined)[] = [];
    const localization = mapped(entry.source, undefined, target, (source) => {
      values.push(job.translate(segmentOf(entry, source), entry.node.offset));
      return { state: 'needs_review', value: values.at(-1) };
    });
    if (values.includes(undefined)) return [];
    const [code, localizations] = [usualSpelling(target), propertyOf(entry.node, 'localizations')];
    return [
      localizations
        ? withProperty(text, localizations, code, localization)
        : withProperty(text, entry.node, 'localizations', { [code]: localization }),
    ];
  });
  return edited(text, edits);
}

export const xcstrings: Catalogue = { outline, rewrite };

export const readXcstrings = unitReader('xcstrings', xcstrings, (text) => {
  const { strings, language } = parsed(text);
  const codes = propertiesOf(strings).flatMap(([, node]) =>
    propertiesOf(propertyOf(node, 'localizations')).map(([code]) => code),
  );
  return [language, ...new Set(codes.filter((code) => code !== language))];
});
