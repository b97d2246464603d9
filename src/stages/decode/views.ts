import { formatNBestLine } from '../../formats/moses/nbest.js';
import { stored, view } from '../view.js';
import { nbestType } from './records/nbest.js';
import { weightsType } from './records/weights.js';

export const views = [
  view(weightsType, stored(weightsType)),
  view(nbestType, {
    text: ({ id, features, hypotheses }) =>
      hypotheses.map((hypothesis) => formatNBestLine({ id, features, ...hypothesis })),
  }),
];
