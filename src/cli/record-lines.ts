import { StringDecoder } from 'node:string_decoder';
import type { Line } from '../formats/lines.js';
import { STANDARD_INPUT } from '../graph/pipeline/graph.js';
import { checkReadable, readBytes } from '../graph/run/input-files.js';

/** The lines of an NDJSON file that are not blank. A model is one line, so unlike text they have no limit. */
export async function* readRecordLines(path: string): AsyncGenerator<Line> {
  const decoder = new StringDecoder();
  let [unfinished, number] = ['', 0];
  for await (const chunk of readBytes(
    path === STANDARD_INPUT ? path : checkReadable({ path, place: {} }),
  )) {
    const lines = decoder.write(chunk).split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const text of lines) if (++number && text.trim()) yield { text, number };
  }
  if (unfinished.trim()) yield { text: unfinished, number: number + 1 };
}
