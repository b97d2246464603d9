import { declaredOf } from '../../../core/segments/segment.js';
import { CorrectionSet } from '../../correction-set.js';
import { DAMAGED_LINE, parseLogLine } from '../../corrections.js';
import type { Line } from '../../lines.js';
import { sideOf, type Pairs, type Reading } from '../../corpus/reading.js';

/** The corrections that are in force in a model's log. */
export async function* readCorrections(lines: AsyncIterable<Line[]>, reading: Reading): Pairs {
  const [corrections, lineOf] = [new CorrectionSet(), new Map<string, number>()];
  for await (const batch of lines) {
    for (const { text, number } of batch) {
      const { entries, isDamaged } = parseLogLine(text, number);
      if (isDamaged) reading.note(`warning: line ${number}: ${DAMAGED_LINE}`);
      for (const entry of entries) {
        if ('id' in entry) lineOf.set(entry.id, number);
        corrections.take(entry);
      }
    }
  }
  reading.found?.({ format: 'ndjson' });
  yield corrections.list().map((pair) => {
    const sides = [pair.source, pair.target].map((text) => sideOf(text, reading));
    const [source, target] = reading.columns[0] === 2 ? sides.reverse() : sides;
    const isWhole = reading.asWritten && reading.columns[0] !== 2;
    const id = lineOf.get(pair.id) ?? 0;
    return { id, source, target, ...declaredOf(pair), ...(isWhole && { correction: pair }) };
  });
}
