import { Sdlm } from '../../lm/sdlm.js';
import { view } from '../view.js';
import { sdlmType } from './records/sdlm.js';

export const views = [view(sdlmType, { unfold: (model) => new Sdlm(model).events() })];
