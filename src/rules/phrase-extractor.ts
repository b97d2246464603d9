import { RowsBuilder } from '../collections/arrays.js';
import { ROOT } from '../collections/trie.js';
import { Extractor } from './extraction.js';
import { ReorderingCounter } from './reordering.js';
import type { RuleTableData } from './rule-table.js';

/** Phrase pairs, with their lexicalised reordering model. */
export class PhraseExtractor extends Extractor {
  protected override readonly targetStarts = new RowsBuilder();
  private readonly reordering = new ReorderingCounter();

  constructor(private readonly maxLength: number) {
    super();
  }

  protected extractRules(): void {
    this.pair.forEachPhrasePair(this.maxLength, this.addPhrasePair);
  }

  protected tableFields(ruleCount: number): Pick<RuleTableData, 'reordering'> {
    return { reordering: this.reordering.build(ruleCount) };
  }

  private readonly addPhrasePair = (start: number, end: number, from: number, to: number): void => {
    const { counter, pair } = this;
    let source = ROOT;
    let target = ROOT;
    let alignment = ROOT;
    for (let i = start; i < end; i++) {
      source = counter.sources.add(source, pair.source[i]);
      for (const j of pair.targetsOf[i])
        alignment = counter.withLink(alignment, i - start, j - from);
    }
    for (let j = from; j < to; j++) target = counter.targets.add(target, pair.target[j]);
    const rule = counter.add(source, target, alignment, 1);
    this.reordering.add(rule, pair, start, end, from, to);
    this.record(rule, start, end, 0);
    this.targetStarts.push(from);
  };
}
