import type { Links } from '../align/links.js';
import { withRoom } from '../collections/arrays.js';

/** A word-aligned sentence pair as integers, arranged for the questions that extraction asks. */
export class AlignedPair {
  source: number[] = [];
  target: number[] = [];
  /** For each source word, the target positions that it links to, in rising order. */
  targetsOf: number[][] = [];
  /** For each target word, its lowest and highest source position. The highest is -1 if it has none. */
  lowestSource: Int32Array = new Int32Array(0);
  highestSource: Int32Array = new Int32Array(0);

  load(source: number[], target: number[], links: Links): void {
    this.source = source;
    this.target = target;
    this.targetsOf = source.map(() => []);
    this.lowestSource = withRoom(this.lowestSource, target.length).fill(source.length);
    this.highestSource = withRoom(this.highestSource, target.length).fill(-1);
    for (const [i, j] of links) {
      if (!this.targetsOf[i].includes(j)) this.targetsOf[i].push(j);
      this.lowestSource[j] = Math.min(this.lowestSource[j], i);
      this.highestSource[j] = Math.max(this.highestSource[j], i);
    }
    for (const targets of this.targetsOf) if (targets.length > 1) targets.sort((a, b) => a - b);
  }

  isTargetAligned(j: number): boolean {
    return this.highestSource[j] >= 0;
  }

  /** The two sentences' beginnings count as linked, and so do their ends. */
  isLinked(i: number, j: number): boolean {
    if (i < 0 || j < 0) return i < 0 && j < 0;
    if (i === this.source.length) return j === this.target.length;
    return this.targetsOf[i].includes(j);
  }

  /**
   * Visits the phrase pairs that are consistent with the alignment (Och and Ney 2004): they hold a
   * link, and no link leaves them. Ends are exclusive.
   */
  forEachPhrasePair(
    maxLength: number,
    visit: (start: number, end: number, targetStart: number, targetEnd: number) => void,
  ): void {
    const [n, m] = [this.source.length, this.target.length];
    for (let start = 0; start < n; start++) {
      let low = m;
      let high = 0;
      for (let end = start + 1; end <= Math.min(n, start + maxLength); end++) {
        for (const j of this.targetsOf[end - 1]) {
          low = Math.min(low, j);
          high = Math.max(high, j + 1);
        }
        if (high === 0 || !this.linksStayWithin(low, high, start, end)) continue;
        // Unaligned target words on either side may come along.
        for (let from = low; high - from <= maxLength; from--) {
          for (let to = high; to - from <= maxLength; to++) {
            visit(start, end, from, to);
            if (to === m || this.isTargetAligned(to)) break;
          }
          if (from === 0 || this.isTargetAligned(from - 1)) break;
        }
      }
    }
  }

  private linksStayWithin(low: number, high: number, start: number, end: number): boolean {
    for (let j = low; j < high; j++) {
      if (this.lowestSource[j] < start || this.highestSource[j] >= end) return false;
    }
    return true;
  }
}
