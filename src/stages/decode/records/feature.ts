import { familyType } from '../../../graph/families.js';
import { classLmType } from '../../lm/records/class-lm.js';
import { networkType } from '../../lm/records/network.js';
import { supertagLmType } from '../../lm/records/supertag-lm.js';

/** Any model that the decoder turns into a feature: one of these, or one from `defineFeature`. */
export const featureType = familyType('feature', [supertagLmType, classLmType, networkType]);
