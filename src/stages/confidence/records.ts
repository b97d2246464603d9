import { z } from 'zod';
import { modelType, recordType, type RecordOf } from '../../graph/ports.js';
import { id, numbers } from '../fields.js';

const probability = z.number().min(0).max(1);

export const estimatesType = recordType(
  'estimates',
  z.object({
    id,
    confidence: probability,
    /** One for each word of the best hypothesis. */
    words: z.array(probability),
    /** The source words that the system has never seen. */
    unknown: z.array(z.string()),
  }),
);
export type SentenceEstimate = RecordOf<typeof estimatesType>;

export const confidenceType = modelType(
  'confidence',
  1,
  z.object({
    words: numbers,
    sentences: numbers,
    scale: z.array(z.number()).length(2),
    matches: z.object({ same: probability, renamed: probability }),
  }),
);
export type ConfidenceModel = RecordOf<typeof confidenceType>;
