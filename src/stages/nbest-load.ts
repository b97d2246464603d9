import { concatMap, concatWith, defer, pipe } from 'rxjs';
import { InputError } from '../errors.js';
import type { Line } from '../formats/lines.js';
import { parseNBestLine } from '../formats/moses/nbest.js';
import { defineStage } from '../graph/stage.js';
import { lines } from './parts/operators.js';
import * as types from './parts/records.js';

/**
 * @example
 * from(createReadStream('run1.best100.out')).pipe(nbestLoad(), rerank({ method: 'mbr' }))
 */
export const nbestLoad = defineStage({
  name: 'nbest-load',
  summary: "Loads n-best lists in Moses's format.",
  input: { name: 'text', type: types.bytes },
  output: types.nbest,
  operator: () => {
    let open: types.NBest[] = [];
    /** Returns the list that the line has ended, if any. */
    function add(line: Line): types.NBest[] {
      if (line.text.trim() === '') return [];
      const { id, features, ...hypothesis } = parseNBestLine(line);
      const last = open.at(0);
      if (last && (id < last.id || String(features) !== String(last.features))) {
        throw new InputError({
          line: line.number,
          cause: 'this entry is out of order, or has other features than the one before',
          cure: 'Sparse features are not supported.',
        });
      }
      const ended = last?.id === id ? [] : open;
      if (last?.id !== id) open = [{ id, features, hypotheses: [] }];
      open[0].hypotheses.push({ ...hypothesis, spans: [] });
      return ended;
    }
    return pipe(lines(), concatMap(add), concatWith(defer(() => open)));
  },
});
