import type { RecordType } from '../graph/ports.js';
import { views as align } from './align/views.js';
import { views as annotate } from './annotate/views.js';
import { views as combine } from './combine/views.js';
import { views as context } from './context/views.js';
import { views as corpus } from './corpus/views.js';
import { views as decode } from './decode/views.js';
import { views as lm } from './lm/views.js';
import { views as memory } from './memory/views.js';
import { views as rerank } from './rerank/views.js';
import { views as rules } from './rules/views.js';
import { views as text } from './text/views.js';
import type { View } from './view.js';

const VIEWS = new Map(
  [corpus, text, annotate, align, rules, context, lm, memory, decode, rerank, combine].flat(),
);

export function viewOf({ name }: RecordType): View {
  return VIEWS.get(name) ?? {};
}
