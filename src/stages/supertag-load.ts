import { map } from 'rxjs';
import { z } from 'zod';
import { InputError } from '../errors.js';
import {
  ANNOTATION_FORMATS,
  readAnnotations,
  type AnnotatedSentence,
} from '../formats/annotations.js';
import { linesOf } from '../formats/lines.js';
import { stream } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { projectTokens } from '../text/projection.js';
import { joinTokens } from '../text/spacing.js';
import * as types from './parts/records.js';

function mismatch(
  { id, source }: types.Sentence,
  found: AnnotatedSentence | undefined,
): InputError {
  const has = found ? `has "${found.words.join(' ')}" there` : 'ends before it';
  return new InputError({
    port: 'annotations',
    line: found?.line,
    cause: `sentence ${id} is "${joinTokens(source)}", but this file ${has}`,
    cure: 'Annotate the source side of the corpus file, one sentence for each line, in the same order.',
  });
}

/**
 * @example
 * sentences$.pipe(supertagLoad({ layer: 'ccg' }, { annotations: [readFileSync('train.ccg')] }))
 */
export const supertagLoad = defineStage({
  name: 'supertag-load',
  summary:
    'Makes a layer of the tags that another tool gave the source text, in CoNLL-U or as word|POS|tag.',
  params: {
    format: z.enum(ANNOTATION_FORMATS).optional().describe('By default the first line decides.'),
    field: z
      .string()
      .default('supertag')
      .describe('pos, supertag, a CoNLL-U column or a key of its MISC column.'),
    layer: z.string().optional().describe("The layer's name. By default it is that of the field."),
  },
  input: { name: 'sentences', type: types.sentences },
  sideInputs: { annotations: stream(types.bytes) },
  output: types.layer,
  operator: ({ format, field, layer = field }, { annotations }) => {
    const annotated = readAnnotations(linesOf(annotations, { port: 'annotations' }), field, format);
    let read = 0;
    let blanks = 0;
    return map((sentence) => {
      const { id, source } = sentence;
      if (source.length === 0) {
        blanks++;
        return { id, layer, tags: [] };
      }
      // The file may cover lines that were dropped or held out, so read on as far as the id allows.
      let found: AnnotatedSentence | undefined;
      do {
        const next = annotated.next();
        if (next.done) throw mismatch(sentence, undefined);
        const { words, tags } = (found = next.value);
        const projection = projectTokens(source, words);
        read++;
        if (projection) return { id, layer, tags: projection.map((word) => tags[word]) };
      } while (read + blanks < id);
      throw mismatch(sentence, found);
    });
  },
});
