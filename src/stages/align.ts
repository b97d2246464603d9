import { concatAll, concatMap, pipe, type OperatorFunction } from 'rxjs';
import { z } from 'zod';
import { ALIGNMENT_MODELS, trainOneWay, type AlignmentSettings } from '../align/one-way.js';
import { HEURISTICS, symmetrize, type Heuristic } from '../align/symmetrize.js';
import { alignPairs, type Aligner } from '../align/two-way.js';
import { rowOf } from '../collections/arrays.js';
import { model, optional } from '../graph/ports.js';
import type { Runtime } from '../graph/runtime.js';
import { defineStage } from '../graph/stage.js';
import { TextBuilder, type Text } from '../text/corpus.js';
import { Vocabulary } from '../text/vocabulary.js';
import { inBatches, targetOf, train } from './parts/operators.js';
import * as types from './parts/records.js';

export { alignPairs, trainOneWay };

type Aligning = OperatorFunction<types.Sentence, types.Aligned>;
type Services = Runtime<{ model: Aligner }>;

function learning(
  settings: AlignmentSettings & { symmetrize: Heuristic },
  runtime: Services,
): Aligning {
  const [sourceWords, targetWords] = [new Vocabulary(), new Vocabulary()];
  const [sources, targets] = [new TextBuilder(sourceWords), new TextBuilder(targetWords)];
  const ids: number[] = [];
  const add = (sentence: types.Sentence): void => {
    ids.push(sentence.id);
    sources.add(sentence.source);
    targets.add(targetOf(sentence));
  };
  async function alignAll(source: Text, target: Text): Promise<Iterable<types.Aligned>> {
    runtime.progress(0, 2, 'directions');
    const [forward, reverse] = await Promise.all([
      runtime.spawn(import.meta.url, trainOneWay, source, target, settings),
      runtime.spawn(import.meta.url, trainOneWay, target, source, settings),
    ]);
    const words = { sourceWords: source.vocabulary, targetWords: target.vocabulary };
    runtime.emit('model', { ...words, forward: forward.model, reverse: reverse.model });
    return (function* () {
      for (const [s, id] of ids.entries()) {
        yield {
          id,
          source: sourceWords.words(rowOf(source.sentences, s)),
          target: targetWords.words(rowOf(target.sentences, s)),
          links: symmetrize(
            rowOf(forward.positions, s),
            rowOf(reverse.positions, s),
            settings.symmetrize,
          ),
        };
      }
    })();
  }
  return pipe(
    train(add, () => [sources.build(), targets.build()]),
    concatMap(([source, target]) => alignAll(source, target)),
    concatAll(),
  );
}

function applying(aligner: Aligner, heuristic: Heuristic, runtime: Services): Aligning {
  runtime.emit('model', aligner);
  return inBatches(1000, async (batch) => {
    const pairs = batch.map((sentence) => ({
      id: sentence.id,
      source: sentence.source,
      target: targetOf(sentence),
    }));
    const links = await runtime.spawn(import.meta.url, alignPairs, aligner, pairs, heuristic);
    return pairs.map((pair, s) => ({ ...pair, links: links[s] }));
  });
}

/**
 * @example
 * sentences$.pipe(align({ model: 'diagonal' })) // { id, source, target, links: [[0, 0], [1, 2]] }
 */
export const align = defineStage({
  name: 'align',
  summary:
    'Aligns words in both directions and merges the two. It trains on its input unless it is given a model.',
  params: {
    model: z
      .enum(ALIGNMENT_MODELS)
      .default('hmm')
      .describe('The HMM starts from the diagonal model.'),
    iterations: z.int().min(1).default(5).describe('Of EM, for each model.'),
    nullProbability: z
      .number()
      .gt(0)
      .lt(1)
      .default(0.08)
      .describe('That a word comes from no word.'),
    prior: z
      .number()
      .min(0)
      .default(0.01)
      .describe('The Dirichlet prior of the lexicon. 0 gives plain EM.'),
    symmetrize: z
      .enum(HEURISTICS)
      .default('grow-diag-final-and')
      .describe('How the directions are merged.'),
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { model: optional(model(types.aligner)) },
  output: types.aligned,
  extraOutputs: { model: types.aligner },
  parallel: true,
  operator: (params, { model }, runtime) =>
    model ? applying(model, params.symmetrize, runtime) : learning(params, runtime),
});
