import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id, position } from '../../fields.js';

const spanScore = z.object({
  span: z.tuple([position, position], position),
  values: z.array(z.array(z.number().nullable())),
});

const spanScoresSchema = z.object({ id, features: z.array(z.string()), spans: z.array(spanScore) });

export type SentenceScores = z.output<typeof spanScoresSchema>;

export const spanScoresType = recordType('span-scores', spanScoresSchema);
