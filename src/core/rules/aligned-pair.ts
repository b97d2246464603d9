import { withRoom } from '../collections/arrays.js';
import { orientation } from './reordering.js';

export interface PhrasePairVisitor {
  /** Takes the source words from `start` up to `end`, and the target words from `from` up to `to`. */
  addPhrasePair(start: number, end: number, from: number, to: number): void;
}

/** A word-aligned sentence pair as integers, arranged for the questions that extraction asks. */
export class AlignedPair {
  source: Int32Array = new Int32Array(0);
  target: Int32Array = new Int32Array(0);
  /** Source word i links to `linkTargets[firstLinks[i]]` up to `linkTargets[firstLinks[i + 1]]`, in rising order. */
  firstLinks: Int32Array = new Int32Array(0);
  linkTargets: Int32Array = new Int32Array(0);
  /** For each target word, its lowest and highest source position. The highest is -1 if it has none. */
  private lowestSource: Int32Array = new Int32Array(0);
  private highestSource: Int32Array = new Int32Array(0);

  /** `links` is what `flatLinks` gives. */
  load(source: Int32Array, target: Int32Array, links: Int32Array): void {
    this.source = source;
    this.target = target;
    const firstLinks = (this.firstLinks = withRoom(this.firstLinks, source.length + 1));
    this.linkTargets = withRoom(this.linkTargets, links.length / 2);
    this.lowestSource = withRoom(this.lowestSource, target.length).fill(
      source.length,
      0,
      target.length,
    );
    this.highestSource = withRoom(this.highestSource, target.length).fill(-1, 0, target.length);
    for (let i = 0, link = 0; i < source.length; firstLinks[++i] = link) {
      for (; 2 * link < links.length && links[2 * link] === i; link++) {
        const j = (this.linkTargets[link] = links[2 * link + 1]);
        this.lowestSource[j] = Math.min(this.lowestSource[j], i);
        this.highestSource[j] = i;
      }
    }
  }

  isSourceAligned(i: number): boolean {
    return this.firstLinks[i] < this.firstLinks[i + 1];
  }

  isTargetAligned(j: number): boolean {
    return this.highestSource[j] >= 0;
  }

  /** The links of a phrase pair, counted within it: source, target, source, target... */
  linksWithin(start: number, end: number, from: number): number[] {
    const links: number[] = [];
    for (let i = start; i < end; i++)
      for (let link = this.firstLinks[i]; link < this.firstLinks[i + 1]; link++)
        links.push(i - start, this.linkTargets[link] - from);
    return links;
  }

  /** How a phrase pair stands to the one before it, as the links at its corners show. */
  orientationBefore(start: number, end: number, from: number): number {
    return orientation(this.isLinked(start - 1, from - 1), this.isLinked(end, from - 1));
  }

  orientationAfter(start: number, end: number, to: number): number {
    return orientation(this.isLinked(end, to), this.isLinked(start - 1, to));
  }

  /** The two sentences' beginnings count as linked, and so do their ends. */
  private isLinked(i: number, j: number): boolean {
    if (i < 0 || j < 0) return i < 0 && j < 0;
    if (i === this.source.length) return j === this.target.length;
    for (let link = this.firstLinks[i]; link < this.firstLinks[i + 1]; link++)
      if (this.linkTargets[link] === j) return true;
    return false;
  }

  /**
   * Visits the phrase pairs that are consistent with the alignment (Och and Ney 2004): they hold a
   * link, and no link leaves them.
   */
  forEachPhrasePair(maxLength: number, visitor: PhrasePairVisitor): void {
    const n = this.source.length;
    for (let start = 0; start < n; start++)
      for (let end = start + 1; end <= Math.min(n, start + maxLength); end++)
        this.forEachTranslation(start, end, maxLength, visitor);
  }

  /** The same for one stretch of the source. */
  forEachTranslation(
    start: number,
    end: number,
    maxLength: number,
    visitor: PhrasePairVisitor,
  ): void {
    const { firstLinks, linkTargets } = this;
    const m = this.target.length;
    let low = m;
    let high = 0;
    for (let link = firstLinks[start]; link < firstLinks[end]; link++) {
      low = Math.min(low, linkTargets[link]);
      high = Math.max(high, linkTargets[link] + 1);
    }
    if (high === 0 || !this.linksStayWithin(low, high, start, end)) return;
    // Unaligned target words on either side may come along.
    for (let from = low; high - from <= maxLength; from--) {
      for (let to = high; to - from <= maxLength; to++) {
        visitor.addPhrasePair(start, end, from, to);
        if (to === m || this.isTargetAligned(to)) break;
      }
      if (from === 0 || this.isTargetAligned(from - 1)) break;
    }
  }

  private linksStayWithin(low: number, high: number, start: number, end: number): boolean {
    for (let j = low; j < high; j++) {
      if (this.lowestSource[j] < start || this.highestSource[j] >= end) return false;
    }
    return true;
  }
}
