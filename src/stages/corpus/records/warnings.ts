import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id, position } from '../../fields.js';

const warningSchema = z.object({
  kind: z.enum(['overlap', 'copies', 'swapped', 'shifted']),
  set: z.string(),
  count: position,
  of: position,
  /** The id of the first such pair, or 0. */
  first: id,
  message: z.string(),
});

export type Warning = z.output<typeof warningSchema>;

export const warningsType = recordType('warnings', warningSchema);
