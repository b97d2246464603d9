/** The shortest stem, and the shortest part of a compound. */
const STEM = 4;
/** The longest ending that two forms of a word may differ in. */
const ENDING = 3;
/** A compound's parts may be joined by this many letters, as in "Arbeit-s-zimmer". */
const JOINT = 1;
/** Two endings mark forms of one word if the known words have them both on this share of the stems that have the commonest such pair. */
const PRODUCTIVE = 0.02;

/** The endings of the known words. */
interface Morphology {
  /** For each stem, the endings that make a known word of it. */
  endings: Map<string, string[]>;
  /** How many stems have a pair of endings. */
  alternations: Map<string, number>;
  /** How many a pair needs to be productive. */
  fewestStems: number;
}

function morphologyOf(words: Iterable<string>): Morphology {
  const [endings, alternations] = [new Map<string, string[]>(), new Map<string, number>()];
  let most = 0;
  for (const word of words) {
    for (let cut = Math.max(STEM, word.length - ENDING); cut <= word.length; cut++) {
      const [stem, ending] = [word.slice(0, cut), word.slice(cut)];
      const others = endings.get(stem) ?? [];
      for (const other of others) {
        const key = alternation(ending, other);
        if (key === undefined) continue;
        const stems = (alternations.get(key) ?? 0) + 1;
        alternations.set(key, stems);
        most = Math.max(most, stems);
      }
      endings.set(stem, [...others, ending]);
    }
  }
  return { endings, alternations, fewestStems: Math.floor(PRODUCTIVE * most) };
}

/** Finds known words to stand in for an unknown one. */
export class Respeller {
  /** Most sentences have no unknown word, so it is worked out for the first that has. */
  private morphology?: Morphology;

  /** `counts` says how often each known word occurred. */
  constructor(private readonly counts: ReadonlyMap<string, number>) {}

  knows(word: string): boolean {
    return this.counts.has(word);
  }

  /** The word itself, if nothing better is found. A word that may be a name is only taken for another if it is long. */
  respell(word: string, mayBeName: boolean): string[] {
    if (this.counts.has(word) || !/^[\p{L}\p{M}]+(-[\p{L}\p{M}]+)*$/u.test(word)) return [word];
    const parts = word.split('-');
    if (parts.length > 1) return parts.every((part) => this.counts.has(part)) ? parts : [word];
    const relative = this.relativeOf(word, mayBeName ? STEM + 2 : STEM);
    return relative ? [relative] : (this.partsOf(word) ?? [word]);
  }

  /**
   * The known word whose ending most often alternates with this one's, as "-ed" does with "-ing". A shared
   * beginning is not enough: "carpet" has one with "carpe", but few stems have both "-t" and no ending.
   */
  private relativeOf(word: string, shortest: number): string | undefined {
    const { endings, alternations, fewestStems } = (this.morphology ??= morphologyOf(
      this.counts.keys(),
    ));
    let best: { form: string; merit: number } | undefined;
    for (let cut = word.length; cut >= Math.max(shortest, word.length - ENDING); cut--) {
      const stem = word.slice(0, cut);
      for (const ending of endings.get(stem) ?? []) {
        const key = alternation(word.slice(cut), ending);
        const stems = key === undefined ? -1 : (alternations.get(key) ?? 0);
        // Between equally likely forms, the commoner has the better translations.
        const merit = stems - 1 / (1 + this.countOf(stem + ending));
        if (stems >= fewestStems && merit > (best?.merit ?? -Infinity))
          best = { form: stem + ending, merit };
      }
    }
    return best?.form;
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

/** The name of a pair of endings, in either order. Two that start alike are no pair: that letter belongs to the stem. */
function alternation(one: string, other: string): string | undefined {
  if (one.at(0) === other.at(0)) return undefined;
  return one < other ? `${one} ${other}` : `${other} ${one}`;
}
