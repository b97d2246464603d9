import type { HintedPhrase } from '../memory/hints.js';
import type { Site } from '../rules/gaps.js';
import type { Option } from './feature.js';
import type { OutputWords } from './output-words.js';

/** The hinted phrases of one span, each with its number in the sentence. */
export class HintedSpan {
  private readonly phrases: [number, HintedPhrase][] = [];
  private readonly taken = new Set<HintedPhrase>();

  constructor(
    readonly site: Readonly<Site>,
    private readonly output: OutputWords,
  ) {}

  /** By `keyOf` their span. */
  static group(phrases: readonly HintedPhrase[], output: OutputWords): Map<number, HintedSpan> {
    const spans = new Map<number, HintedSpan>();
    for (const [number, phrase] of phrases.entries()) {
      const key = HintedSpan.keyOf(phrase.span);
      const span = spans.get(key) ?? new HintedSpan(phrase.span, output);
      spans.set(key, span);
      span.phrases.push([number, phrase]);
    }
    return spans;
  }

  /** A site with gaps has no hints. */
  static keyOf(site: Readonly<Site>): number {
    return site.length === 2 ? site[0] * 2 ** 16 + site[1] : -1;
  }

  /** The phrase that has the words of an option from the table. */
  hintFor({ words, from, to }: Option): HintedPhrase | undefined {
    const { phrases, output } = this;
    for (let p = 0; p < phrases.length; p++) {
      const own = phrases[p][1].words;
      if (own.length !== to - from) continue;
      let k = 0;
      while (k < own.length && own[k] === output.word(words[from + k])) k++;
      if (k === own.length) return phrases[p][1];
    }
    return undefined;
  }

  /** Notes that an option of the table stands for a phrase. */
  take({ hint, estimate }: Option): void {
    if (hint && estimate > -Infinity) this.taken.add(hint);
  }

  /** The phrases that no option of the table stands for. */
  others(): [number, HintedPhrase][] {
    return this.phrases.filter(([, phrase]) => !this.taken.has(phrase));
  }
}
