import { concatAll, pipe } from 'rxjs';
import { DistanceHistogram } from '../context/dependencies.js';
import { joinById } from '../graph/join.js';
import { stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import type { Occurrence } from '../rules/gaps.js';
import { parseOf } from './parts/layers.js';
import { train } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * occurrences$.pipe(dependencyDistances({}, { parse })) // { distance: 1, modifiers: 310, parents: 95 }
 */
export const dependencyDistances = defineStage({
  name: 'dependency-distances',
  summary: "Counts how far outside its phrase a head's modifiers and parent lie.",
  input: { name: 'occurrences', type: types.occurrences },
  sideInputs: { parse: stream(types.layer) },
  output: types.distances,
  operator: (_, { parse }) => {
    const layerOf = joinById(parse, 'parse');
    const histogram = new DistanceHistogram();
    const add = ({ id, rules }: { id: number; rules: Occurrence[] }): void =>
      histogram.add(
        parseOf(layerOf(id)),
        rules.map(([, ...site]) => site),
      );
    return pipe(
      train(add, () => histogram.counts()),
      concatAll(),
    );
  },
});
