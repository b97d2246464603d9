import { concatMap, concatWith, defer, pipe } from 'rxjs';
import { InputError } from '../../errors.js';
import type { Line } from '../../formats/lines.js';
import { parseNBestLine } from '../../formats/moses/nbest.js';
import { bytes } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { lines } from '../corpus/lines.js';
import { nbestType, type NBest } from '../decode/records/nbest.js';

/**
 * @example
 * from(createReadStream('run1.best100.out')).pipe(nbestLoad(), rerank({ method: 'mbr' }))
 */
export const nbestLoad = defineStage({
  name: 'nbest-load',
  summary: "Loads n-best lists in Moses's format.",
  input: { name: 'text', type: bytes },
  output: nbestType,
  operator: () => {
    let open: NBest[] = [];
    /** Returns the list that the line has ended, if any. */
    function add(line: Line): NBest[] {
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
