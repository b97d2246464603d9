import { withRoom } from '../../collections/arrays.js';
import { CachedNgramModel } from '../../lm/cached-model.js';
import { NO_HISTORY, type NgramModelData } from '../../lm/ngram-model.js';
import { END } from '../../lm/symbols.js';
import type { Feature, Option, Tally } from '../feature.js';
import type { OutputWords } from '../output-words.js';

/** The n-gram model's log probability. The state is the model's own. */
export function languageModel(data: NgramModelData, output: OutputWords): Feature {
  const model = new CachedNgramModel(data);
  /** For each output word, its id in the model plus one, or 0 until it is first needed. */
  let ids: Int32Array = new Int32Array(0);
  const lookUp = (word: number): number =>
    ((ids = withRoom(ids, word + 1))[word] = model.idOf(output.word(word)) + 1);

  function extend(state: number, { words, from, to }: Option, tally: Tally): number {
    let sum = 0;
    for (let at = from; at < to; at++) {
      const word = words[at];
      sum += model.score(state, ((word < ids.length && ids[word]) || lookUp(word)) - 1);
      state = model.state;
    }
    tally.add(0, sum);
    return state;
  }

  return {
    weights: { lm: 0.5 },
    state: {
      initial: () => model.beginState(),
      extend,
      estimate: (option, tally) => void extend(NO_HISTORY, option, tally),
      finish: (state, tally) => tally.add(0, model.score(state, END)),
    },
  };
}
