import { rowCount, rowOf, sharedArray, type Rows } from '../collections/arrays.js';

export const MONOTONE = 0;
export const SWAP = 1;
export const DISCONTINUOUS = 2;
export const ORIENTATIONS = ['monotone', 'swap', 'discontinuous'] as const;
/** What the decoder calls a rule's scores. */
export const REORDERING_NAMES = ['previous', 'next'].flatMap((to) =>
  ORIENTATIONS.map((name) => `reordering.${to}.${name}`),
);

/** How an imported model differs from the one that `extract` makes. */
export interface ReorderingKind {
  /** A discontinuous step to the left and one to the right are two orientations. */
  isSided?: boolean;
  isHierarchical?: boolean;
}

export function orientationsOf({ isSided }: ReorderingKind): readonly string[] {
  return isSided ? ['monotone', 'swap', 'left', 'right'] : ORIENTATIONS;
}

/** A rule's scores: three for its orientation to the phrase before, then three to the phrase after. */
export const TO_NEXT = ORIENTATIONS.length;
export const REORDERING_WIDTH = 2 * ORIENTATIONS.length;

/** Added to every count. */
const SMOOTHING = 0.5;

export function orientation(inOrder: boolean, swapped: boolean): number {
  return inOrder === swapped ? DISCONTINUOUS : inOrder ? MONOTONE : SWAP;
}

/** Lexicalised reordering, msd-bidirectional (Koehn et al. 2005): a rule's log probabilities from its counts. */
export function reorderingScoresOf(counts: ArrayLike<number>): number[] {
  const scores: number[] = [];
  for (let first = 0; first < REORDERING_WIDTH; first += TO_NEXT) {
    let total = 0;
    for (let k = first; k < first + TO_NEXT; k++) total += counts[k] + SMOOTHING;
    for (let k = first; k < first + TO_NEXT; k++)
      scores.push(Math.log((counts[k] + SMOOTHING) / total));
  }
  return scores;
}

export function reorderingScores(rows: Rows): Float32Array {
  const scores = sharedArray(Float32Array, rowCount(rows) * REORDERING_WIDTH);
  for (let row = 0; row < rowCount(rows); row++)
    scores.set(reorderingScoresOf(rowOf(rows, row)), row * REORDERING_WIDTH);
  return scores;
}
