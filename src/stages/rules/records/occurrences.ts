import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';
import { id, position } from '../../fields.js';

export const occurrencesType = recordType(
  'occurrences',
  z.object({
    id,
    rules: z.array(z.tuple([position, position, position], position)),
    targets: z.array(position).optional(),
  }),
);
export type Occurrences = RecordOf<typeof occurrencesType>;
