import type { Links } from '../align/links.js';
import { atOnce } from '../collections/slices.js';
import { withInlineContext } from '../segments/inline-context.js';
import { sentenceTexts } from '../segments/parallel.js';
import type { Segmenter, Tokens } from '../segments/segmenter.js';
import type { KnownWord } from './link-counts.js';
import type { PairAligner } from './pair-aligner.js';
import type { PairStore, StoredPair } from './pair-store.js';
import { areInOrder, isTranslation, keepsNumbers } from './soundness.js';
import { formsOf } from './spelling.js';

/** How many pairs stay tokenised and aligned. Each of two generations has half. */
const MOST_KEPT = 6000;
/** A longer sentence is not aligned, as in training, and a longer pair is not even tokenised. */
const MOST_TOKENS = 100;
const MOST_CHARACTERS = 10_000;

export interface Alignment {
  links: Links;
  /** The words of each side. */
  known: KnownWord[][];
}

/** One sentence of a stored pair, with its translation. */
export class Example {
  /** Gives its links, if it has been aligned already. */
  links?: () => Links;
  private found?: Alignment;
  private isSound?: boolean;
  private written?: string[];

  constructor(
    /** The number of its pair in the store. */
    readonly at: number,
    readonly pair: StoredPair,
    readonly source: Tokens,
    readonly target: Tokens,
    private readonly aligner?: PairAligner,
  ) {}

  /** How each target word is written, where that says anything. */
  get forms(): string[] {
    return (this.written ??= formsOf(this.target));
  }

  get sides(): string[][] {
    return [this.source.tokens, this.target.tokens];
  }

  /** Whether its phrases may be used in other sentences. */
  get carriesOver(): boolean {
    return (this.isSound ??=
      this.aligner !== undefined &&
      this.sides.every(({ length }) => length > 0 && length <= MOST_TOKENS) &&
      isTranslation(this.source, this.target) &&
      keepsNumbers(this.aligner.counts, this.sides));
  }

  get alignment(): Alignment {
    const { aligner, sides } = this;
    if (!aligner) throw new Error('this example cannot be aligned');
    return (this.found ??= {
      links: this.links?.() ?? atOnce(aligner.align([sides]))[0],
      known: sides.map((tokens, side) => tokens.map((token) => aligner.counts.know(side, token))),
    });
  }
}

/** The sentences of a pair. They stay together as one if they seem to have changed places. */
export function examplesIn(
  stored: StoredPair,
  at: number,
  segmenters: readonly Segmenter[],
  aligner?: PairAligner,
): Example[] {
  if (stored.source.length + stored.target.length > MOST_CHARACTERS) return [];
  const said = segmenters[0].isPlain ? stored : withInlineContext(stored);
  let pairs = sentenceTexts(segmenters, said);
  const tokens = pairs.map((sides) => sides.map((side) => side.tokens));
  if (aligner && pairs.length > 1 && !areInOrder(aligner.counts, tokens))
    pairs = sentenceTexts(segmenters, said, true);
  return pairs.map(([one, other]) => {
    const pair = { ...said, source: one.text, target: other.text };
    return new Example(at, pair, one, other, aligner);
  });
}

/** The sentences of a store's pairs, which are worked out when they are first asked for. */
export class Examples {
  private recent = new Map<number, Example[]>();
  private older = new Map<number, Example[]>();

  constructor(
    readonly store: PairStore,
    readonly segmenters: readonly Segmenter[],
    readonly aligner?: PairAligner,
    /** The links of a pair's sentence, by its rank among those that carry over. */
    private readonly linksOf?: (at: number, rank: number) => Links,
  ) {}

  of(at: number): Example[] {
    const examples = this.recent.get(at) ?? this.older.get(at) ?? this.parse(at);
    if (2 * this.recent.set(at, examples).size >= MOST_KEPT)
      [this.older, this.recent] = [this.recent, new Map<number, Example[]>()];
    return examples;
  }

  private parse(at: number): Example[] {
    const { store, segmenters, aligner, linksOf } = this;
    const examples = examplesIn(store.pairAt(at), at, segmenters, aligner);
    if (linksOf)
      for (const [rank, example] of examples.filter((own) => own.carriesOver).entries())
        example.links = () => linksOf(at, rank);
    return examples;
  }
}
