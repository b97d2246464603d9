import { modelType } from '../../../graph/ports.js';
import type { NgramModelData } from '../../../lm/ngram-model.js';
import { upgradeNgrams } from '../../../lm/upgrade.js';

export const lmType = { ...modelType<NgramModelData>('lm', 2), upgrade: upgradeNgrams };
export type LanguageModel = NgramModelData;
