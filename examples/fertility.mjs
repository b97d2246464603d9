// A trained decoder feature in one file. examples/fertility.yaml switches it on.
// It learns how many target words each source word gives on average, and makes a phrase pair pay
// for being shorter or longer than that.
import { defineFeature, types } from 'ctxsmt';
import { map, pipe, reduce } from 'rxjs';
import { z } from 'zod';

export default defineFeature({
  name: 'fertility',
  summary: 'Learns how many target words each source word gives.',
  params: { prior: z.number().min(0).default(1).describe('How strongly a rare word leans to 1.') },
  input: { name: 'aligned', type: types.aligned },

  // An RxJS operator from aligned sentence pairs to one model, which must be plain data.
  train: ({ prior }) =>
    pipe(
      reduce((totals, { source, links }) => {
        source.forEach((word, i) => {
          const { seen, linked } = totals.get(word) ?? { seen: prior, linked: prior };
          const own = links.filter(([from]) => from === i).length;
          totals.set(word, { seen: seen + 1, linked: linked + own });
        });
        return totals;
      }, new Map()),
      map((totals) => ({
        means: [...totals].map(([word, { seen, linked }]) => [word, linked / seen]),
      })),
    ),

  // The terms that the model adds to the decoder's score, each with its weight before tuning.
  feature: ({ means }, decoder) => {
    const meanOf = new Map(means);
    return {
      weights: { 'fertility.short': 0.1, 'fertility.long': 0.1 },
      scoreSpan(option, tally) {
        const expected = decoder
          .sourceOf(option)
          .reduce((sum, word) => sum + (meanOf.get(word) ?? 1), 0);
        const excess = decoder.targetOf(option).length - expected;
        tally.add(excess < 0 ? 0 : 1, -Math.abs(excess));
      },
    };
  },
});
