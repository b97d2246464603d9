import { groupByKey, IntList, localArray } from '../collections/arrays.js';
import { compileNgrams } from './compile.js';
import { floatView, NO_HISTORY, type NgramModelData } from './ngram-model.js';

/** An n-gram model as version 1 stored it. Its states are numbered from 0, shortest first. */
interface Version1 extends NgramModelData {
  /** One hash table, with four items a slot: a state or −1, a word, a log probability, the next state. */
  arcs: Int32Array;
  /** Four items a state, of which the second is its log backoff weight. */
  states: Int32Array;
}

/** The same model in today's layout. */
export function upgradeNgrams(stored: unknown): NgramModelData {
  const { order, vocabulary, arcs, states } = stored as Version1;
  const [arcFloats, stateFloats] = [floatView(arcs), floatView(states)];
  const [slots, contexts] = [new IntList(), new IntList()];
  for (let at = 0; at < arcs.length; at += 4) {
    if (arcs[at] < 0) continue;
    slots.push(at);
    contexts.push(arcs[at]);
  }
  const shortestFirst = groupByKey(contexts.view(), states.length / 4, localArray).items;
  const size = slots.length + 1;
  const [parents, words] = [new Int32Array(size), new Int32Array(size)];
  const [logProbabilities, logBackoffs] = [new Float32Array(size), new Float32Array(size)];
  // A state stands for the first n-gram that leads to it.
  const ngramOf = new Int32Array(states.length / 4);
  for (let ngram = 1; ngram < size; ngram++) {
    const at = slots.items[shortestFirst[ngram - 1]];
    const next = arcs[at + 3];
    parents[ngram] = ngramOf[arcs[at]];
    words[ngram] = arcs[at + 1];
    logProbabilities[ngram] = arcFloats[at + 2];
    if (next === NO_HISTORY || ngramOf[next] > 0) continue;
    ngramOf[next] = ngram;
    logBackoffs[ngram] = stateFloats[4 * next + 1];
  }
  return compileNgrams({ order, vocabulary, parents, words, logProbabilities, logBackoffs });
}

/** The same for a model that holds an n-gram model. */
export function withUpgradedNgrams<Model extends { ngrams: NgramModelData }>(
  stored: unknown,
): Model {
  const model = stored as Model;
  return { ...model, ngrams: upgradeNgrams(model.ngrams) };
}
