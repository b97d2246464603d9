/** All catalogues of messages are seen as one kind of tree. A format only says where things stand, and how a text is spelt. */
import type { Segment } from '../../core/segments/segment.js';
import type { Adapter, Edit, Job } from '../rewriting/adapter.js';

export type Range = [start: number, end: number];

/** A value of a catalogue in one language. */
export interface Message {
  text: string;
  syntax?: string;
  at: Range;
  /** What stands there for another text. */
  spell(text: string): string;
  /** It is for the program, and is not translated. */
  isData?: boolean;
}

/** An entry of a catalogue that has sources and translations side by side. */
export interface Unit {
  /** One for each plural form or sentence. */
  segments: Segment[];
  /** All of its source and of its translation, where the segments do not have that. */
  source?: string;
  target?: string;
  /** A translator's comments. */
  notes?: string;
  /** What changes with its source, if that is not all of it. */
  parts?: Range[];
  /** These take its translation out. */
  blanking: Edit[];
  /** These mark it as no longer in use, where the format has a way to. */
  retiring?: Edit[];
  /** It is so marked, and these undo that. */
  reviving?: Edit[];
}

export interface Member {
  /** Among its siblings. An empty one is no step in a path, as the language at the top of a Rails file is none. */
  key: string;
  start: number;
  end: number;
  /** Where the comment above it starts. */
  lead?: number;
  message?: Message;
  unit?: Unit;
  children?: Member[];
  /** Where a first child may go. Without it, an empty member is replaced whole. */
  inner?: number;
  /** What stands between two children, beside white space. */
  separator?: string;
  /** Its children are known by their places, or are the forms of one plural. */
  holds?: 'items' | 'forms';
  /** It refers to this text elsewhere, as an alias of YAML does to its anchor, and cannot stand in a file without that. */
  needs?: string;
  /** No translation of the file has it. */
  isSourceOnly?: boolean;
}

export interface Catalogue extends Adapter {
  /** What is written follows the habits of `style`, which is another file of the format. */
  outline(text: string, languages: Job['languages'], style?: string): Member;
  /** Only a catalogue in one language has this. It is `rewrite` with a style. */
  rewriteLike?(text: string, job: Job, style?: string): string;
}

export function isCatalogue(adapter: Adapter): adapter is Catalogue {
  return 'outline' in adapter;
}

export function pathTo(parent: string, { key }: Pick<Member, 'key'>): string {
  return parent && key ? `${parent}.${key}` : parent || key;
}

export interface Placed {
  member: Member;
  parent: Member;
  /** The keys that lead to it, parted by full stops. */
  path: string;
}

/** All below a member, in the order of the file. */
export function membersBelow(parent: Member, above = '', found: Placed[] = []): Placed[] {
  for (const member of parent.children ?? []) {
    const path = pathTo(above, member);
    found.push({ member, parent, path });
    membersBelow(member, path, found);
  }
  return found;
}

/** The root of a file that is a list of entries. */
export function flatRoot(text: string, children: Member[]): Member {
  return { key: '', start: 0, end: text.length, inner: text.trimEnd().length, children };
}

/** Where the white space before a place starts. */
export function spaceBefore(text: string, at: number): number {
  while (at > 0 && /\s/.test(text[at - 1])) at--;
  return at;
}

/** Takes some children out, with their comments and their separators. */
export function removals(
  text: string,
  { children = [], separator }: Member,
  gone: ReadonlySet<Member>,
): Edit[] {
  const staying = children.findIndex((child) => !gone.has(child));
  return children.flatMap((child, k): Edit[] => {
    if (!gone.has(child)) return [];
    const { start, lead = start, end } = child;
    const [previous, next] = [children[k - 1], children[k + 1]] as (Member | undefined)[];
    if (k < staying && next) {
      const gap = text.slice(end, next.start);
      return [
        [
          lead,
          end + ((separator ? /^[^,]*,\s*/ : /^(?:[ \t]*#.*)?\s*/).exec(gap)?.[0].length ?? 0),
          '',
        ],
      ];
    }
    const own: Edit = [spaceBefore(text, lead), end, ''];
    const at = separator && previous ? text.indexOf(separator, previous.end) : -1;
    return at >= 0 && at < lead ? [[at, at + 1, ''], own] : [own];
  });
}
