import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id } from '../../fields.js';

const segmentSchema = z.object({ id, statistics: z.record(z.string(), z.array(z.number())) });

export type Segment = z.output<typeof segmentSchema>;

export const segmentsType = recordType('segments', segmentSchema);
