import { IntList, withRoom } from '../collections/arrays.js';
import { faultOf } from '../segments/check.js';
import type { Segment } from '../segments/segment.js';
import { parseMessage } from '../segments/syntaxes/registry.js';
import { lowercase } from '../text/casing.js';
import { searchWords, templateTerm, type PairStore, type StoredPair } from './pair-store.js';
import { refilled, templateOf } from './template.js';

/** Of a word's pairs, only so many of the newest are looked at. */
const MOST_POSTINGS = 1500;
const MOST_EXACT = 50;

/** A pair whose source is a segment but for its numbers, placeholders, tags and case. */
export interface Exact {
  /** Its number in the store. */
  at: number;
  pair: StoredPair;
  /** The translation, with the segment's own marks. */
  text: string;
}

/** Whether a stored translation may stand for a segment's: it has the segment's variables and tags, and no escape of another syntax. */
export function isSound({ source, syntax }: Segment, { pair, text }: Omit<Exact, 'at'>): boolean {
  const theirs = pair.syntax === syntax ? undefined : parseMessage(pair.target, pair.syntax);
  const hasEscapes =
    theirs?.name !== syntax &&
    theirs?.marks.some(({ kind, argument }) => kind !== 'break' && argument === undefined);
  return !hasEscapes && faultOf(source, text, syntax) === undefined;
}

/** Of some matches, those of the segment's own context if there are any, or else those of none, or else all. Of those, the ones in its own case come first. */
export function closestTo(matches: readonly Exact[], { source, context }: Segment): Exact[] {
  const ofContext = (wanted?: string): Exact[] =>
    matches.filter(({ pair }) => pair.context === wanted);
  const all = [ofContext(context), ofContext(undefined)].find(({ length }) => length > 0) ?? [
    ...matches,
  ];
  const cased =
    all.length > 1 ? all.filter(({ pair }) => templateOf(pair.source) === templateOf(source)) : [];
  return cased.length > 0 ? cased : all;
}

/** The pairs of the word of a text that has the fewest. */
function rarestPostings(store: PairStore, text: string): ArrayLike<number> {
  const all = searchWords(text).map((word) => store.postingsOf(word));
  return all.sort((a, b) => a.length - b.length).at(0) ?? [];
}

/**
 * The pairs that may be exact matches, newest first. Those with the same source, in any case, are found by their
 * words, since very many pairs may share a template, and a stored index has the templates of its own release.
 */
function candidatesFor(store: PairStore, { source }: Segment): number[] {
  const [alike, worded] = [store.postingsOf(templateTerm(source)), rarestPostings(store, source)];
  const found = new Set<number>();
  for (let k = Math.max(0, alike.length - MOST_EXACT); k < alike.length; k++) found.add(alike[k]);
  const text = lowercase(source.trim());
  for (let k = Math.max(0, worded.length - MOST_POSTINGS); k < worded.length; k++)
    if (
      store.lengthAt(worded[k]) === text.length &&
      lowercase(store.pairAt(worded[k]).source) === text
    )
      found.add(worded[k]);
  return [...found].sort((a, b) => b - a);
}

/** Those that are sound and closest, newest first. */
export function exactMatches(store: PairStore, segment: Segment, language?: string): Exact[] {
  const found = candidatesFor(store, segment).flatMap((at): Exact[] => {
    const pair = store.pairAt(at);
    const text = refilled(pair.source, pair.target, segment.source, language);
    return text !== undefined && isSound(segment, { pair, text }) ? [{ at, pair, text }] : [];
  });
  return closestTo(found, segment).slice(0, MOST_EXACT);
}

/** By pair. It is all zeros between searches. */
let scores: Float32Array = new Float32Array(0);
const touched = new IntList();

function addToScores(postings: ArrayLike<number>, rarity: number): void {
  const [own, { length }] = [scores, postings];
  for (let k = Math.max(0, length - MOST_POSTINGS); k < length; k++) {
    const pair = postings[k];
    if (own[pair] === 0) touched.push(pair);
    own[pair] += rarity;
  }
}

/**
 * The pairs that share the most with a text, the best first. Words count by their inverse document
 * frequency, and a pair must have at least the share `least` of the text's.
 */
export function likePairs(store: PairStore, text: string, count: number, least: number): number[] {
  scores = withRoom(scores, store.size);
  touched.length = 0;
  let whole = 0;
  for (const word of new Set(searchWords(text))) {
    const postings = store.postingsOf(word);
    const rarity = Math.log(1 + store.size / (postings.length || store.size));
    // A word that is common only adds to the pairs that rarer ones would find too.
    if (postings.length <= MOST_POSTINGS) whole += rarity;
    addToScores(postings, rarity);
  }
  const best: [pair: number, merit: number][] = [];
  for (let k = 0; k < touched.length; k++) {
    const pair = touched.items[k];
    const score = scores[pair];
    scores[pair] = 0;
    if (score < least * whole || (best.length === count && score < best[count - 1][1])) continue;
    const length = store.lengthAt(pair);
    const merit = score * (Math.min(length, text.length) / Math.max(length, text.length)) ** 0.3;
    let place = best.length;
    while (place > 0 && (merit - best[place - 1][1] || pair - best[place - 1][0]) > 0) place--;
    if (place < count) best.splice(place, 0, [pair, merit]);
    if (best.length > count) best.pop();
  }
  return best.map(([pair]) => pair);
}

/** Pairs that hold a phrase and a translation of it, the shortest first. */
export function concordance(
  store: PairStore,
  source: string,
  target: string,
  count: number,
): StoredPair[] {
  const rarest = rarestPostings(store, source);
  const spelt = (text: string): string => ` ${searchWords(text).join(' ')} `;
  const wanted = [source, target].map(spelt);
  const found: StoredPair[] = [];
  const last = Math.max(0, rarest.length - MOST_POSTINGS);
  for (let k = rarest.length - 1; k >= last && found.length < 4 * count; k--) {
    const pair = store.pairAt(rarest[k]);
    if (spelt(pair.source).includes(wanted[0]) && spelt(pair.target).includes(wanted[1]))
      found.push(pair);
  }
  return found.sort((a, b) => a.source.length - b.source.length).slice(0, count);
}
