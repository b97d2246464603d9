import { NOT_FOUND, PairTable } from '../../collections/pair-table.js';
import type { SpanScore } from '../../context/span-scores.js';
import { COPY, type Feature } from '../feature.js';

/** Scores that were worked out for each span before the search, such as h_mbl and h_best. */
export function sourceContext(names: readonly string[]): Feature {
  const places = new PairTable();
  const scored: SpanScore['values'][] = [];
  return {
    weights: Object.fromEntries(names.map((name) => [name, 0.2])),
    startSentence({ context }) {
      places.clear();
      for (const { span, values } of context?.spans ?? [])
        scored[places.add(span[0], span[1])] = values;
    },
    scoreSpan({ rule, rank, start, end }, tally) {
      const place = places.find(start, end);
      if (rule === COPY || place === NOT_FOUND) return;
      const values = scored[place];
      for (let k = 0; k < values.length; k++) {
        const value = rank < values[k].length ? values[k][rank] : null;
        if (value === null) tally.ruleOut();
        else tally.add(k, value);
      }
    },
  };
}
