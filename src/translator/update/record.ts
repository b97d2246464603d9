/** What the lock must remember of a translation that has just been revised. */
import {
  ownerOf,
  sumOfWritten,
  type Part,
  type Revised,
  type Written,
} from '../../formats/projects/comparison.js';
import { withLineFeeds, type Entry, type Wording } from '../../formats/projects/lock.js';

interface Before {
  parts: readonly Part[];
  /** The parts that got new translations. */
  done: ReadonlyMap<Part, unknown>;
  isStale: (part: Part) => boolean;
  earlier: readonly Wording[];
}

const idOf = ({ source, target }: Wording): string => `${source}\0${target}`;

/** `saved` is all that people wrote which the translation no longer has, and the lock does not have yet. */
export function recordOf(
  { text, written, displaced = [] }: Revised,
  { parts, done, isStale, earlier }: Before,
): { entries: Entry[]; saved: Wording[] } {
  const theirs = parts.filter((part) => ownerOf(part) === 'person');
  const wordings = theirs.map(({ key, source, was, written: own }) => ({
    key,
    source: was?.source ?? source,
    target: own?.text ?? '',
  }));
  const known = new Set([...earlier, ...wordings].map(idOf));

  function ownerNow(part: Part, own: Written): Entry['by'] | 'person' {
    if (!done.has(part)) return ownerOf(part) ?? (part.source ? 'source' : 'person');
    // A person's wording that has only moved, or has come back, is still theirs. A format with states has marked it as a draft.
    const isTheirs =
      own.isConfirmed === undefined && known.has(idOf({ source: part.source, target: own.text }));
    return isTheirs ? 'person' : 'ctxsmt';
  }

  const entries = [...written].map(([part, own]): Entry => {
    const { key, source, before, was } = part;
    // What is still stale, or has no source now, keeps the source that it was made from.
    const isOld = !done.has(part) && (source === undefined || isStale(part));
    const by = ownerNow(part, own);
    return {
      key,
      source: isOld ? was?.source : source,
      sum: sumOfWritten(own),
      before,
      by: by === 'person' ? undefined : by,
    };
  });

  const present = new Set(
    [...written].flatMap(([part, own]) => (ownerNow(part, own) === 'person' ? own.text : [])),
  );
  // A unit that is replaced whole takes its translator's comments with it.
  const all = withLineFeeds(text);
  const notes = theirs.flatMap(({ written: own }) =>
    own?.isConfirmed !== undefined && own.notes && !all.includes(own.notes.split('\n')[0])
      ? own.notes
      : [],
  );
  const gone = [
    ...wordings.filter(({ target }) => !present.has(target)),
    ...[...displaced, ...notes].map((target) => ({ target })),
  ];
  const kept = new Set(earlier.map(idOf));
  return { entries, saved: gone.filter((own) => !kept.has(idOf(own))) };
}
