import { concatMap, pipe, toArray } from 'rxjs';
import { checkLineCount, readSystemFiles } from '../../formats/system-folder.js';
import { files, optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { pairsType } from '../corpus/records/pairs.js';
import { nbestType } from '../decode/records/nbest.js';
import { fileLanguage } from '../params.js';

/**
 * @example
 * files$.pipe(referencesLoad()) // { id: 1, source: '', target: 'Go!', others: ['Leave!'] }
 */
export const referencesLoad = defineStage({
  name: 'references-load',
  summary:
    "Makes pairs without a source of a folder's files `ref.NAME.LANG`, and checks that they have a line for each list of `nbest`.",
  params: { language: fileLanguage },
  input: { name: 'folder', type: files },
  sideInputs: { nbest: optional(stream(nbestType)) },
  output: pairsType,
  operator: ({ language }, { nbest }) =>
    pipe(
      toArray(),
      concatMap((folder) => {
        const [first, ...rest] = readSystemFiles(folder, { kind: 'ref', language, port: 'folder' });
        if (nbest)
          checkLineCount(first, Array.from(nbest, ({ id }) => id).length, 'each system', 'folder');
        return first.lines.map((target, s) => ({
          id: s + 1,
          source: '',
          target,
          others: rest.map(({ lines }) => lines[s]),
        }));
      }),
    ),
});
