import { pipeline, Readable, type Duplex } from 'node:stream';
import { objectTransform } from 'through2';
import type { TextOrigin } from '../files/decoder.js';
import { lineBatchesOf, type Line } from '../formats/lines.js';
import { STANDARD_INPUT } from '../graph/pipeline/graph.js';
import { checkReadable, labelOf, readBytes } from '../graph/run/input-files.js';
import { tell } from './output.js';

/** The options of a command that has `--encoding`. */
export interface EncodingFlag {
  encoding?: string;
}

export function originOf(path: string, flag?: EncodingFlag): TextOrigin {
  return {
    file: labelOf(path),
    encoding: flag?.encoding,
    encodingOption: flag && '--encoding ',
    note: flag && tell,
  };
}

export function bytesOf(path: string): AsyncIterable<Uint8Array> {
  // Lines may be typed at a terminal.
  if (path !== STANDARD_INPUT) checkReadable({ path, place: {} });
  return readBytes(path);
}

/** The lines of a file or of standard input, in batches as they arrive. */
export function readLineBatches(
  path: string,
  flag?: EncodingFlag,
  longest?: number,
): AsyncIterable<Line[]> {
  async function* decode(chunks: AsyncIterable<Buffer>): AsyncGenerator<Line[]> {
    yield* lineBatchesOf(chunks, { ...originOf(path, flag), longest });
  }
  const toLines = objectTransform({ highWaterMark: 1 }, decode) as Duplex;
  return pipeline(Readable.from(bytesOf(path), { highWaterMark: 1 }), toLines, () => undefined);
}

export async function readAllLines(path: string, flag?: EncodingFlag): Promise<Line[]> {
  const batches: Line[][] = [];
  for await (const batch of readLineBatches(path, flag)) batches.push(batch);
  return batches.flat();
}
