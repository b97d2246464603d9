import { z } from 'zod';
import { recordType } from '../../../graph/ports.js';
import { id, position, tokens } from '../../fields.js';

const alignedSchema = z
  .object({ id, source: tokens, target: tokens, links: z.array(z.tuple([position, position])) })
  .refine(
    ({ source, target, links }) => links.every(([i, j]) => i < source.length && j < target.length),
    'a link lies outside the sentence pair',
  );

export type Aligned = z.output<typeof alignedSchema>;

export const alignedType = recordType('aligned', alignedSchema);
