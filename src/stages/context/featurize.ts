import { map } from 'rxjs';
import { z } from 'zod';
import { DEPENDENCY_FEATURES, dependencyFeatures } from '../../core/context/dependencies.js';
import {
  focusFeature,
  gapFeatures,
  sentenceFeatures,
  windowFeatures,
  type ContextFeature,
} from '../../core/context/features.js';
import { list, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { layerReader, parseOf } from '../annotate/layers.js';
import { layerType, type Layer } from '../annotate/records/layer.js';
import { sentencesType } from '../text/records/sentences.js';
import { contextsType } from './records/contexts.js';

/**
 * @example
 * sentences$.pipe(featurize({ dependencies: ['pr', 'ir'] }, { layers: [words, supertags], parse }))
 */
export const featurize = defineStage({
  name: 'featurize',
  summary:
    "Looks up the context that a phrase would have anywhere in each sentence: a window over each layer, and its head's dependencies.",
  params: {
    window: z.int().min(1).max(10).default(2).describe('How many tags on each side.'),
    focus: z
      .boolean()
      .default(true)
      .describe("Adds the phrase's own tags, in every layer but `word`."),
    gaps: z
      .boolean()
      .default(false)
      .describe('For hierarchical rules: adds the tags at both ends of each gap.'),
    dependencies: z
      .array(z.enum(DEPENDENCY_FEATURES))
      .default(['pr', 'ir'])
      .describe('What to take from `parse`: any of pr, ir, pw and head.'),
  },
  input: { name: 'sentences', type: sentencesType },
  sideInputs: { layers: optional(list(stream(layerType))), parse: optional(stream(layerType)) },
  output: contextsType,
  operator: ({ window, focus, gaps, dependencies }, { layers = [], parse }) => {
    const readers = layers.map((layer) => layerReader(layer, 'layers'));
    const readParse = parse && layerReader(parse, 'parse');
    const featuresOf = ({ layer, tags, whole }: Layer): ContextFeature[] =>
      whole
        ? sentenceFeatures(layer, whole, tags.length)
        : [
            ...(focus && layer !== 'word' ? [focusFeature(layer, tags)] : []),
            ...windowFeatures(layer, tags, window),
            ...(gaps ? gapFeatures(layer, tags) : []),
          ];
    return map(({ id, source }) => {
      const features = readers.flatMap((read) => featuresOf(read(id, source)));
      if (!readParse) return { id, features };
      const tree = parseOf(readParse(id, source));
      return {
        id,
        features: [...features, ...dependencyFeatures(dependencies, source, tree)],
        depths: tree.depths,
      };
    });
  },
});
