/**
 * Which word of a phrase a feature's value is read at. With `span` it is read at every word, and the
 * sequence is the value.
 */
export const ANCHORS = ['first', 'last', 'head', 'span'] as const;
export type Anchor = (typeof ANCHORS)[number];

export interface FeatureName {
  name: string;
  /** The layer that it comes from. */
  layer: string;
  anchor: Anchor;
}

/**
 * One context feature over one sentence. Phrases that share an anchor share the value, so a
 * sentence needs one value per word, not one per rule occurrence.
 */
export interface ContextFeature extends FeatureName {
  /** The value for a phrase whose anchor is at each position. */
  values: string[];
}

export interface SentenceContext {
  features: ContextFeature[];
  /** Each word's distance from the root of the parse, where a feature is anchored at the head. */
  depths?: number[];
}

/** The value beyond either end of the sentence. No token or tag is empty. */
export const OUTSIDE = '';

/** A phrase's head is its highest word in the parse (Haque et al. 2009, section 4); of equals, the first. */
export function headOf(depths: readonly number[], start: number, end: number): number {
  let head = start;
  for (let at = start + 1; at < end; at++) if (depths[at] < depths[head]) head = at;
  return head;
}

/** The position at which the phrase from `start` up to `end` has its anchor. */
export function anchorOf(
  anchor: Exclude<Anchor, 'span'>,
  { depths = [] }: SentenceContext,
  start: number,
  end: number,
): number {
  return anchor === 'first' ? start : anchor === 'last' ? end - 1 : headOf(depths, start, end);
}

/** The `width` tags on each side of a phrase, nearest first: `word-1`, `word-2`, `word+1`, `word+2`. */
export function windowFeatures(
  layer: string,
  tags: readonly string[],
  width: number,
): ContextFeature[] {
  const shifted = (offset: number): ContextFeature => ({
    name: `${layer}${offset > 0 ? '+' : ''}${offset}`,
    layer,
    anchor: offset < 0 ? 'first' : 'last',
    values: tags.map((_, i) => tags[i + offset] ?? OUTSIDE),
  });
  const distances = Array.from({ length: width }, (_, k) => k + 1);
  return [...distances.map((d) => shifted(-d)), ...distances.map(shifted)];
}

/** The phrase's own tags. */
export function focusFeature(layer: string, tags: string[]): ContextFeature {
  return { name: layer, layer, anchor: 'span', values: tags };
}
