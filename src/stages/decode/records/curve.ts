import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';
import { numbers } from '../../fields.js';

export const curveType = recordType(
  'curve',
  z.object({ iteration: z.int(), bleu: z.number(), weights: numbers }),
);
export type CurvePoint = RecordOf<typeof curveType>;
