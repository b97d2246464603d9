import { randomUUID } from 'node:crypto';
import { Kept } from '../../collections/kept.js';
import { InputError } from '../../errors.js';
import { joinById } from '../../graph/join.js';
import { inBatches } from '../../graph/operators.js';
import { list, model, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import type { EncoderDecoderData } from '../../neural/attentional/network.js';
import { Rescorer } from '../../neural/attentional/rescorer.js';
import type { Tagging } from '../../neural/attentional/tagging.js';
import { layerReader } from '../annotate/layers.js';
import { layerType } from '../annotate/records/layer.js';
import { nbestType } from '../decode/records/nbest.js';
import { sentencesType } from '../text/records/sentences.js';
import { RESCORER_PREFIX, withFeatures } from './lists.js';
import { rescorerType } from './records/rescorer.js';

const BATCH = 25;

interface Question {
  source: string[];
  taggings: Tagging[];
  translations: string[][];
}

/** A model keeps its name for as long as it is in memory, so a thread that is sent a copy knows it again. */
const names = new WeakMap<EncoderDecoderData, string>();
const ofOriginals = new WeakMap<EncoderDecoderData, Rescorer>();
const ofCopies = new Kept<Rescorer>(8);

function rescorerOf(name: string, data: EncoderDecoderData): Rescorer {
  if (!names.has(data)) return ofCopies.get(name, () => new Rescorer(data));
  if (!ofOriginals.has(data)) ofOriginals.set(data, new Rescorer(data));
  return ofOriginals.get(data) as Rescorer;
}

/** For each question, a row for each translation, with a score from each model. */
export function rescoreBatch(
  models: [name: string, data: EncoderDecoderData][],
  questions: Question[],
): number[][][] {
  const byModel = models.map(([name, data]) => {
    const rescorer = rescorerOf(name, data);
    return questions.map(({ source, taggings, translations }) =>
      rescorer.score(
        source,
        translations,
        taggings.filter(({ layer }) => data.layers.includes(layer)),
      ),
    );
  });
  return questions.map(({ translations }, q) =>
    translations.map((_, h) => byModel.map((scores) => scores[q][h])),
  );
}

function checkLayers(models: readonly EncoderDecoderData[], given: readonly Tagging[]): void {
  const lacking = models
    .flatMap(({ layers }) => layers)
    .find((wanted) => !given.some(({ layer }) => layer === wanted));
  if (lacking === undefined) return;
  throw new InputError({
    cause: `a model was trained with the layer \`${lacking}\`, which is not among the \`layers\``,
    cure: 'Give the same layers as to `train-rescorer`, made from these sentences.',
  });
}

/**
 * @example
 * nbest$.pipe(rescore({}, { sentences, models: [forward, backward] }), rerank({}, { weights }))
 */
export const rescore = defineStage({
  name: 'rescore',
  summary:
    'Adds to n-best lists the log probability under each model from `train-rescorer`, as the feature `neural.DIRECTION`.',
  input: { name: 'nbest', type: nbestType },
  sideInputs: {
    sentences: stream(sentencesType),
    models: list(model(rescorerType)),
    layers: optional(list(stream(layerType))),
  },
  output: nbestType,
  parallel: true,
  shardSize: 500,
  operator: (_, { sentences, models, layers = [] }, runtime) => {
    const sentenceOf = joinById(sentences, 'sentences');
    const readers = layers.map((layer) => layerReader(layer, 'layers'));
    const named = models.map((data): [string, EncoderDecoderData] => {
      if (!names.has(data)) names.set(data, randomUUID());
      return [names.get(data) as string, data];
    });
    const features = models.map(({ direction }, m) => {
      const before = models.slice(0, m).filter((other) => other.direction === direction).length;
      return `${RESCORER_PREFIX}${direction}${before > 0 ? before + 1 : ''}`;
    });
    return inBatches(BATCH, async (lists) => {
      const questions = lists.map(({ id, hypotheses }): Question => {
        const { source } = sentenceOf(id);
        const taggings = readers.map((read) => read(id, source));
        checkLayers(models, taggings);
        return { source, taggings, translations: hypotheses.map(({ words }) => words) };
      });
      const values = await runtime.spawn(import.meta.url, rescoreBatch, named, questions);
      return lists.map((own, q) => withFeatures(own, features, values[q]));
    });
  },
});
