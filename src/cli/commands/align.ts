import { map, pipe } from 'rxjs';
import { InputError } from '../../errors.js';
import { formatLinks } from '../../formats/links.js';
import type { Line } from '../../formats/lines.js';
import { parseTsvLine } from '../../formats/tsv.js';
import { labelOf } from '../../graph/run/input-files.js';
import type { Resources } from '../../graph/run/threads.js';
import type { Stage } from '../../graph/stage.js';
import { align as alignStage } from '../../stages/align.js';
import type { Pair, Sentence } from '../../stages/parts/records.js';
import { tokenize } from '../../stages/tokenize.js';
import { paramsFrom, runFilter } from '../filter.js';
import { readLineBatches } from '../input.js';

/** The work on a pair grows with the cube of its length. */
const MAX_TOKENS = 500;

/** A line is tab-separated, or else `source ||| target`. */
function pairOf({ text, number }: Line): Pair {
  const tabbed = text.includes('\t') ? text : text.replace(/(^| )\|\|\|( |$)/, '\t');
  return { id: number, ...parseTsvLine({ text: tabbed, number }, [1, 2]) };
}

function withinLimit(sentence: Sentence): Sentence {
  const { id, source, target = [] } = sentence;
  if (Math.max(source.length, target.length) <= MAX_TOKENS) return sentence;
  process.stderr.write(`line ${id} has over ${MAX_TOKENS} tokens on one side, and gets no links\n`);
  return { id, source: [], target: [] };
}

export async function align(
  path: string,
  options: Resources & { pretokenized?: boolean; set?: string[] },
): Promise<void> {
  const params = paramsFrom(alignStage as unknown as Stage, options.set);
  try {
    await runFilter(
      readLineBatches(path),
      (runtime) =>
        pipe(
          map(pairOf),
          tokenize({ pretokenized: options.pretokenized }),
          map(withinLimit),
          alignStage(params, {}, runtime),
        ),
      ({ links }) => [formatLinks(links)],
      options,
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError({ file: labelOf(path), ...error.problem })
      : error;
  }
}
