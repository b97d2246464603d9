import { DAMAGED_LINE, parseLogLine } from '../corrections.js';
import type { Line } from '../lines.js';
import { sideOf, type NumberedPair, type Pairs, type Reading } from './reading.js';

/** The corrections in a model's log that were not withdrawn. */
export async function* readCorrections(lines: AsyncIterable<Line[]>, reading: Reading): Pairs {
  const pairs = new Map<string, NumberedPair>();
  for await (const batch of lines) {
    for (const { text, number } of batch) {
      const { entries, isDamaged } = parseLogLine(text, number);
      if (isDamaged) reading.note(`warning: line ${number}: ${DAMAGED_LINE}`);
      for (const entry of entries) {
        if ('remove' in entry) pairs.delete(entry.remove);
        else {
          const sides = [entry.source, entry.target].map((text) => sideOf(text, reading));
          const [source, target] = reading.columns[0] === 2 ? sides.reverse() : sides;
          pairs.set(entry.id, { id: number, source, target });
        }
      }
    }
  }
  reading.found?.({ format: 'ndjson' });
  yield [...pairs.values()];
}
