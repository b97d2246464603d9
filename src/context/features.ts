/** What a feature's value depends on: the first word of a phrase, or its last. */
export const ANCHORS = ['first', 'last'] as const;
export type Anchor = (typeof ANCHORS)[number];

/**
 * One context feature over one sentence. Phrases that share an anchor share the value, so a
 * sentence needs one value per word, not one per rule occurrence.
 */
export interface ContextFeature {
  name: string;
  anchor: Anchor;
  /** The value for a phrase whose anchor is at each position. */
  values: string[];
}

/** The value beyond either end of the sentence. No token or tag is empty. */
export const OUTSIDE = '';

/** Where in `values` the value for the phrase from `start` up to `end` stands. */
export function anchorIndex(anchor: Anchor, start: number, end: number): number {
  return anchor === 'first' ? start : end - 1;
}

/** The `width` tags on each side of a phrase: `word-2`, `word-1`, `word+1`, `word+2`. */
export function windowFeatures(
  layer: string,
  tags: readonly string[],
  width: number,
): ContextFeature[] {
  const shifted = (offset: number): ContextFeature => ({
    name: `${layer}${offset > 0 ? '+' : ''}${offset}`,
    anchor: offset < 0 ? 'first' : 'last',
    values: tags.map((_, i) => tags[i + offset] ?? OUTSIDE),
  });
  const distances = Array.from({ length: width }, (_, k) => k + 1);
  return [...distances.map((d) => shifted(-d)).reverse(), ...distances.map(shifted)];
}
