import { map, pipe, tap } from 'rxjs';
import { InputError } from '../../errors.js';
import { linesOf } from '../../formats/lines.js';
import { parseLinks } from '../../formats/links.js';
import { bytes, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { targetOf } from '../corpus/references.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';
import { alignedType, type Aligned } from './records/aligned.js';

/**
 * @example
 * sentences$.pipe(alignLoad({}, { links: [readFileSync('corpus.align')] }))
 */
export const alignLoad = defineStage({
  name: 'align-load',
  summary:
    'Takes word alignments from a file of `i-j` links, whose lines match those of the corpus file.',
  input: { name: 'sentences', type: sentencesType },
  sideInputs: { links: stream(bytes) },
  output: alignedType,
  operator: (_, { links }, runtime) => {
    const lines = linesOf(links, { port: 'links' });
    function reportRest(): void {
      const rest = [...lines].filter(({ text }) => text !== '');
      if (rest.length === 0) return;
      runtime.note(
        `the last ${rest.length} line(s) of links match no sentence: check that the file is not shifted`,
      );
    }
    const align = (sentence: Sentence): Aligned => {
      const { id, source } = sentence;
      const target = targetOf(sentence);
      let line = lines.next();
      while (!line.done && line.value.number < id) line = lines.next();
      if (line.done || line.value.number > id) {
        const cure = 'Give one line of links for each line of the corpus.';
        throw new InputError({
          port: 'links',
          cause: `there is no line of links for sentence ${id}`,
          cure,
        });
      }
      return { id, source, target, links: parseLinks(line.value, source.length, target.length) };
    };
    return pipe(map(align), tap({ complete: reportRest }));
  },
});
