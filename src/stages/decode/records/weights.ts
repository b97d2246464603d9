import { modelType, type RecordOf } from '../../../graph/ports.js';
import { numbers } from '../../fields.js';

export const weightsType = modelType('weights', 1, numbers);
export type Weights = RecordOf<typeof weightsType>;
