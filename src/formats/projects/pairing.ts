/** Pairs up two lists of paragraphs. A pairing maps places in the first to places in the second. */

export type Pairing = Map<number, number>;

/** How far from the diagonal a partner is looked for, beyond the difference in length. */
const BAND = 30;

/** Pairs what is equal, first from both ends and then in the order of occurrence, so a paragraph that has moved is found too. */
export function pairEqual(
  ours: readonly (string | undefined)[],
  theirs: readonly string[],
): Pairing {
  const pairs: Pairing = new Map();
  let [from, i, j] = [0, ours.length, theirs.length];
  for (; from < Math.min(i, j) && ours[from] === theirs[from]; from++) pairs.set(from, from);
  while (from < Math.min(i, j) && ours[i - 1] === theirs[j - 1]) pairs.set(--i, --j);
  const places = new Map<string | undefined, number[]>();
  while (j-- > from) if (!places.get(theirs[j])?.push(j)) places.set(theirs[j], [j]);
  for (let at = from; at < i; at++) {
    const place = places.get(ours[at])?.pop();
    if (place !== undefined) pairs.set(at, place);
  }
  return pairs;
}

/** The pairs in order that have the greatest sum of scores (Needleman and Wunsch 1970). None has a score below 0. */
function bestPairs(
  ours: number[],
  theirs: number[],
  score: (i: number, j: number) => number,
): [number, number][] {
  const width = BAND + Math.abs(ours.length - theirs.length);
  const sums = ours.map(() => new Map<number, number>());
  const sumAt = (a: number, b: number): number =>
    a < 0 || b < 0 ? 0 : (sums[a].get(b) ?? -Infinity);
  for (const [a, i] of ours.entries())
    for (let b = Math.max(0, a - width); b < Math.min(theirs.length, a + width + 1); b++)
      sums[a].set(
        b,
        Math.max(sumAt(a - 1, b), sumAt(a, b - 1), sumAt(a - 1, b - 1) + score(i, theirs[b])),
      );
  const pairs: [number, number][] = [];
  for (let [a, b] = [ours.length - 1, theirs.length - 1]; a >= 0 && b >= 0;) {
    if (sumAt(a, b) === sumAt(a - 1, b)) a--;
    else if (sumAt(a, b) === sumAt(a, b - 1)) b--;
    else pairs.push([ours[a--], theirs[b--]]);
  }
  return pairs;
}

/** Adds pairs of the paragraphs that have none, in each stretch between two pairs. */
export function pairRest(
  pairs: Pairing,
  [length, otherLength]: number[],
  score: (i: number, j: number) => number,
): Pairing {
  const [all, taken] = [new Map(pairs), new Set(pairs.values())];
  let waiting: number[] = [];
  const freeFrom = (j: number, step: number): number[] => {
    const free: number[] = [];
    for (; j >= 0 && j < otherLength && !taken.has(j); j += step) free.push(j);
    return step > 0 ? free : free.reverse();
  };
  for (let i = 0; i <= length; i++) {
    if (i < length && !pairs.has(i)) waiting.push(i);
    else if (waiting.length > 0) {
      // If a neighbour has moved, what follows the one is not what comes before the other.
      const near = [
        ...freeFrom((pairs.get(waiting[0] - 1) ?? -1) + 1, 1),
        ...freeFrom((pairs.get(i) ?? otherLength) - 1, -1),
      ];
      for (const [own, other] of bestPairs(waiting, [...new Set(near)], score)) {
        all.set(own, other);
        taken.add(other);
      }
      waiting = [];
    }
  }
  return all;
}

function trigramsOf(text: string): Set<string> {
  const plain = ` ${text.toLowerCase()} `;
  return new Set(Array.from({ length: plain.length - 2 }, (_, at) => plain.slice(at, at + 3)));
}

/** The function that gives Dice's coefficient of two texts' character trigrams. */
export function likeness(): (one: string, other: string) => number {
  const known = new Map<string, Set<string>>();
  return (...texts) => {
    const [ours, theirs] = texts.map(
      (text) => known.get(text) ?? known.set(text, trigramsOf(text)).get(text) ?? new Set(),
    );
    let shared = 0;
    for (const trigram of ours) if (theirs.has(trigram)) shared++;
    return (2 * shared) / (ours.size + theirs.size || 1);
  };
}
