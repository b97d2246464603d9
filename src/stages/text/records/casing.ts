import { modelType } from '../../../graph/ports.js';
import type { CasingModel } from '../../../text/casing.js';

export const casingType = modelType<CasingModel>('casing', 1);
export type { CasingModel };
