import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id } from '../../fields.js';

const pairSchema = z.object({
  id,
  source: z.string(),
  target: z.string().optional(),
  /** Its key or `msgctxt`, and the syntax that its file declares. */
  context: z.string().optional(),
  syntax: z.string().optional(),
  /** The file that it came from, if there were several. */
  corpus: z.string().optional(),
  /** Source and target with their line breaks, if the source had any. */
  written: z.array(z.string()).optional(),
  /** More references beside `target`. */
  others: z.array(z.string()).optional(),
});

export type Pair = z.output<typeof pairSchema>;

export const pairsType = recordType('pairs', pairSchema);
