import { z } from 'zod';
import { modelType, type RecordOf } from '../../../graph/ports.js';

export const glossaryType = modelType(
  'glossary',
  1,
  z.object({ entries: z.array(z.object({ source: z.string(), target: z.string().optional() })) }),
);
export type GlossaryModel = RecordOf<typeof glossaryType>;
