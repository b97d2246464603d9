import { modelType } from '../../../graph/ports.js';
import type { LinkCountsData } from '../../../core/memory/link-counts.js';
import type { OwnCounts } from '../../../core/memory/mixture.js';
import type { SavedPairs } from '../../../core/memory/pair-store.js';

export interface TranslationMemory {
  pairs: SavedPairs;
  aligner?: LinkCountsData;
  /** The pairs of other domains. They are only near matches. */
  general?: SavedPairs;
  own?: OwnCounts;
}

export const memoryType = modelType<TranslationMemory>('translation-memory', 1);
