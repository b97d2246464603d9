import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';

export const gainRatiosType = recordType(
  'gain-ratios',
  z.object({ feature: z.string(), gainRatio: z.number() }),
);
export type GainRatio = RecordOf<typeof gainRatiosType>;
