import { pipeline, Readable, type Duplex } from 'node:stream';
import { objectTransform } from 'through2';
import { LineDecoder, type Line } from '../formats/lines.js';
import { STANDARD_INPUT } from '../graph/pipeline/graph.js';
import { checkReadable, labelOf, readBytes } from '../graph/run/input-files.js';

/** The lines of a file or of standard input, in batches as they arrive. */
export function readLineBatches(path: string = STANDARD_INPUT): AsyncIterable<Line[]> {
  // Lines may be typed at a terminal.
  if (path !== STANDARD_INPUT) checkReadable({ path, place: {} });
  const decoder = new LineDecoder({ file: labelOf(path) });
  async function* decode(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
    for await (const chunk of chunks) yield decoder.push(chunk);
    yield decoder.end();
  }
  const toLines = objectTransform({ highWaterMark: 1 }, decode) as Duplex;
  return pipeline(Readable.from(readBytes(path), { highWaterMark: 1 }), toLines, () => undefined);
}

export async function readAllLines(path: string): Promise<Line[]> {
  const batches: Line[][] = [];
  for await (const batch of readLineBatches(path)) batches.push(batch);
  return batches.flat();
}
