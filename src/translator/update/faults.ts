import { faultOf, variablesOf } from '../../core/segments/check.js';
import type { Segment } from '../../core/segments/segment.js';
import type { Part } from '../../formats/projects/comparison.js';

/** Whether the forms of a plural differ from their sources in the number alone. */
function isExcused(segments: readonly Segment[]): boolean {
  const known = new Set(segments.flatMap(({ source, syntax }) => variablesOf(source, syntax)));
  return segments.every(({ source, target = '', syntax }, k) => {
    const [ours, theirs] = [source, target].map((text) => variablesOf(text, syntax));
    if (k > 0 && k + 1 === segments.length) return ours.every((name) => theirs.includes(name));
    return (
      theirs.length >= ours.length - 1 &&
      theirs.filter((name) => !known.has(name)).length <= Number(known.size === 0)
    );
  });
}

/** What is wrong with the variables or the tags of a part's translation, if anything. */
export function faultIn({ segments, isForm }: Part, language: string): string | undefined {
  if (segments.length > 1 && segments.some(({ target }) => target === ''))
    return 'a form of it is empty';
  const faults = segments.map(({ source, target, syntax, state }) =>
    target && state !== 'locked' ? faultOf(source, target, syntax, language) : undefined,
  );
  // A form may do without the number, or need it where its source does without.
  return faults.find(
    (fault) => fault && !(isForm && /^it (?:lacks|adds) /.test(fault) && isExcused(segments)),
  );
}
