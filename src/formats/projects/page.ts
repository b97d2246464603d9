/** Cuts a page into its paragraphs and what lies between them, byte for byte. */
import { withoutCodes } from '../../core/segments/marks.js';
import type { Segment } from '../../core/segments/segment.js';
import { InputError } from '../../errors.js';
import type { Adapter, Job } from '../rewriting/adapter.js';
import { sumOf } from './lock.js';

/** A page is a list of these. The last has no text, and only holds what ends the page. */
export interface Paragraph {
  before: string;
  text: string;
  segments: Segment[];
}

/** Unicode sets this noncharacter aside for use within a program. */
const FENCE = '\ufdee';

/** `translate` is also told the number of the paragraph. */
export function paragraphsOf(
  adapter: Adapter,
  page: string,
  job: Omit<Job, 'translate'>,
  translate?: (segment: Segment, k: number) => string | undefined,
): Paragraph[] {
  const all: Segment[][] = [[]];
  const written = adapter.rewrite(page, {
    ...job,
    translate(segment) {
      const own = all[all.length - 1];
      if (own.at(-1)?.source !== segment.source) own.push(segment);
      return translate?.(segment, all.length - 1);
    },
    mark: (text) => (all[all.length - 1].length > 0 && all.push([]) ? FENCE + text + FENCE : text),
  });
  const pieces = written.split(FENCE);
  if (pieces.length !== 2 * all.length - 1 || (!translate && pieces.join('') !== page))
    throw new InputError({
      cause: 'the paragraphs of this page cannot be told apart',
      cure: 'Translate it anew with `ctxsmt translate`.',
    });
  return all.map((segments, k) => ({
    before: pieces[2 * k],
    text: pieces[2 * k + 1] ?? '',
    segments,
  }));
}

export const plainOf = ({ segments }: Paragraph): string =>
  withoutCodes(segments.at(-1)?.source ?? '', '');
export const sumOfGap = (gap: string): string | undefined =>
  /^(?:\r?\n){2}$/.test(gap) ? undefined : sumOf(gap);
/** What a paragraph's markup starts with, such as `## ` or `<li>`. */
export const shapeOf = ({ before }: Paragraph): string =>
  /<\w+(?=[^<>]*>\s*$)|[^\n]{0,8}$/.exec(before.slice(-300))?.[0].replace(/\d+/, '1') ?? '';
