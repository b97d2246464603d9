import { Decoder } from '../files/decoder.js';
import type { Line } from '../formats/lines.js';
import { bytesOf, originOf } from './input.js';

/** The lines of an NDJSON file that are not blank, in batches. A model is one line, so unlike text they have no limit. */
export async function* readRecordBatches(path: string): AsyncGenerator<Line[]> {
  const decoder = new Decoder(originOf(path));
  let [unfinished, number] = ['', 0];
  function cut(more: string): Line[] {
    const texts = more.split('\n');
    texts[0] = unfinished + texts[0];
    unfinished = texts.pop() ?? '';
    return texts
      .map((text) => ({ text: text.trim(), number: ++number }))
      .filter(({ text }) => text !== '');
  }
  for await (const chunk of bytesOf(path)) yield cut(decoder.push(chunk));
  yield cut(`${decoder.end()}\n`);
}

export async function* readRecordLines(path: string): AsyncGenerator<Line> {
  for await (const lines of readRecordBatches(path)) yield* lines;
}
