/** Brings members from one catalogue into another, and leaves all else in that as it is. */
import {
  membersBelow,
  removals,
  spaceBefore,
  type Member,
  type Range,
} from '../catalogue/members.js';
import { edited, lineEndOf, type Edit } from '../rewriting/adapter.js';

export interface Tree {
  text: string;
  root: Member;
}

/** A comment that ends a member's line stays on that line. */
const TRAILING = /^[ \t]*(?:(?:#|\/\/).*|(?:<!--.*?-->|\/\*.*?\*\/)(?=[ \t]*(?:[\r\n]|$)))/;

const leadOf = ({ start, lead = start }: Member): number => lead;
const gapBefore = (text: string, member: Member): string =>
  text.slice(spaceBefore(text, leadOf(member)), leadOf(member));
const indentOf = (text: string, { start }: Member): string =>
  /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start - 1) + 1, start))?.[0] ?? '';
/** What a file indents by. */
const stepOf = (text: string): string | undefined => /\n([ \t]+)\S/.exec(text)?.[1];
const partsOf = ({ message, unit, start, end }: Member): Range[] =>
  message ? [message.at] : (unit?.parts ?? [[start, end]]);

/** XML that is brought over may have a prefix that the target has not declared. */
function namespacesFor(edits: readonly Edit[], target: Tree, origin: Tree): Edit[] {
  const [theirs, ours] = [target, origin].map(
    ({ text, root }) => /^<[^<>]*?(?=\s*\/?>)/.exec(text.slice(root.start, root.end))?.[0] ?? '',
  );
  const at = target.root.start + theirs.length;
  const isLacking = (prefix: string): boolean =>
    !theirs.includes(`xmlns:${prefix}`) &&
    edits.some(([start, , text]) => start > at && text.includes(`${prefix}:`));
  const all = [...ours.matchAll(/\sxmlns:([\w.-]+)\s*=\s*(["']).*?\2/g)];
  return all.flatMap(([whole, prefix]): Edit[] => (isLacking(prefix) ? [[at, at, whole]] : []));
}

/** The target, with those of the origin's leaves that are `taken`. Each takes the place of its namesake, or follows the sibling that it follows there. */
export function merged(target: Tree, origin: Tree, taken: ReadonlySet<Member>): string {
  const lineEnd = lineEndOf(/[\r\n]/.test(target.text) ? target.text : origin.text);
  const ourStep = stepOf(origin.text) ?? '  ';
  const theirStep = stepOf(target.text) ?? ourStep;
  const edits: Edit[] = [];
  const isWanted = (member: Member): boolean =>
    taken.has(member) || (member.children?.some(isWanted) ?? false);
  const isOpen = ({ message, unit, children }: Member): boolean =>
    message ? !message.isData : unit !== undefined || (children?.some(isOpen) ?? false);

  /** A member of the origin without the messages that were not taken. An item of a list must stay, or the next would get its place. */
  function pruned(member: Member, from = leadOf(member)): string {
    const parents = [member, ...membersBelow(member).map((own) => own.member)].filter(isWanted);
    const cuts = parents.flatMap((parent) =>
      removals(
        origin.text,
        parent,
        new Set(
          parent.holds === 'items'
            ? []
            : parent.children?.filter(
                (own) => (isOpen(own) && !isWanted(own)) || !target.text.includes(own.needs ?? ''),
              ),
        ),
      ),
    );
    return edited(
      origin.text.slice(from, member.end),
      cuts.map(([start, end, text]) => [start - from, end - from, text]),
    );
  }

  /** Some of the origin's text, indented as the target has it. */
  function fitted(text: string, ours: Member, theirs?: Member): string {
    const [from, to] = [
      indentOf(origin.text, ours),
      indentOf(theirs ? target.text : origin.text, theirs ?? ours),
    ];
    return text.replace(
      /\r?\n([ \t]*)/g,
      (_, own: string) =>
        lineEnd +
        (own.startsWith(from) && (own || !from)
          ? to + own.slice(from.length).replaceAll(ourStep, theirStep)
          : own),
    );
  }

  function mergeChildren(theirs: Member, ours: Member): void {
    const [siblings = [], { children = [] }, { separator = '' }] = [theirs.children, ours, theirs];
    const byKey = new Map(siblings.map((own) => [own.key, own]));
    const first = siblings.at(0);
    const isFlow = theirs.separator !== undefined && ours.separator === undefined;
    let previous: Member | undefined;
    let isEmpty = !first;
    for (const [k, member] of children.entries()) {
      const twin = byKey.get(member.key);
      if (twin && isWanted(member)) mergeMember(twin, member);
      previous = twin ?? previous;
      // Every item of a list is needed to keep the later ones in their places.
      if (
        twin ||
        !(isWanted(member) || (ours.holds === 'items' && children.slice(k).some(isWanted)))
      )
        continue;
      const spaced = [member, ...children.slice(1, 2)]
        .map((own) => gapBefore(origin.text, own))
        .find(Boolean);
      const gap = isFlow ? ' ' : fitted(spaced ?? (separator ? '' : '\n'), member, first);
      const piece = fitted(pruned(member), member, first);
      if (previous) {
        const at =
          previous.end +
          (separator
            ? 0
            : (TRAILING.exec(target.text.slice(previous.end, previous.end + 1000))?.[0].length ??
              0));
        edits.push([at, at, separator + gap + piece]);
      } else if (first) edits.push([leadOf(first), leadOf(first), piece + separator + gap]);
      else {
        const at = theirs.inner ?? theirs.end;
        edits.push([at, at, (isEmpty ? '' : separator) + (isEmpty && at === 0 ? '' : gap) + piece]);
        isEmpty = false;
      }
    }
    const { inner = theirs.end } = theirs;
    if (!first && !isEmpty && !/^\s*[\r\n]/.test(target.text.slice(inner, theirs.end)))
      edits.push([
        inner,
        inner,
        fitted(
          /^\s*/.exec(origin.text.slice(ours.inner ?? ours.end, ours.end))?.[0] ?? '',
          ours,
          theirs,
        ),
      ]);
  }

  function mergeMember(theirs: Member, ours: Member): void {
    const hasRoom = theirs.children && (theirs.children.length > 0 || theirs.inner !== undefined);
    if (ours.children && hasRoom && (ours.holds === 'items') === (theirs.holds === 'items'))
      return mergeChildren(theirs, ours);
    const [from, to] = [ours, theirs].map(partsOf);
    const isAlike =
      !ours.children &&
      !theirs.children &&
      from.length === to.length &&
      !ours.message === !theirs.message;
    if (!isAlike)
      return void edits.push([
        theirs.start,
        theirs.end,
        fitted(pruned(ours, ours.start), ours, theirs),
      ]);
    for (const [k, range] of to.entries())
      edits.push([
        ...range,
        theirs.message && ours.message
          ? theirs.message.spell(ours.message.text)
          : fitted(origin.text.slice(...from[k]), ours, theirs),
      ]);
  }

  if (isWanted(origin.root)) mergeMember(target.root, origin.root);
  return edited(target.text, [...edits, ...namespacesFor(edits, target, origin)]);
}

/** A catalogue without some leaves, and without the members that held nothing else. */
export function without({ text, root }: Tree, gone: ReadonlySet<Member>): string {
  const isGone = (member: Member): boolean =>
    gone.has(member) ||
    (member.key !== '' &&
      Boolean(member.children?.length) &&
      (member.children?.every(isGone) ?? false));
  function editsIn(parent: Member): Edit[] {
    const { children = [], holds } = parent;
    // Only the last items of a list can go without moving others.
    const from = holds === 'items' ? children.findLastIndex((own) => !isGone(own)) + 1 : 0;
    const own = new Set(children.slice(from).filter(isGone));
    return [
      ...removals(text, parent, own),
      ...children.filter((child) => !own.has(child)).flatMap(editsIn),
    ];
  }
  return edited(text, editsIn(root));
}
