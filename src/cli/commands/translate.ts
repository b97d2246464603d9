import { openBundle } from '../../graph/bundle/open.js';
import { catalog } from '../../stages/parts/catalog.js';
import type { Pair, Translation } from '../../stages/parts/records.js';
import { readLineBatches } from '../input.js';
import { printLines } from '../output.js';

export async function translate(folder: string): Promise<void> {
  const model = await openBundle(folder, catalog);
  for await (const lines of readLineBatches()) {
    const pairs = lines.map(({ text, number }): Pair => ({ id: number, source: text }));
    const texts = new Map(
      ((await model(pairs)) as Translation[]).map(({ id, text }) => [id, text]),
    );
    await printLines(pairs.map(({ id }) => texts.get(id) ?? ''));
  }
}
