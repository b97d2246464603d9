/** Qt Linguist's `.ts`. A translation that is `unfinished` is a draft. */
import { declaredOf, type Segment } from '../../core/segments/segment.js';
import { usualSpelling } from '../../core/text/language-codes.js';
import { spaceBefore, type Catalogue, type Member, type Unit } from '../catalogue/members.js';
import { unitReader } from '../catalogue/unit-pairs.js';
import { memberOf, rootOf } from '../catalogue/xml-members.js';
import {
  characterReference,
  checkLanguage,
  edited,
  type Edit,
  type Job,
} from '../rewriting/adapter.js';
import { escapeText } from '../rewriting/entities.js';
import { filling, setting } from '../xml/edits.js';
import { childOf, childrenOf, type XmlElement } from '../xml/tree.js';
import { pluralFormsOf, readPluralForms } from './po/plural-forms.js';

const tsOf = (text: string): XmlElement => rootOf(text, 'TS', "Qt's translations");

/** A control character is an element of its own, and of several lengths the first is the longest. */
function textOf(element?: XmlElement): string {
  const variant = childOf(element, 'lengthvariant');
  if (variant || !element) return variant ? textOf(variant) : '';
  const byteOf = ({ attributes: { value = '0' } }: XmlElement): string =>
    String.fromCharCode(Number(value.replace(/^x/, '0x')));
  return element.text + element.children.map((child) => byteOf(child) + child.tail).join('');
}

function spell(text: string): string {
  return text
    .split(/([^\P{Cc}\t\n\r])/u)
    .map((part, k) =>
      k % 2
        ? `<byte value="x${part.charCodeAt(0).toString(16)}"/>`
        : escapeText(part).replaceAll('>', '&gt;'),
    )
    .join('');
}

function segmentsOf(message: XmlElement): Segment[] {
  const [source, translation] = [
    textOf(childOf(message, 'source')),
    childOf(message, 'translation'),
  ];
  const forms = childrenOf(translation, 'numerusform');
  const context = [childOf(message.parent, 'name'), childOf(message, 'comment')]
    .map(textOf)
    .filter(Boolean)
    .join('|');
  const syntax =
    message.attributes.numerus === 'yes' ? 'qt-plural' : /%L?\d/.test(source) ? 'qt' : undefined;
  return (forms.length > 0 ? forms : [translation]).map(textOf).map((target) => ({
    source,
    target,
    state:
      target.trim() === ''
        ? 'untranslated'
        : translation?.attributes.type === 'unfinished'
          ? 'draft'
          : 'translated',
    ...declaredOf({ context, syntax }),
  }));
}

function unitOf(text: string, message: XmlElement): Unit {
  const [segments, translation] = [segmentsOf(message), childOf(message, 'translation')];
  if (!translation) return { segments, blanking: [] };
  const isRetired = /^(?:vanished|obsolete)$/.test(translation.attributes.type ?? '');
  const typed = (type?: string): Edit[] => [setting(text, translation, { type })];
  return {
    segments,
    blanking: [filling(text, translation, '', { type: 'unfinished' })],
    // Qt calls a draft that is no longer in use obsolete, and a finished one vanished.
    ...(isRetired
      ? { reviving: typed(translation.attributes.type === 'obsolete' ? 'unfinished' : undefined) }
      : { retiring: typed(translation.attributes.type ? 'obsolete' : 'vanished') }),
  };
}

function outline(text: string): Member {
  const root = tsOf(text);
  const children = childrenOf(root, 'context').map((context): Member => {
    const messages = childrenOf(context, 'message').map((message) => {
      const [source, comment] = ['source', 'comment'].map((name) => textOf(childOf(message, name)));
      const key = message.attributes.id ?? (comment ? `${comment}|${source}` : source);
      return { ...memberOf(text, message, key), unit: unitOf(text, message) };
    });
    return { ...memberOf(text, context, textOf(childOf(context, 'name'))), children: messages };
  });
  return { ...memberOf(text, root, ''), children };
}

function filled(text: string, message: XmlElement, job: Job, formCount: number): Edit[] {
  const [segments, translation] = [segmentsOf(message), childOf(message, 'translation')];
  const [{ source, context, syntax }] = segments;
  const isOpen =
    segments.every(({ state }) => state === 'untranslated') &&
    !/^(?:vanished|obsolete)$/.test(translation?.attributes.type ?? '');
  const own =
    isOpen && source !== ''
      ? job.translate({ source, ...declaredOf({ context, syntax }) }, message.start)
      : undefined;
  if (own === undefined) return [];
  const last = translation ?? message.children[message.children.length - 1];
  const space = text.slice(spaceBefore(text, last.start), last.start);
  const content =
    message.attributes.numerus === 'yes'
      ? `${space && `${space}    `}<numerusform>${spell(own)}</numerusform>`.repeat(formCount) +
        space
      : spell(own);
  if (translation) return [filling(text, translation, content, { type: 'unfinished' })];
  return [[last.end, last.end, `${space}<translation type="unfinished">${content}</translation>`]];
}

function rewrite(text: string, job: Job): string {
  const root = tsOf(text);
  const { language = '', sourcelanguage } = root.attributes;
  const messages = childrenOf(root, 'context').flatMap((context) => childrenOf(context, 'message'));
  // A template often has the source's language, or none.
  const isBlank = messages.every((message) => segmentsOf(message).every(({ target }) => !target));
  const isNamed =
    job.languages.target !== 'und' &&
    (language === '' || (isBlank && language.startsWith(job.languages.source)));
  const target = isNamed ? usualSpelling(job.languages.target, '_') : language;
  checkLanguage(job, 'source', sourcelanguage);
  checkLanguage(job, 'target', target);
  const formCount = readPluralForms(pluralFormsOf(target))?.count ?? 2;
  const edits = messages.flatMap((message) => filled(text, message, job, formCount));
  return edited(
    text,
    isNamed && edits.length > 0 ? [setting(text, root, { language: target }), ...edits] : edits,
  );
}

export const qt: Catalogue = {
  outline,
  rewrite,
  hasAccelerators: true,
  reference: characterReference,
};

export const readQt = unitReader('qt', qt, (text) => {
  const { sourcelanguage, language } = tsOf(text).attributes;
  return [sourcelanguage, language].map((code) => code || undefined);
});
