import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';

const packedSchema = z.object({ part: z.string(), gzip: z.base64() });

export type Packed = z.output<typeof packedSchema>;

export const packedType = recordType('packed', packedSchema);
