/** Messages in YAML, as Rails, Symfony and Hugo keep them. */
import type { Pair, ParsedNode } from 'yaml';
import { sameLanguage, usualSpelling } from '../../core/text/language-codes.js';
import { InputError } from '../../errors.js';
import { isText } from '../catalogue/data-values.js';
import { dialectOf } from '../catalogue/dialect.js';
import { flatRoot, membersBelow, type Member } from '../catalogue/members.js';
import { monolingual } from '../catalogue/monolingual.js';
import { languageNamed } from '../corpus/languages.js';
import { checkLanguage, placeOf, type Edit, type Job } from '../rewriting/adapter.js';
import { spelledInYaml, yamlLibrary } from '../rewriting/yaml-scalar.js';

/** Rails reads these as symbols, and as patterns for dates and numbers. */
const [SYMBOL, PATTERN] = [/^:\w+$/, /^(?:%-?[a-zA-Z]|\P{L})*$/u];

function refusal(text: string, at: number, cause: string, cure: string): InputError {
  return new InputError({ ...placeOf(text, at), cause, cure });
}

function outline(text: string, { source, target }: Job['languages']): Member {
  const { isAlias, isMap, isScalar, isSeq, parseAllDocuments } = yamlLibrary();
  // A key that is there twice is common in these files, and the last one holds.
  const documents = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), {
    uniqueKeys: false,
    prettyErrors: false,
  });
  const [error, second] = [
    documents.flatMap(({ errors }) => errors).at(0),
    documents.slice(1).find(({ contents }) => !isScalar(contents)),
  ];
  if (error)
    throw refusal(
      text,
      error.pos[0],
      `this is not valid YAML: ${error.message}`,
      'Mend it, or export it again.',
    );
  if (second)
    throw refusal(
      text,
      second.range[0],
      'this file has more than one YAML document',
      'Give each in a file of its own.',
    );
  const trimmed = (from: number, to: number): number =>
    from + text.slice(from, to).trimEnd().length;

  function memberOf(
    node: ParsedNode | null,
    key: string,
    name: string,
    start: number,
    keyEnd = start,
  ): Member {
    const end = node ? Math.max(keyEnd, trimmed(start, node.range[1])) : keyEnd;
    if (isScalar(node) && typeof node.value === 'string') {
      const [value, from] = [node.value, node.range[0]];
      const isData =
        node.tag !== undefined ||
        SYMBOL.test(text.slice(from, end)) ||
        PATTERN.test(value) ||
        !isText(name, value);
      const spell = (own: string): string => spelledInYaml(own, node.type, text.slice(from, end));
      return { key, start, end, message: { text: value, at: [from, end], isData, spell } };
    }
    if (isAlias(node)) return { key, start, end, needs: `&${node.source}` };
    if (!isMap(node) && !isSeq(node)) return { key, start, end };
    const children = isMap(node)
      ? node.items.map(pairOf)
      : node.items.map((item, k) =>
          memberOf(
            item,
            `${k}`,
            name,
            node.flow ? item.range[0] : text.lastIndexOf('-', item.range[0] - 1),
          ),
        );
    const last = node.flow ? end : (children.at(-1)?.end ?? end);
    return {
      key,
      start,
      end: last,
      children,
      ...(node.flow && { separator: ',' }),
      ...(isSeq(node) && { holds: 'items' }),
    };
  }
  function pairOf({ key, value }: Pair): Member {
    const own = key as ParsedNode;
    // `no` and `1` are keys as they are written.
    const name = isScalar(own) ? own.source : text.slice(own.range[0], own.range[1]);
    return memberOf(value as ParsedNode | null, name, name, own.range[0], own.range[1]);
  }

  const contents = documents.at(0)?.contents;
  if (!isMap(contents) && !isSeq(contents)) return flatRoot(text, []);
  const root = memberOf(contents, '', '', contents.range[0]);
  const top = root.children?.length === 1 ? root.children[0] : undefined;
  const isLanguage = (key: string): boolean =>
    [source, target].some((code) => sameLanguage(key, code)) ||
    (/^[a-z]{2}(?:[-_]\w+)?$/.test(key) && languageNamed(key) !== undefined);
  if (isMap(contents) && top && !top.message && isLanguage(top.key)) top.key = '';
  const messages = membersBelow(root).flatMap(({ member: { message } }) =>
    message && !message.isData ? message : [],
  );
  const syntaxOf = dialectOf(messages.map((own) => own.text));
  for (const message of messages) message.syntax = syntaxOf(message.text);
  return root;
}

/** Rails has a file's language as its one key. */
function relabel({ children = [] }: Member, job: Job, text: string): Edit[] {
  const top = children.find(({ key }) => key === '');
  if (!top || job.languages.target === 'und') return [];
  const [written, code] = /^["']?([\w-]+)["']?/.exec(text.slice(top.start, top.end)) ?? [''];
  checkLanguage(job, 'source', code);
  return [
    [
      top.start,
      top.start + written.length,
      spelledInYaml(usualSpelling(job.languages.target), 'PLAIN', written),
    ],
  ];
}

export const yaml = monolingual({ outline, relabel });
