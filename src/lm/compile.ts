import { groupByKey, localArray, sharedArray } from '../collections/arrays.js';
import { ROOT } from '../collections/trie.js';
import {
  ARC_WIDTH,
  filterOf,
  floatView,
  FREE_SLOT,
  homeOf,
  NgramModel,
  NO_HISTORY,
  slotOf,
  STATE_WIDTH,
  type NgramList,
  type NgramModelData,
} from './ngram-model.js';

/** So many arcs have their slots fetched from memory at once. */
const BLOCK = 64;

class Compiler {
  readonly data: NgramModelData;
  private readonly model: NgramModel;
  private readonly arcFloats: Float32Array;
  private readonly stateFloats: Float32Array;
  /** By n-gram: the state after it. */
  private readonly stateOf: Int32Array;
  private nextState = NO_HISTORY + 1;
  /** Keeps the reads of `fetch` from being optimised away. */
  fetched = 0;

  constructor(
    private readonly list: NgramList,
    private readonly orders: Int32Array,
    private readonly isState: Uint8Array,
    stateCount: number,
  ) {
    const slots = 2 ** Math.ceil(Math.log2(1.5 * orders.length));
    const arcs = sharedArray(Int32Array, slots * ARC_WIDTH);
    // A plain loop is many times quicker than `fill` on shared memory.
    for (let at = 0; at < arcs.length; at++) arcs[at] = FREE_SLOT;
    const states = sharedArray(Int32Array, stateCount * STATE_WIDTH);
    const { order, vocabulary } = list;
    this.data = { order, vocabulary, arcs, states, firstStates: [NO_HISTORY] };
    this.model = new NgramModel(this.data);
    this.arcFloats = floatView(arcs);
    this.stateFloats = floatView(states);
    this.stateOf = new Int32Array(orders.length);
  }

  /** The table is far larger than the processor's cache. Reads that do not depend on each other wait for it side by side. */
  fetch(ngrams: Int32Array, from: number, to: number): void {
    const { parents, words } = this.list;
    const { arcs } = this.data;
    for (let k = from; k < to; k++)
      this.fetched ^= arcs[homeOf(arcs, this.stateOf[parents[ngrams[k]]], words[ngrams[k]])];
  }

  add(ngram: number): void {
    const { model, stateOf, stateFloats } = this;
    const { arcs, states, firstStates } = this.data;
    const { parents, words, suffixes, logProbabilities, logBackoffs } = this.list;
    const context = stateOf[parents[ngram]];
    const word = words[ngram];
    let backedOff = 0;
    model.state = suffixes ? stateOf[suffixes[ngram]] : NO_HISTORY;
    if (!suffixes && context !== NO_HISTORY) {
      backedOff =
        stateFloats[context * STATE_WIDTH + 1] + model.score(states[context * STATE_WIDTH], word);
    }
    const state = (stateOf[ngram] = this.isState[ngram] ? this.nextState++ : model.state);
    if (this.isState[ngram]) {
      firstStates[this.orders[ngram]] ??= state;
      states[state * STATE_WIDTH] = model.state;
      stateFloats[state * STATE_WIDTH + 1] = logBackoffs[ngram];
    }
    states[filterOf(context, word)] |= 1 << word;
    const at = slotOf(arcs, context, word);
    const own = logProbabilities[ngram];
    arcs[at] = context;
    arcs[at + 1] = word;
    this.arcFloats[at + 2] = Number.isNaN(own) ? backedOff : own;
    arcs[at + 3] = state;
  }
}

/** Builds the automaton, shortest n-grams first. The list must have a unigram for `UNKNOWN`. */
export function compileNgrams(list: NgramList): NgramModelData {
  const { order, parents, logBackoffs } = list;
  const size = parents.length;
  const orders = new Int32Array(size);
  const isState = new Uint8Array(size);
  for (let ngram = 1; ngram < size; ngram++) {
    orders[ngram] = orders[parents[ngram]] + 1;
    isState[parents[ngram]] = 1;
    if (logBackoffs[ngram] !== 0 && orders[ngram] < order) isState[ngram] = 1;
  }
  let stateCount = 0;
  for (let ngram = 0; ngram < size; ngram++) stateCount += isState[ngram];

  const compiler = new Compiler(list, orders, isState, stateCount);
  const shortestFirst = groupByKey(orders, order + 1, localArray).items;
  for (let from = ROOT + 1; from < size; from += BLOCK) {
    const to = Math.min(from + BLOCK, size);
    compiler.fetch(shortestFirst, from, to);
    for (let k = from; k < to; k++) compiler.add(shortestFirst[k]);
  }
  return compiler.data;
}
