import { modelType } from '../../../graph/ports.js';
import type { LinkCountsData } from '../../../core/memory/link-counts.js';
import type { OwnCounts } from '../../../core/memory/mixture.js';
import type { SavedPairs } from '../../../core/memory/pair-store.js';

export interface TranslationMemory {
  pairs: SavedPairs;
  aligner?: LinkCountsData;
  /** The user's own corpus beside general ones, and the pairs that training did not see. */
  own?: OwnCounts;
}

export const memoryType = modelType<TranslationMemory>('translation-memory', 1);
