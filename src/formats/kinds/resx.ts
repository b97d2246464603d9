/** The resources of .NET, as `.resx` and `.resw`. */
import { parseMessage } from '../../core/segments/syntaxes/registry.js';
import type { Member } from '../catalogue/members.js';
import { monolingual } from '../catalogue/monolingual.js';
import { memberOf, rootOf } from '../catalogue/xml-members.js';
import { characterReference, lineEndOf } from '../rewriting/adapter.js';
import { escapeText } from '../rewriting/entities.js';
import { filling } from '../xml/edits.js';
import { childOf, plainTextOf } from '../xml/tree.js';

function outline(text: string): Member {
  const [root, lineEnd] = [rootOf(text, 'root', 'a .resx file'), lineEndOf(text)];
  const children = root.children.map((element): Member => {
    const { name = '', type = 'System.String', mimetype } = element.attributes;
    const value = childOf(element, 'value');
    if (element.name !== 'data' || !value)
      return memberOf(text, element, `<${element.name}>${name}`);
    const own = plainTextOf(value);
    // A form's designer keeps its own records under `>>`.
    const isData =
      mimetype !== undefined ||
      !/^System\.String\b/.test(type) ||
      name.startsWith('>>') ||
      /\{Locked\}/i.test(childOf(element, 'comment')?.text ?? '');
    const syntax = /\{\d/.test(own) ? parseMessage(own, 'csharp')?.name : undefined;
    const spell = (other: string): string =>
      filling(text, value, escapeText(other).replaceAll('>', '&gt;').replaceAll('\n', lineEnd))[2];
    return {
      ...memberOf(text, element, name),
      message: { text: own, syntax, at: [value.start, value.end], isData, spell },
    };
  });
  return { ...memberOf(text, root, ''), children };
}

export const resx = monolingual({ outline, reference: characterReference });
