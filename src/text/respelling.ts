/** The shortest stem, and the shortest part of a compound. */
const STEM = 4;
/** The longest ending that two forms of a word may differ in. */
const ENDING = 3;
/** A compound's parts may be joined by this many letters, as in "Arbeit-s-zimmer". */
const JOINT = 1;

/** Finds known words to stand in for an unknown one. */
export class Respeller {
  private readonly byStem = new Map<string, string[]>();

  /** `counts` says how often each known word occurred. */
  constructor(private readonly counts: ReadonlyMap<string, number>) {
    for (const word of counts.keys()) {
      if (word.length < STEM) continue;
      const relatives = this.byStem.get(word.slice(0, STEM)) ?? [];
      this.byStem.set(word.slice(0, STEM), relatives);
      relatives.push(word);
    }
  }

  /** The word itself, if nothing better is found. A word that may be a name is only taken for another if it is long. */
  respell(word: string, mayBeName: boolean): string[] {
    if (this.counts.has(word) || !/^[\p{L}\p{M}]+(-[\p{L}\p{M}]+)*$/u.test(word)) return [word];
    const parts = word.split('-');
    if (parts.length > 1) return parts.every((part) => this.counts.has(part)) ? parts : [word];
    const relative = this.relativeOf(word, mayBeName ? STEM + 2 : STEM);
    return relative ? [relative] : (this.partsOf(word) ?? [word]);
  }

  /** The known word with the longest stem in common, and of those the commonest. */
  private relativeOf(word: string, shortest: number): string | undefined {
    const relatives = this.byStem.get(word.slice(0, STEM)) ?? [];
    for (let length = word.length; length >= Math.max(shortest, word.length - ENDING); length--) {
      const forms = relatives.filter(
        (other) =>
          other.startsWith(word.slice(0, length)) &&
          other.length - length + word.length - length <= ENDING + 1 &&
          other.length - length <= ENDING,
      );
      if (forms.length > 0)
        return forms.reduce((a, b) => (this.countOf(b) > this.countOf(a) ? b : a));
    }
    return undefined;
  }

  /** The split in two whose parts are commonest (Koehn and Knight 2003). */
  private partsOf(word: string): string[] | undefined {
    let best: string[] | undefined;
    let top = 0;
    for (let cut = STEM; cut <= word.length - STEM; cut++) {
      for (let end = cut; end >= Math.max(STEM, cut - JOINT); end--) {
        const parts = [word.slice(0, end), word.slice(cut)];
        const merit = this.countOf(parts[0]) * this.countOf(parts[1]);
        if (merit > top) [best, top] = [parts, merit];
      }
    }
    return best;
  }

  private countOf(word: string): number {
    return this.counts.get(word) ?? 0;
  }
}
