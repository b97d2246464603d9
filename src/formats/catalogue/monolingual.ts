/** Translates a catalogue that has one language, whatever its syntax. */
import { declaredOf } from '../../core/segments/segment.js';
import { edited, type Adapter, type Edit, type Job } from '../rewriting/adapter.js';
import { pathTo, removals, spaceBefore, type Catalogue, type Member } from './members.js';
import { pluralsIn, type Form } from './plural-keys.js';

export interface Syntax extends Pick<Adapter, 'reference'>, Pick<Catalogue, 'outline'> {
  /** Makes a file that names its language name the target. */
  relabel?(root: Member, job: Job, text: string): Edit[];
}

const isText = (member: Member): member is Form =>
  member.message !== undefined && !member.message.isData && !member.isSourceOnly;

/** The edits within one member. A message that is left untranslated keeps its text. */
function editsIn(text: string, parent: Member, path: string, job: Job, edits: Edit[]): void {
  function translated({ message }: Form, key: string): string {
    const { text: source, syntax, at } = message;
    const segment = { source, ...declaredOf({ context: pathTo(path, { key }), syntax }) };
    const translation = job.translate(segment, at[0]) ?? source;
    return translation === source ? text.slice(...at) : message.spell(translation);
  }
  const { children = [], separator = '', holds } = parent;
  const gone = new Set(children.filter(({ isSourceOnly }) => isSourceOnly));
  const plurals =
    holds === 'items' ? [] : pluralsIn(children.filter(isText), job.languages, holds === 'forms');
  const [sources, additions] = [new Map<Member, Form>(), new Map<Member, string[]>()];
  for (const { other, dropped, added, widened } of plurals) {
    for (const member of widened) sources.set(member, other);
    for (const member of dropped) gone.add(member);
    additions.set(other, added);
  }
  for (const member of children.filter((own) => !gone.has(own))) {
    if (member.children) editsIn(text, member, pathTo(path, member), job, edits);
    if (!isText(member)) continue;
    const { start, end, message } = member;
    for (const key of additions.get(member) ?? []) {
      // A new form is a copy of the form `other`, under its own name.
      const head = text
        .slice(start, message.at[0])
        .replace(/other(?![^]*other)/, key.slice(member.key.length - 'other'.length));
      const space =
        /(?:\r?\n)?[ \t]*$/.exec(text.slice(spaceBefore(text, start), start))?.[0] ?? '';
      edits.push([
        start,
        start,
        head + translated(member, key) + text.slice(message.at[1], end) + separator + space,
      ]);
    }
    edits.push([...message.at, translated(sources.get(member) ?? member, member.key)]);
  }
  for (const edit of removals(text, parent, gone)) edits.push(edit);
}

export function monolingual(syntax: Syntax): Catalogue {
  function rewriteLike(text: string, job: Job, style?: string): string {
    const root = syntax.outline(text, job.languages, style);
    const edits = syntax.relabel?.(root, job, text) ?? [];
    editsIn(text, root, '', job, edits);
    return edited(text, edits);
  }
  return {
    ...syntax,
    rewriteLike,
    rewrite: (text, job) => rewriteLike(text, job),
    hasAccelerators: true,
  };
}
