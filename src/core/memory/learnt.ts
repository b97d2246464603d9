import { pairedLinks } from '../align/links.js';
import type { Sliced } from '../collections/slices.js';
import type { NgramModelData } from '../lm/ngram-model.js';
import type { Segmenter } from '../segments/segmenter.js';
import { Bitext, type BitextData } from './bitext.js';
import { Examples, type Example } from './examples.js';
import type { LinkCounts } from './link-counts.js';
import { languageModelOf, Mixture, type Corpus } from './mixture.js';
import { PairAligner } from './pair-aligner.js';
import type { PairStore } from './pair-store.js';

/** EM takes at most so many pairs together, since it holds every two words that meet in them. */
const MOST_TOGETHER = 5000;
/** With fewer sentences the language model is made anew for each. With more, it may lag by a hundredth of them. */
const ALWAYS_FRESH = 1024;

/** Aligns the pairs of a store from `first` up to `end`, and adds them to a bitext. Returns the size of that after each. */
export function* countExamples(
  examples: Examples,
  [first, end]: readonly [number, number],
  aligner: PairAligner,
  bitext: Bitext,
): Sliced<number[]> {
  const sizes: number[] = [];
  for (let at = first; at < end;) {
    const group: Example[] = [];
    for (const stop = Math.min(end, at + MOST_TOGETHER); at < stop; at++) {
      group.push(...examples.of(at).filter(({ carriesOver }) => carriesOver));
      sizes.push(bitext.size + group.length);
      yield;
    }
    const links = yield* aligner.align(group.map(({ sides }) => sides));
    for (const [k, { sides, source, forms }] of group.entries())
      bitext.add({ tokens: sides, written: [source.written, forms], links: links[k] });
  }
  return sizes;
}

/** The work on a store's first pairs, so that it need not be done again. */
export interface Snapshot {
  text: BitextData;
  /** The number of sentences up to the end of each pair. */
  sizes: number[];
}

/**
 * The counts of a growing store of corrections. They depend on its pairs alone, and not on when it was
 * looked at: those that were learnt together are aligned together, in the light of all before them.
 */
export class Learnt {
  readonly examples: Examples;
  readonly aligner: PairAligner;
  private readonly bitext: Bitext;
  private readonly sizes: number[];
  private lm?: { sentences: number; model: NgramModelData };
  private mixed?: { size: number; mixture?: Mixture };
  private work?: Sliced<void>;

  constructor(
    private readonly store: PairStore,
    segmenters: readonly Segmenter[],
    private readonly counts: LinkCounts,
    private readonly own?: Corpus,
    snapshot?: Snapshot,
  ) {
    this.bitext = new Bitext(snapshot?.text);
    this.sizes = snapshot?.sizes ?? [];
    this.aligner = new PairAligner(counts, own ? [own.bitext, this.bitext] : [this.bitext]);
    this.examples = new Examples(store, segmenters, this.aligner, (at, rank) =>
      pairedLinks(this.bitext.linksIn((this.sizes[at - 1] ?? 0) + rank)),
    );
  }

  /** How many of the store's pairs are counted. */
  get size(): number {
    return this.sizes.length;
  }

  snapshot(): Snapshot {
    return { text: this.bitext.data(), sizes: [...this.sizes] };
  }

  /** Counts the pairs that have come since. Callers that are paused share the work, and any may be dropped. */
  *catchUp(): Sliced<void> {
    while (this.size < this.store.size) {
      if ((this.work ??= this.countNext()).next().done) this.work = undefined;
      yield;
    }
  }

  /** Of all that is counted now. There is none if the training corpus stands alone. */
  mixture(): Mixture | undefined {
    const { bitext, counts, own } = this;
    if (this.mixed?.size !== bitext.size) {
      const corrections =
        bitext.size > 0 ? { bitext, lm: this.languageModel(), isApart: true } : undefined;
      const mixture = (own ?? corrections) && new Mixture(counts, own, corrections);
      this.mixed = { size: bitext.size, mixture };
    }
    return this.mixed.mixture;
  }

  private languageModel(): NgramModelData {
    const { size } = this.bitext;
    const step = size < ALWAYS_FRESH ? 1 : 2 ** (Math.floor(Math.log2(size)) - 7);
    const sentences = size - (size % step);
    if (this.lm?.sentences !== sentences)
      this.lm = { sentences, model: languageModelOf(this.bitext, sentences) };
    return this.lm.model;
  }

  private *countNext(): Sliced<void> {
    const { store, size: first } = this;
    const { time } = store.pairAt(first);
    let end = first + 1;
    while (end < store.size && store.pairAt(end).time === time) end++;
    const sizes = yield* countExamples(this.examples, [first, end], this.aligner, this.bitext);
    for (const size of sizes) this.sizes.push(size);
  }
}
