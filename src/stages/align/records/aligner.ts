import { modelType } from '../../../graph/ports.js';
import type { AlignerData } from '../../../align/aligner.js';

export const alignerType = modelType<AlignerData>('aligner', 1);
export type Aligner = AlignerData;
