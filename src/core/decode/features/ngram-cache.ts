import { withRoom } from '../../collections/arrays.js';
import { NOT_FOUND } from '../../collections/pair-table.js';
import { ROOT, Trie } from '../../collections/trie.js';
import { Vocabulary } from '../../text/vocabulary.js';
import type { Feature, FeatureContext, Option, OrderScorer, Source, Tally } from '../feature.js';
import type { OutputWords } from '../output-words.js';

/** Before tuning, for n-grams of 1, 2, 3 and 4 words. */
const WEIGHTS = [0.3, 0.4, 0.1, 0.05];
const ORDER = WEIGHTS.length;
/** In the place of a word that is a gap, or is not known yet. */
const NO_WORD = -1;

/** The n-grams of a sentence's hinted texts. A state is the longest of them that ends the words so far. */
class Cache implements OrderScorer {
  /** Each n-gram is there from its last word back, so its shorter endings are the nodes on the way. */
  private readonly ngrams = new Trie();
  private readonly words = new Vocabulary();
  private readonly idOf: (symbol: number) => number;
  /** By node. */
  private weights: Float64Array = new Float64Array(0);
  /** The last words, the latest first. */
  private readonly recent = new Int32Array(ORDER);

  constructor(output: OutputWords) {
    this.idOf = output.remembering((word) => this.words.add(word));
  }

  startSentence({ hints }: Source): void {
    const { ngrams } = this;
    this.weights.fill(0, 0, ngrams.size);
    ngrams.clear();
    for (const { words, weight } of hints?.texts ?? []) {
      const ids = words.map((word) => this.words.add(word));
      const weights = (this.weights = withRoom(this.weights, ngrams.size + ORDER * ids.length));
      for (let last = 0; last < ids.length; last++) {
        for (let n = 0, node = ROOT; n < ORDER && n <= last; n++) {
          node = ngrams.add(node, ids[last - n]);
          weights[node] = Math.max(weights[node], weight);
        }
      }
    }
  }

  /** The n-grams within an option. */
  scoreAlone({ words, from, to }: Option, tally: Tally): void {
    if (this.ngrams.size === 1) return;
    this.recent[0] = NO_WORD;
    for (let at = from; at < to; at++) this.say(words[at], 0, tally);
  }

  initial(): number {
    return ROOT;
  }

  /** The n-grams that reach into an option from the words before it. */
  extend(state: number, { words, from, to }: Option, tally: Tally): number {
    const { ngrams, recent } = this;
    if (ngrams.size === 1) return ROOT;
    let length = 0;
    for (let node = state; node !== ROOT; node = ngrams.parent(node)) length++;
    recent[length] = NO_WORD;
    for (let node = state; node !== ROOT; node = ngrams.parent(node))
      recent[--length] = ngrams.lastSymbol(node);
    for (let at = from; at < to; at++) state = this.say(words[at], at - from + 1, tally);
    return state;
  }

  /** Scores the n-grams of over `known` words that end in the next word, and returns the state. */
  private say(symbol: number, known: number, tally: Tally): number {
    const { ngrams, recent, weights } = this;
    for (let k = ORDER - 1; k > 0; k--) recent[k] = recent[k - 1];
    recent[0] = symbol < 0 ? NO_WORD : this.idOf(symbol);
    let state = ROOT;
    for (let n = 0, node = ROOT; n < ORDER && recent[n] !== NO_WORD; n++) {
      node = ngrams.child(node, recent[n]);
      if (node === NOT_FOUND) {
        recent[n] = NO_WORD;
        break;
      }
      if (n + 1 < ORDER) state = node;
      if (n >= known) tally.add(n, weights[node]);
    }
    return state;
  }
}

/**
 * A cache language model (Bertoldi et al. 2013): each n-gram of an example's translation counts by the
 * weight of that example. Chart search only counts the n-grams within a rule.
 */
export function ngramCache({ output }: FeatureContext, isChart: boolean): Feature {
  const cache = new Cache(output);
  return {
    weights: Object.fromEntries(WEIGHTS.map((weight, n) => [`match.${n + 1}-grams`, weight])),
    startSentence: (source) => cache.startSentence(source),
    scoreSpan: (option, tally) => cache.scoreAlone(option, tally),
    ...(!isChart && { order: cache }),
  };
}
