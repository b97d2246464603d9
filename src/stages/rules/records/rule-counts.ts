import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';
import { position } from '../../fields.js';

export const ruleCountsType = recordType(
  'rule-counts',
  z.object({ grammar: z.string(), distinct: position, total: position }),
);
export type RuleCounts = RecordOf<typeof ruleCountsType>;
