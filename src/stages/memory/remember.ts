import { Bitext } from '../../core/memory/bitext.js';
import { LinkCounter } from '../../core/memory/link-counts.js';
import { ownCountsOf } from '../../core/memory/mixture.js';
import { GrowingStore } from '../../core/memory/pair-store.js';
import { formsOf } from '../../core/memory/spelling.js';
import { declaredOf } from '../../core/segments/segment.js';
import { joinById } from '../../graph/join.js';
import { optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { alignedType, type Aligned } from '../align/records/aligned.js';
import { pairsType, type Pair } from '../corpus/records/pairs.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';
import { train } from '../training.js';
import { memoryType, type TranslationMemory } from './records/memory.js';

export function addPair(store: GrowingStore, pair: Pair): void {
  const [source, target] = pair.written ?? [pair.source, pair.target ?? ''];
  store.add({ id: pair.id, source, target, ...declaredOf(pair) });
}

/** With `sentences`, those that are not marked as general are counted apart. */
function countsOf(
  aligned: Iterable<Aligned>,
  sentences?: Iterable<Sentence>,
): Pick<TranslationMemory, 'aligner' | 'own'> {
  const [counter, own] = [new LinkCounter(), new Bitext()];
  const sentenceOf = sentences && joinById(sentences, 'sentences');
  for (const { id, source, target, links } of aligned) {
    counter.add([source, target], links);
    const sentence = sentenceOf?.(id);
    if (!sentence || sentence.general !== undefined) continue;
    const { cased, tagged } = sentence;
    const forms = formsOf({
      tokens: target,
      written: cased?.target ?? target,
      tagged: tagged?.target,
    });
    own.add({ tokens: [source, target], written: [cased?.source ?? source, forms], links });
  }
  return { aligner: counter.build(), ...(own.size > 0 && { own: ownCountsOf(own, true) }) };
}

/**
 * @example
 * const memory = await lastValueFrom(pairs$.pipe(remember({}, { aligned })))
 */
export const remember = defineStage({
  name: 'remember',
  summary:
    'Makes a translation memory: the pairs with an index, and an aligner for new pairs from the links of `aligned`. Of `sentences`, it counts those that are not `general` apart, so that they can weigh more.',
  input: { name: 'pairs', type: pairsType },
  sideInputs: {
    aligned: optional(stream(alignedType)),
    sentences: optional(stream(sentencesType)),
  },
  output: memoryType,
  operator: (_, { aligned, sentences }) => {
    const store = new GrowingStore();
    return train(
      (pair: Pair) => addPair(store, pair),
      () => ({
        pairs: store.save(),
        ...(aligned && countsOf(aligned, sentences)),
      }),
    );
  },
});
