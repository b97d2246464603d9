import { view } from '../view.js';
import { pairsType } from './records/pairs.js';

export const views = [
  view(pairsType, {
    text: ({ source, target }) => [target === undefined ? source : `${source}\t${target}`],
  }),
];
