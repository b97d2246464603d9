import { isCatalogue } from '../catalogue/members.js';
import type { Adapter } from '../rewriting/adapter.js';
import type { Comparison, Part, Texts } from './comparison.js';
import { compareKeys } from './keyed.js';
import { sumOf } from './lock.js';
import { compareParagraphs } from './paragraphs.js';

/** Subtitles and Word files are translated whole, or kept whole. */
function compareWhole(adapter: Adapter, { source, target, entries }: Texts): Comparison {
  const part: Part = {
    source: sumOf(source),
    segments: [],
    written: target === undefined ? undefined : { text: target },
    was: entries.at(0),
    isWhole: true,
  };
  return {
    parts: [part],
    segmentsOf: () => [],
    revise({ drafts, job }) {
      const text =
        drafts.has(part) || target === undefined
          ? adapter.rewrite(source, { ...job, translate: (own) => job.translate(own, part) })
          : target;
      return { text, written: new Map([[part, { text }]]) };
    },
  };
}

export function compare(adapter: Adapter, given: Texts): Comparison {
  // An empty file is a translation that has not been begun.
  const texts = given.target?.trim() ? given : { ...given, target: undefined };
  if (isCatalogue(adapter)) return compareKeys(adapter, texts);
  return (adapter.paragraphEnd ? compareParagraphs : compareWhole)(adapter, texts);
}
