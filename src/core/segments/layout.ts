import { z } from 'zod';
import { declaredOf, type Segment } from './segment.js';

const position = z.int().min(0);
export const range = z.tuple([position, position]);

/**
 * All that was taken out of a sentence, and how it goes back. Positions count the sentence's tokens,
 * and ends are exclusive. The `unsaid`, `before`, `text` and `after` of a segment's sentences make the segment.
 */
export const layoutSchema = z.object({
  /** The context that its segment starts with, which no translation has. */
  unsaid: z.string().optional(),
  before: z.string(),
  text: z.string(),
  after: z.string(),
  /** Its segment's context, and the syntax that the segment was read by. */
  context: z.string().optional(),
  syntax: z.string().optional(),
  /** Another sentence of the same segment follows. */
  more: z.boolean().optional(),
  /** It is a part of a sentence that was too long. */
  cut: z.boolean().optional(),
  /** What the models were given, and the same as it was written. */
  tokens: z.array(z.string()),
  written: z.array(z.string()),
  /** Absent if marks were left in the text. */
  marks: z
    .object({
      placeholders: z.array(
        z.object({ at: position, text: z.string(), ordered: z.boolean().optional() }),
      ),
      /** In the order in which they open. An empty `open` or `close` lies outside the sentence. */
      pairs: z.array(
        z.object({ open: z.string(), close: z.string(), range, initial: z.boolean().optional() }),
      ),
      /** Each stands before the token `at`. */
      points: z.array(
        z.object({
          at: position,
          text: z.string(),
          kind: z.enum(['left', 'right', 'space', 'wrap']),
        }),
      ),
      accelerator: z
        .object({ at: position, marker: z.string(), letter: z.string(), offset: position })
        .optional(),
      /** The letters that were written as entities. */
      spellings: z.array(z.tuple([z.string(), z.string()])),
      /** Brackets and quotes with what they hold, and words that signs join, from the inside out. */
      enclosures: z.array(range),
      /** The tokens that no word may cross. */
      anchors: z.array(position),
      /** The signs that its translation may add anywhere, as the corpus does. */
      addedSigns: z.array(z.string()).optional(),
    })
    .optional(),
});

export type Layout = z.output<typeof layoutSchema>;
export type Marks = NonNullable<Layout['marks']>;
export type Range = z.output<typeof range>;

/** Whether a pair of tags opens or closes outside its sentence. */
export function reachesOut({ open, close }: Marks['pairs'][number]): boolean {
  return !open || !close;
}

/** How far ahead two versions of a sentence are searched for a token that they share. */
const LOOK_AHEAD = 12;

/** The nearest places from `i` and `j` on at which two versions of a sentence agree again, or both end. */
function nextAgreement(a: readonly string[], i: number, b: readonly string[], j: number): Range {
  for (let sum = 2; sum <= LOOK_AHEAD; sum++) {
    for (let k = 1; k < sum; k++)
      if (i + k <= a.length && j + sum - k <= b.length && a[i + k] === b[j + sum - k])
        return [i + k, j + sum - k];
  }
  return [i + 1, j + 1];
}

/** For each position of `before`, its end included, the position in `after`. */
export function positionsIn(before: readonly string[], after: readonly string[]): number[] {
  const positions: number[] = [];
  for (let [i, j] = [0, 0]; i < before.length;) {
    const [nextI, nextJ] =
      before[i] === after[j] ? [i + 1, j + 1] : nextAgreement(before, i, after, j);
    for (; i < nextI; i++, j++)
      positions.push(Math.max(0, Math.min(j, nextJ - 1, after.length - 1)));
    j = nextJ;
  }
  return [...positions, after.length];
}

/** The same range, with `to` giving the new place of each position. It keeps at least one token. */
export function movedRange([start, end]: Range, to: readonly number[]): Range {
  return [to[start], Math.max(to[end], to[start] + 1)];
}

/** The same marks, with `to` giving the new place of each position. */
export function moved(marks: Marks, to: readonly number[]): Marks {
  const shifted = <T extends { at: number }>(mark: T): T => ({ ...mark, at: to[mark.at] });
  return {
    ...marks,
    placeholders: marks.placeholders.map(shifted),
    pairs: marks.pairs.map((pair) => ({ ...pair, range: movedRange(pair.range, to) })),
    points: marks.points.map(shifted),
    accelerator: marks.accelerator && shifted(marks.accelerator),
    enclosures: marks.enclosures.map(([start, end]): Range => [to[start], to[end - 1] + 1]),
    anchors: marks.anchors.map((at) => to[at]),
  };
}

/** The layout of a sentence whose tokens a later stage may have changed, as `respell` does when it splits a compound. */
export function relocated(layout: Layout, tokens: string[], written: string[]): Layout {
  const isShifted = layout.tokens.length !== tokens.length;
  const marks =
    layout.marks && isShifted
      ? moved(layout.marks, positionsIn(layout.tokens, tokens))
      : layout.marks;
  return { ...layout, tokens, written, marks };
}

/** The segment that some sentences were found in. */
export function segmentOf(layouts: readonly Layout[]): Segment {
  const source = layouts
    .map(({ unsaid = '', before, text, after }) => unsaid + before + text + after)
    .join('');
  return { source, ...declaredOf(layouts[0]) };
}
