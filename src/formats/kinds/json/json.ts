import type { Node } from 'jsonc-parser';
import { sameLanguage, usualSpelling } from '../../../core/text/language-codes.js';
import { isText } from '../../catalogue/data-values.js';
import { membersBelow, type Member } from '../../catalogue/members.js';
import { monolingual } from '../../catalogue/monolingual.js';
import { checkLanguage, type Edit, type Job } from '../../rewriting/adapter.js';
import { dialectOf } from '../../catalogue/dialect.js';
import { endOf, placeIn, propertiesOf, propertyOf, treeOf } from './tree.js';

/** An object with one of these is one message, and its other keys describe it, as for Chrome's extensions and FormatJS. */
const MESSAGE_KEYS = ['message', 'defaultMessage'];
const NOTES = ['description', 'placeholders', 'id', 'meaning', 'file', 'start', 'end'];
/** Such keys hold notes and schemas, as in Flutter's ARB. */
const NOTE_KEY = /^(?:@|\$(?:schema|comment|id|ref)$)/;

const isMessage = ([key, node]: [string, Node]): boolean =>
  MESSAGE_KEYS.includes(key) && node.type === 'string';

/** A string, with the escapes that its original chose, such as `\u003c` for a file that goes into a page. */
function quoted(text: string, original: string): string {
  const chosen = original.match(/\\(?:u[\da-f]{4}|.)/gi) ?? [];
  const spellings = new Map(chosen.map((escape) => [JSON.parse(`"${escape}"`) as string, escape]));
  return `"${text.replace(/[^]/gu, (character) => spellings.get(character) ?? JSON.stringify(character).slice(1, -1))}"`;
}

/** ARB and FormatJS hold ICU, and only Chrome's messages have `placeholders` beside them. */
function declaredBy(root: Node, hasDefaults: boolean): string | undefined {
  const top = propertiesOf(root);
  const isArb = top.some(
    ([key, { type }]) =>
      key.startsWith('@@') || (/^@(?!metadata|context)/.test(key) && type === 'object'),
  );
  if (isArb || hasDefaults) return 'icu';
  const isChrome = top.some(
    ([, node]) => propertyOf(node, 'message') && propertyOf(node, 'placeholders'),
  );
  return isChrome ? 'chrome' : undefined;
}

function outline(text: string, declared?: string): Member {
  const tree = treeOf(text);
  const entries =
    tree.type === 'object'
      ? propertiesOf(tree)
          .filter(([key]) => !NOTE_KEY.test(key))
          .map(([, node]) => node)
      : (tree.children ?? []);
  // Where not every entry is an object with a message, a `description` is there to be read.
  const isDescribed = entries.every((node) => propertiesOf(node).some(isMessage));
  let hasDefaults = false;

  /** `name` is the key that tells what a value is. An item of a list has the list's. */
  function memberOf(node: Node, key: string, name: string, isNote: boolean): Member {
    const member = { key, ...placeIn(text, node) };
    if (node.type === 'array')
      return {
        ...member,
        holds: 'items',
        children: node.children?.map((item, k) => memberOf(item, `${k}`, name, isNote)),
      };
    if (node.type === 'string') {
      const [value, original] = [String(node.value), text.slice(node.offset, endOf(node))];
      const isData = isNote || !isText(name, value);
      hasDefaults ||= name === 'defaultMessage' && !isData;
      return {
        ...member,
        message: {
          text: value,
          at: [node.offset, endOf(node)],
          isData,
          spell: (own) => quoted(own, original),
        },
      };
    }
    if (node.type !== 'object') return member;
    const all = propertiesOf(node);
    const hasNotes =
      isDescribed ||
      all.length === 1 ||
      all.some(([own]) => /^(?:defaultMessage|placeholders)$/.test(own));
    const isOne =
      hasNotes &&
      all.some(isMessage) &&
      all.every((own) => isMessage(own) || NOTES.includes(own[0]));
    const children = all.map(([own, value]) => {
      const isTheOne = isOne && isMessage([own, value]);
      return memberOf(
        value,
        isTheOne && node !== tree ? '' : own,
        own,
        isNote || (isOne ? !isTheOne : NOTE_KEY.test(own)),
      );
    });
    return { ...member, children };
  }

  const root = memberOf(tree, '', '', false);
  const messages = membersBelow(root).flatMap(({ member: { message } }) =>
    message && !message.isData ? message : [],
  );
  const syntaxOf = dialectOf(
    messages.map((own) => own.text),
    declared ?? declaredBy(tree, hasDefaults),
  );
  for (const message of messages) message.syntax = syntaxOf(message.text);
  return root;
}

/** Makes the keys at the top of a file that name its language name the target. ARB spells a locale as `pt_BR`. */
function relabel({ children = [] }: Member, job: Job): Edit[] {
  const { source, target } = job.languages;
  return children.flatMap(({ key, message }): Edit[] => {
    if (!message || target === 'und') return [];
    const isArb = key === '@@locale';
    if (isArb) checkLanguage(job, 'source', message.text);
    else if (!/^(?:locale|lang|language)$/.test(key) || !sameLanguage(message.text, source))
      return [];
    message.isData = true;
    return [
      [
        ...message.at,
        JSON.stringify(usualSpelling(target, isArb || message.text.includes('_') ? '_' : '-')),
      ],
    ];
  });
}

export const json = monolingual({ outline: (text) => outline(text), relabel });

/** Flutter's messages are ICU even where nothing in the file shows it. */
export const arb = monolingual({ outline: (text) => outline(text, 'icu'), relabel });
