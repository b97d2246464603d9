import { z } from 'zod';
import { layoutSchema, range } from '../../../core/segments/layout.js';
import { recordType } from '../../../graph/ports.js';
import { id, tokens } from '../../fields.js';

const sides = z.object({ source: tokens, target: tokens.optional() });

const sentenceSchema = z.object({
  id,
  ...sides.shape,
  cased: sides.optional(),
  /** It does not spell its whole line: it is one of several, or marks were taken out. */
  partial: z.boolean().optional(),
  /** Of a sentence to learn from: the stretches that had formatting round them. */
  tagged: z.object({ source: z.array(range), target: z.array(range).optional() }).optional(),
  /** Its pair's key or `msgctxt`, and the file that it came from. */
  context: z.string().optional(),
  corpus: z.string().optional(),
  /** It is from another domain, and has this id among the sentences of those. */
  general: id.optional(),
  /** Of one to translate: all that was taken out of it. */
  layout: layoutSchema.optional(),
});

export type Sentence = z.output<typeof sentenceSchema>;

export const sentencesType = recordType('sentences', sentenceSchema);
