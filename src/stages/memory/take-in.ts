import { map, pipe, toArray } from 'rxjs';
import { atOnce } from '../../core/collections/slices.js';
import { Bitext } from '../../core/memory/bitext.js';
import { Examples } from '../../core/memory/examples.js';
import { countExamples } from '../../core/memory/learnt.js';
import { ownCountsOf } from '../../core/memory/mixture.js';
import { PairAligner } from '../../core/memory/pair-aligner.js';
import { GrowingStore, SavedStore } from '../../core/memory/pair-store.js';
import { model, optional } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { pairsType, type Pair } from '../corpus/records/pairs.js';
import { segmenterParams } from '../text/params.js';
import { lexiconType } from '../text/records/lexicon.js';
import { countsOf, segmentersOf } from './opened.js';
import { memoryType, type TranslationMemory } from './records/memory.js';
import { addPair } from './remember.js';

/**
 * @example
 * const whole = await lastValueFrom(spared$.pipe(takeIn({ marks: true }, { memory })))
 */
export const takeIn = defineStage({
  name: 'take-in',
  summary:
    'Adds pairs that a system was not trained on to its translation memory, as matches and as counts. Its tokenizer params must be those of the system.',
  params: segmenterParams,
  input: { name: 'pairs', type: pairsType },
  sideInputs: { memory: model(memoryType), lexicon: optional(model(lexiconType)) },
  output: memoryType,
  operator: (params, { memory, lexicon }) => {
    function whole(pairs: readonly Pair[]): TranslationMemory {
      const added = new GrowingStore();
      for (const pair of pairs) addPair(added, pair);
      if (added.size === 0) return memory;
      const all = new GrowingStore();
      for (const store of [new SavedStore(memory.pairs), added])
        for (let k = 0; k < store.size; k++) all.push(store.pairAt(k));
      const counts = countsOf(memory);
      if (!counts) return { ...memory, pairs: all.save() };
      const own = new Bitext(memory.own?.text);
      const aligner = new PairAligner(counts);
      const examples = new Examples(added, segmentersOf(params, lexicon), aligner);
      atOnce(countExamples(examples, [0, added.size], aligner, own));
      const isApart = memory.own?.isApart ?? false;
      return {
        ...memory,
        pairs: all.save(),
        ...(own.size > 0 && { own: ownCountsOf(own, isApart) }),
      };
    }
    return pipe(toArray(), map(whole));
  },
});
