import type { Links } from './links.js';

export const HEURISTICS = [
  'grow-diag-final-and',
  'grow-diag-final',
  'grow-diag',
  'intersection',
  'union',
  'forward',
  'reverse',
] as const;
export type Heuristic = (typeof HEURISTICS)[number];

/**
 * Merges two one-way alignments (Koehn, Och and Marcu 2003). `forward` gives each target word its
 * source position, and `reverse` each source word its target position. The result of growing
 * depends on the order in which links are tried: here by source, then by target position.
 */
export function symmetrize(
  forward: ArrayLike<number>,
  reverse: ArrayLike<number>,
  heuristic: Heuristic,
): Links {
  const union: Links = [];
  for (let i = 0; i < reverse.length; i++) {
    for (let j = 0; j < forward.length; j++) {
      if (forward[j] === i || reverse[i] === j) union.push([i, j]);
    }
  }
  const inForward = ([i, j]: Links[number]): boolean => forward[j] === i;
  const inReverse = ([i, j]: Links[number]): boolean => reverse[i] === j;
  if (heuristic === 'union') return union;
  if (heuristic === 'forward') return union.filter(inForward);
  if (heuristic === 'reverse') return union.filter(inReverse);

  const chosen = union.map(() => false);
  const sourceLinked = new Array<boolean>(reverse.length).fill(false);
  const targetLinked = new Array<boolean>(forward.length).fill(false);
  /** Adds every link that passes, and says whether there was one. */
  const adopt = (passes: (link: Links[number]) => boolean): boolean => {
    let grew = false;
    union.forEach((link, k) => {
      if (chosen[k] || !passes(link)) return;
      grew = chosen[k] = sourceLinked[link[0]] = targetLinked[link[1]] = true;
    });
    return grew;
  };
  const eitherFree = ([i, j]: Links[number]): boolean => !sourceLinked[i] || !targetLinked[j];
  const bothFree = ([i, j]: Links[number]): boolean => !sourceLinked[i] && !targetLinked[j];
  const touchesChosen = ([i, j]: Links[number]): boolean =>
    union.some(([x, y], k) => chosen[k] && Math.abs(x - i) <= 1 && Math.abs(y - j) <= 1);

  adopt((link) => inForward(link) && inReverse(link));
  let growing = heuristic !== 'intersection';
  while (growing) growing = adopt((link) => eitherFree(link) && touchesChosen(link));
  if (heuristic.startsWith('grow-diag-final')) {
    const free = heuristic === 'grow-diag-final-and' ? bothFree : eitherFree;
    adopt((link) => inForward(link) && free(link));
    adopt((link) => inReverse(link) && free(link));
  }
  return union.filter((_, k) => chosen[k]);
}
