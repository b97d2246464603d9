import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id, tokens } from '../../fields.js';

const layerSchema = z.object({
  id,
  layer: z.string(),
  tags: tokens,
  /** In a layer that comes from a parse: each token's parent, or -1 for a root. */
  heads: z.array(z.int().min(-1)).optional(),
  /** In such a layer: the parts of speech that the parse rests on. */
  pos: tokens.optional(),
  /** In a layer about the whole sentence: its values, from the commonest to the most particular. */
  whole: z.array(z.string()).optional(),
});

export type Layer = z.output<typeof layerSchema>;

export const layerType = recordType('layer', layerSchema);
