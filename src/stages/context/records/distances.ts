import { z } from 'zod';
import { recordType, type RecordOf } from '../../../graph/ports.js';
import { position } from '../../fields.js';

export const distancesType = recordType(
  'distances',
  z.object({ distance: position.nullable(), modifiers: position, parents: position }),
);
export type Distance = RecordOf<typeof distancesType>;
