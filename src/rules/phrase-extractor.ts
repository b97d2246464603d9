import type { Links } from '../align/links.js';
import { rowCount, RowsBuilder } from '../collections/arrays.js';
import { ROOT } from '../collections/trie.js';
import { AlignedPair } from './aligned-pair.js';
import type { Smoothing } from './probabilities.js';
import { ReorderingCounter } from './reordering.js';
import { RuleCounter } from './rule-counter.js';
import { sortRules, type Occurrence, type RuleTableData } from './rule-table.js';

export interface Extraction {
  table: RuleTableData;
  /** For each sentence pair, in the order given, where its rules occurred. */
  occurrences: Iterable<Occurrence[]>;
}

/** Builds a phrase table with its reordering model from word-aligned sentence pairs. */
export class PhraseExtractor {
  private readonly counter = new RuleCounter();
  private readonly reordering = new ReorderingCounter();
  private readonly pair = new AlignedPair();
  private readonly found = new RowsBuilder();

  constructor(private readonly maxLength: number) {}

  add(source: readonly string[], target: readonly string[], links: Links): void {
    const { counter, pair } = this;
    pair.load(
      source.map((word) => counter.sourceWords.add(word)),
      target.map((word) => counter.targetWords.add(word)),
      links,
    );
    counter.lexicalWeights.add(pair);
    pair.forEachPhrasePair(this.maxLength, this.addPhrasePair);
    this.found.endRow();
  }

  finish(smoothing: Smoothing): Extraction {
    const list = this.counter.score(smoothing);
    const reordering = this.reordering.build(list.counts.length);
    const { table, numbers } = sortRules({ ...list, reordering });
    const found = this.found.build();
    function* occurrences(): Generator<Occurrence[]> {
      const { starts, items } = found;
      for (let s = 0; s < rowCount(found); s++) {
        const row: Occurrence[] = [];
        for (let at = starts[s]; at < starts[s + 1]; at += 3) {
          row.push([numbers[items[at]], items[at + 1], items[at + 2]]);
        }
        yield row;
      }
    }
    return { table, occurrences: occurrences() };
  }

  private readonly addPhrasePair = (start: number, end: number, from: number, to: number): void => {
    const { counter, pair } = this;
    let source = ROOT;
    let target = ROOT;
    let alignment = ROOT;
    for (let i = start; i < end; i++) {
      source = counter.sources.add(source, pair.source[i]);
      for (const j of pair.targetsOf[i]) {
        alignment = counter.alignments.add(counter.alignments.add(alignment, i - start), j - from);
      }
    }
    for (let j = from; j < to; j++) target = counter.targets.add(target, pair.target[j]);
    const rule = counter.add(source, target, alignment);
    this.reordering.add(rule, pair, start, end, from, to);
    this.found.push(rule);
    this.found.push(start);
    this.found.push(end);
  };
}
