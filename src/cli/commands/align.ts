import { map, pipe } from 'rxjs';
import { InputError } from '../../errors.js';
import { formatLinks } from '../../formats/links.js';
import { labelOf } from '../../graph/run/input-files.js';
import type { Budget } from '../../graph/run/threads.js';
import type { Stage } from '../../graph/stage.js';
import { align as alignStage } from '../../stages/align/align.js';
import type { Pair, Sentence } from '../../stages/types.js';
import { tokenize } from '../../stages/text/tokenize.js';
import { openCorpus, type CorpusFlags } from '../corpus-input.js';
import { paramsFrom, runFilter } from '../filter.js';

/** The stage's own defaults serve translation. These give links nearer to people's, and sooner. */
const DEFAULTS = ['stem=5', 'symmetrize=posterior', 'iterations=2'];

/** The work on a pair grows with the product of its lengths. */
const MAX_TOKENS = 500;

/** Puts a blank pair where a title or a header stood, so that line n of the links is for line n of the corpus. */
async function* withoutGaps(batches: AsyncIterable<Pair[]>): AsyncGenerator<Pair[]> {
  let next = 1;
  for await (const batch of batches) {
    const filled: Pair[] = [];
    for (const pair of batch) {
      while (next < pair.id) filled.push({ id: next++, source: '', target: '' });
      filled.push(pair);
      next++;
    }
    yield filled;
  }
}

function withinLimit(sentence: Sentence): Sentence {
  const { id, source, target = [] } = sentence;
  if (Math.max(source.length, target.length) <= MAX_TOKENS) return sentence;
  process.stderr.write(`line ${id} has over ${MAX_TOKENS} tokens on one side, and gets no links\n`);
  return { id, source: [], target: [] };
}

export async function align(
  path: string,
  options: CorpusFlags & Budget & { pretokenized?: boolean; set?: string[] },
): Promise<void> {
  const params = paramsFrom(alignStage as unknown as Stage, [...DEFAULTS, ...(options.set ?? [])]);
  try {
    await runFilter(
      withoutGaps(openCorpus(path, options).pairs),
      (runtime) =>
        pipe(
          tokenize({
            source: options.source,
            target: options.target,
            pretokenized: options.pretokenized,
          }),
          map(withinLimit),
          alignStage(params, {}, runtime),
        ),
      ({ links }) => [formatLinks(links)],
      options,
      new URL('../../stages/align/align.js', import.meta.url).href,
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError({ file: labelOf(path), ...error.problem })
      : error;
  }
}
