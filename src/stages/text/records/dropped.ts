import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';
import { id } from '../../fields.js';

export const droppedType = recordType(
  'dropped',
  z.object({ id, reason: z.string(), source: z.string(), target: z.string() }),
);
export type Dropped = RecordOf<typeof droppedType>;
