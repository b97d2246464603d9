import type { Links } from '../align/links.js';
import { RowsBuilder } from '../collections/arrays.js';
import { AlignedPair } from './aligned-pair.js';
import type { Occurrence } from './gaps.js';
import type { Smoothing } from './probabilities.js';
import { RuleCounter } from './rule-counter.js';
import { sortRules, type RuleTableData } from './rule-table.js';

export interface Occurrences {
  rules: Occurrence[];
  /** For plain phrases: where each starts in the target. */
  targets?: number[];
}

export interface Extraction {
  table: RuleTableData;
  /** For each sentence pair, in the order given, where its rules occurred. */
  occurrences: Iterable<Occurrences>;
}

/** Builds a rule table from word-aligned sentence pairs. A subclass says which rules a pair has. */
export abstract class Extractor {
  protected readonly counter = new RuleCounter();
  protected readonly pair = new AlignedPair();
  /** For each sentence pair, its occurrences, each as its length and then its numbers. */
  protected readonly found = new RowsBuilder();
  protected readonly targetStarts?: RowsBuilder;

  add(source: readonly string[], target: readonly string[], links: Links): void {
    const { counter, pair } = this;
    pair.load(
      source.map((word) => counter.sourceWords.add(word)),
      target.map((word) => counter.targetWords.add(word)),
      links,
    );
    counter.lexicalWeights.add(pair);
    this.extractRules();
    this.found.endRow();
    this.targetStarts?.endRow();
  }

  finish(smoothing: Smoothing): Extraction {
    const list = this.counter.score(smoothing);
    const { table, order } = sortRules({ ...list, ...this.tableFields(list.counts.length) });
    const numbers = new Int32Array(order.length);
    order.forEach((listed, rule) => (numbers[listed] = rule));
    const { found, targetStarts } = this;
    function* occurrences(): Generator<Occurrences> {
      for (let s = 0; s < found.rowCount; s++) {
        const items = found.row(s);
        const row: Occurrence[] = [];
        for (let at = 0; at < items.length; at += items[at] + 1) {
          const occurrence: Occurrence = [numbers[items[at + 1]], items[at + 2], items[at + 3]];
          for (let k = 4; k <= items[at]; k++) occurrence.push(items[at + k]);
          row.push(occurrence);
        }
        yield { rules: row, targets: targetStarts && Array.from(targetStarts.row(s)) };
      }
    }
    return { table, occurrences: occurrences() };
  }

  /** Records an occurrence. The spans of its gaps must be pushed next. */
  protected record(rule: number, start: number, end: number, gaps: number): void {
    const { found } = this;
    found.push(3 + 2 * gaps);
    found.push(rule);
    found.push(start);
    found.push(end);
  }

  /** Counts and records the rules of `pair`. */
  protected abstract extractRules(): void;

  /** What the table gets beside the scores. */
  protected abstract tableFields(ruleCount: number): Pick<RuleTableData, 'reordering' | 'maxSpan'>;
}
