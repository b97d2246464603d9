import { concatAll, map, pipe } from 'rxjs';
import { z } from 'zod';
import { Aligner, MERGINGS } from '../../core/align/aligner.js';
import { findCognates } from '../../core/align/cognates.js';
import { alignLane, expectLane, makeLanes } from '../../core/align/lanes.js';
import { maximizeLexicon, poolCounts } from '../../core/align/lexicon.js';
import { pairedLinks } from '../../core/align/links.js';
import { ALIGNMENT_MODELS, trainAligner } from '../../core/align/training.js';
import { rowCount, rowOf, type Rows } from '../../core/collections/arrays.js';
import { produce } from '../../graph/operators.js';
import { model, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { TextBuilder } from '../../core/text/corpus.js';
import { targetOf } from '../corpus/references.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';
import { forEachInTurns, spawner, train } from '../training.js';
import { GeneralLinks } from './general-links.js';
import { alignedType, type Aligned } from './records/aligned.js';
import { alignerType } from './records/aligner.js';

export { alignLane, expectLane, findCognates, makeLanes, maximizeLexicon, poolCounts };

/**
 * @example
 * sentences$.pipe(align({ model: 'diagonal' })) // { id, source, target, links: [[0, 0], [1, 2]] }
 */
export const align = defineStage({
  name: 'align',
  summary:
    'Aligns words in both directions and merges the two. It trains on its input unless it is given a model. Sentences marked as `general` get the links that the input `general` has for them, and those guide the others.',
  params: {
    model: z
      .enum(ALIGNMENT_MODELS)
      .default('hmm')
      .describe('The HMM starts from one of the other two.'),
    agreement: z.boolean().default(true).describe('Trains the two directions to agree.'),
    iterations: z
      .int()
      .min(1)
      .optional()
      .describe('Of EM, for each model. By default 4, or 2 for the HMM on 20,000 pairs or more.'),
    nullProbability: z
      .number()
      .gt(0)
      .lt(1)
      .optional()
      .describe(
        'That a word comes from no word. By default 0.08, or 0.04 for the HMM on 20,000 pairs or more.',
      ),
    prior: z
      .number()
      .min(0)
      .default(0.2)
      .describe(
        'The Dirichlet prior of the lexicon. 0 gives plain EM. With agreement, values just above 0 starve rare words.',
      ),
    cognates: z
      .number()
      .min(0)
      .optional()
      .describe(
        'How many links more are counted between two words that are spelt the same. Words that are nearly so get a part of that. By default 1 for the HMM, unless the corpus is small and its sentences are short, and otherwise 0.',
      ),
    symmetrize: z
      .enum(MERGINGS)
      .default('grow-diag-final-and')
      .describe(
        'How the directions are merged. `posterior` takes the links that they give over a half on average.',
      ),
    stem: z.int().min(1).optional().describe('Aligns words by their first so many letters.'),
  },
  input: { name: 'sentences', type: sentencesType },
  sideInputs: { model: optional(model(alignerType)), general: optional(stream(alignedType)) },
  output: alignedType,
  extraOutputs: { model: alignerType },
  parallel: true,
  operator: (params, inputs, runtime) => {
    if (inputs.model) {
      const aligner = new Aligner(inputs.model);
      runtime.emit('model', inputs.model);
      return map((sentence) => {
        const [{ id, source }, target] = [sentence, targetOf(sentence)];
        return { id, source, target, links: aligner.align(source, target, params.symmetrize) };
      });
    }

    const spawn = spawner(runtime, import.meta.url);
    const [sources, targets] = [new TextBuilder(), new TextBuilder()];
    const ids: number[] = [];
    const general = inputs.general && new GeneralLinks(inputs.general);
    function add(sentence: Sentence): void {
      if (general?.take(sentence)) return;
      ids.push(sentence.id);
      sources.add(sentence.source);
      targets.add(targetOf(sentence));
    }
    async function trainAndAlign(give: (record: Aligned) => void): Promise<void> {
      const { data, lanes } = await trainAligner(
        sources.build(),
        targets.build(),
        params,
        {
          spawn,
          bytes: runtime.memory / 4,
          progress: (done, total) => runtime.progress(done, total + 1, 'passes'),
        },
        general?.linksOf(),
      );
      const linked = lanes.map((lane) => spawn(alignLane, lane, data, params.symmetrize));
      // They are awaited one by one, and an early failure of a later one must not count as unhandled.
      void Promise.allSettled(linked);
      runtime.emit('model', data);
      for (const [l, { from }] of lanes.entries())
        await forEachInTurns(recordsOf(from, await linked[l]), give);
      if (general) await forEachInTurns(general.records(), give);
    }
    function* recordsOf(first: number, links: Rows): Generator<Aligned> {
      for (let s = first; s < first + rowCount(links); s++) {
        const [source, target] = [sources.words(s), targets.words(s)];
        yield { id: ids[s], source, target, links: pairedLinks(rowOf(links, s - first)) };
      }
    }
    runtime.progress(0, 1, 'passes');
    return pipe(
      train(add, () => produce(trainAndAlign)),
      concatAll(),
    );
  },
});
