import { groupByKey, IntList, rowOf } from '../collections/arrays.js';
import { Vocabulary } from '../text/vocabulary.js';
import { ARC_WIDTH, floatView, FREE_SLOT, NO_HISTORY, STATE_WIDTH } from './ngram-model.js';
import type { NgramModelData } from './ngram-model.js';

export interface Ngram {
  words: string[];
  log10Probability: number;
  log10Backoff: number;
}

/** The n-grams of a compiled model, shortest first. */
export function* listNgrams(model: NgramModelData): Generator<Ngram> {
  const { arcs, states } = model;
  const stateCount = states.length / STATE_WIDTH;
  const stateFloats = floatView(states);
  const vocabulary = new Vocabulary(model.vocabulary);
  const arcFloats = floatView(arcs);
  const [slots, sources] = [new IntList(), new IntList()];
  for (let at = 0; at < arcs.length; at += ARC_WIDTH) {
    if (arcs[at] === FREE_SLOT) continue;
    slots.push(at);
    sources.push(arcs[at]);
  }
  const leaving = groupByKey(sources.view(), stateCount);

  // States are numbered shortest first, so the first arc into one is the n-gram that it stands for.
  const ownArc = new Int32Array(stateCount).fill(FREE_SLOT);
  const wordsOf = (at: number): string[] => [
    ...(arcs[at] === NO_HISTORY ? [] : wordsOf(ownArc[arcs[at]])),
    vocabulary.word(arcs[at + 1]),
  ];
  for (let state = 0; state < stateCount; state++) {
    const row = rowOf(leaving, state).map((index) => slots.items[index]);
    for (const at of row.sort((a, b) => arcs[a + 1] - arcs[b + 1])) {
      const next = arcs[at + 3];
      const isOwn = next !== NO_HISTORY && ownArc[next] === FREE_SLOT;
      if (isOwn) ownArc[next] = at;
      yield {
        words: wordsOf(at),
        log10Probability: arcFloats[at + 2] / Math.LN10,
        log10Backoff: isOwn ? stateFloats[next * STATE_WIDTH + 1] / Math.LN10 : 0,
      };
    }
  }
}
