import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id } from '../../fields.js';

const translationSchema = z.object({
  id,
  text: z.string(),
  alternatives: z.array(z.string()).optional(),
  /** The alternatives of each of the line's sentences. */
  sentences: z.array(z.array(z.string())).optional(),
});

export type Translation = z.output<typeof translationSchema>;

export const translationsType = recordType('translations', translationSchema);
