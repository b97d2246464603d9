import { skipGap, type Site } from '../rules/gaps.js';
import { GAP_ANCHORS, type Anchor } from './anchors.js';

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

/** The position of the anchor of a gap that the rule lacks. */
export const NOWHERE = -1;

/** A rule's head is its highest word in the parse (Haque et al. 2009, section 4); of equals, the first. */
export function headOf(depths: readonly number[], site: Readonly<Site>): number {
  let head = skipGap(site, site[0]);
  for (let at = head; at < site[1]; at = skipGap(site, at + 1))
    if (depths[at] < depths[head]) head = at;
  return head;
}

/** The function that finds an anchor's position at any site. */
export function locator(
  anchor: Exclude<Anchor, 'span'>,
): (site: Readonly<Site>, sentence: SentenceContext) => number {
  if (anchor === 'head') return (site, { depths = [] }) => headOf(depths, site);
  const index = ['first', 'last', ...GAP_ANCHORS].indexOf(anchor);
  return (site) => (index < site.length ? site[index] - (index % 2) : NOWHERE);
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

/** What holds for a whole sentence of `length` words, and so for each of its phrases. */
export function sentenceFeatures(
  layer: string,
  values: readonly string[],
  length: number,
): ContextFeature[] {
  return values.map((value, k) => ({
    name: `${layer}${k + 1}`,
    layer,
    anchor: 'first',
    values: new Array<string>(length).fill(value),
  }));
}

/** The phrase's own tags. */
export function focusFeature(layer: string, tags: string[]): ContextFeature {
  return { name: layer, layer, anchor: 'span', values: tags };
}

/** The tags at both ends of each gap (Haque et al. 2010, equations 4 to 6). */
export function gapFeatures(layer: string, tags: string[]): ContextFeature[] {
  return GAP_ANCHORS.map((anchor) => ({ name: `${layer}.${anchor}`, layer, anchor, values: tags }));
}
