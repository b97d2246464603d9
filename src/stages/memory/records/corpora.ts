import type { CorpusModels } from '../../../core/memory/mixture.js';
import { modelType } from '../../../graph/ports.js';

export const corporaType = modelType<CorpusModels>('corpora', 1);
export type Corpora = CorpusModels;

/** The training corpus stands alone. */
export const NO_CORPORA: CorpusModels = { lms: [], shares: [1], words: 0 };
