import { z } from 'zod';
import { ORIGINS } from '../../../core/segments/segment.js';
import { recordType } from '../../../graph/ports.js';
import { id } from '../../fields.js';

const translationSchema = z.object({
  id,
  text: z.string(),
  /** Absent if it is the search's. With `source`, no translation passed the check, and `problem` says why. */
  origin: z.enum(ORIGINS).optional(),
  /** With estimates: the rest of its verdict. */
  percent: z.number().optional(),
  confidence: z.number().optional(),
  unknown: z.array(z.string()).optional(),
  words: z.array(z.object({ word: z.string(), confidence: z.number() })).optional(),
  problem: z.string().optional(),
  /** It passed the check only as a last resort, which this explains. */
  doubt: z.string().optional(),
  alternatives: z.array(z.string()).optional(),
  /** The alternatives of each of the line's sentences. */
  sentences: z.array(z.array(z.string())).optional(),
});

export type Translation = z.output<typeof translationSchema>;

export const translationsType = recordType('translations', translationSchema);
