import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';
import { id } from '../../fields.js';

export const differencesType = recordType(
  'differences',
  z.object({ id, metric: z.string(), system: z.number(), baseline: z.number() }),
);
export type Difference = RecordOf<typeof differencesType>;
