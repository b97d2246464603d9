import { UsageError } from '../errors.js';
import { readCorpus } from '../formats/read-corpus.js';
import type { Pairs, Reading } from '../formats/corpus/reading.js';
import { describeIssue } from '../graph/explain.js';
import { STANDARD_INPUT } from '../graph/pipeline/graph.js';
import { corporaNamed } from '../graph/pipeline/paths.js';
import { checkReadable, labelOf, readFiles } from '../graph/run/input-files.js';
import { paramsSchema } from '../graph/stage.js';
import { read, readingOf } from '../stages/corpus/read.js';
import { bytesOf, originOf, type EncodingFlag } from './input.js';
import { tell } from './output.js';

/** The params of `read`, as the options of a command. */
export interface CorpusFlags extends EncodingFlag {
  source?: string;
  target?: string;
  columns?: string;
  format?: string;
  header?: boolean;
}

/** The pairs in the files, folders or patterns of a list such as `a,b`. What the reader has to say goes to standard error, unless `listener` takes it. */
export function openCorpus(
  name: string | readonly string[],
  flags: CorpusFlags,
  listener: Partial<Pick<Reading, 'note' | 'found' | 'asWritten'>> = {},
): { names: string[]; paths: string[]; pairs: Pairs } {
  const { source, target, columns, format, header, encoding } = flags;
  const parsed = paramsSchema(read.definition).safeParse({
    source,
    target,
    columns,
    format,
    header,
    encoding,
  });
  if (!parsed.success) throw new UsageError(describeIssue(parsed.error, 'option'));
  const { names, paths, mayBeParallel } = corporaNamed(name, process.cwd());
  const settings = parsed.data as Parameters<typeof readingOf>[0];
  const reading = {
    ...originOf(paths[0], flags),
    ...readingOf(settings, tell),
    encodingOption: '--encoding ',
    ...listener,
  };
  if (mayBeParallel) {
    const second = { chunks: bytesOf(paths[1]), origin: { file: labelOf(paths[1]) } };
    return { names, paths, pairs: readCorpus(bytesOf(paths[0]), reading, second) };
  }
  // Lines may be typed at a terminal.
  if (paths.join() !== STANDARD_INPUT) checkReadable({ path: paths[0], several: paths, place: {} });
  return { names, paths, pairs: readCorpus(readFiles(paths), reading) };
}
