import { rowOf, RowsBuilder, sharedArray, type Rows } from '../collections/arrays.js';
import { SequenceTable } from '../collections/sequence-table.js';
import { mergeRuns, type RunCursor } from '../collections/sorted-runs.js';
import type { Spooled } from '../collections/spool.js';
import { ROOT, Trie } from '../collections/trie.js';
import { ROUNDING } from './probabilities.js';
import { REORDERING_WIDTH, TO_NEXT } from './reordering.js';
import {
  END_OF_SIDE,
  LONGEST_SIDE,
  orientationAfter,
  orientationBefore,
  unpackLink,
} from './rule-key.js';

/** The distinct rules of a corpus with their counts. The arrays are by rule, but for `ruleOfKey`. */
export interface CountedRules {
  sources: Trie;
  sourceOf: Int32Array;
  targets: SequenceTable;
  targetOf: Int32Array;
  /** Each rule's commonest inner alignment; of equals, the first seen. */
  alignments: Rows;
  alignmentOf: Int32Array;
  /** The distinct rows of orientation counts. Most rules were seen once or twice, so there are few. */
  orientations: Rows;
  orientationsOf: Int32Array;
  counts: Float64Array;
  /** It rises with the place in the corpus where a rule was first seen. */
  arrivals: Int32Array;
  /** For the keys of all runs, run after run. */
  ruleOfKey: Int32Array;
}

/** Merges runs of rule keys. `firstKeys` has the number of keys before each run, and then their total. */
export function mergeRules(
  runs: readonly Spooled[],
  firstKeys: readonly number[],
  isOriented: boolean,
): CountedRules {
  const merger = new RuleMerger(firstKeys, isOriented);
  mergeRuns(runs, (cursor, shared) => merger.add(cursor, shared));
  return merger.finish();
}

class RuleMerger {
  private readonly sources = new Trie();
  private readonly targets = new SequenceTable();
  private readonly alignments = new SequenceTable();
  private readonly orientations = new SequenceTable();
  // There are no more rules than keys, and memory that is never written costs nothing.
  private readonly sourceOf: Int32Array;
  private readonly targetOf: Int32Array;
  private readonly alignmentOf: Int32Array;
  private readonly orientationsOf: Int32Array;
  private readonly arrivals: Int32Array;
  private readonly counts: Float64Array;
  private readonly ruleOfKey: Int32Array;

  // The rule in hand: the trie nodes of its source side, where in its key each side ends, and its orientations.
  private rule = -1;
  private readonly path = new Int32Array(LONGEST_SIDE + 1).fill(ROOT);
  private sourceEnd = 0;
  private targetEnd = 0;
  private readonly orientationCounts = new Int32Array(REORDERING_WIDTH);
  /** Its inner alignment in hand, and the commonest so far. */
  private readonly reading = { alignment: 0, count: 0, arrival: 0, end: 0 };
  private readonly commonest = { count: 0, arrival: 0 };

  constructor(
    private readonly firstKeys: readonly number[],
    private readonly isOriented: boolean,
  ) {
    const keys = firstKeys[firstKeys.length - 1];
    this.sourceOf = new Int32Array(keys);
    this.targetOf = new Int32Array(keys);
    this.alignmentOf = new Int32Array(keys);
    this.orientationsOf = new Int32Array(keys);
    this.arrivals = new Int32Array(keys);
    this.counts = new Float64Array(keys);
    this.ruleOfKey = sharedArray(Int32Array, keys);
  }

  add(cursor: RunCursor, shared: number): void {
    const { items, from, to, count } = cursor;
    const { reading } = this;
    const arrival = this.firstKeys[cursor.index] + cursor.arrival;
    const isNewRule = shared <= this.targetEnd;
    const end = to - from - 1;
    if (isNewRule || shared < end || end !== reading.end) {
      this.endReading();
      if (isNewRule) this.startRule(cursor, shared, arrival);
      reading.alignment = this.alignments.add(items, from + this.targetEnd + 1, to - 1);
      reading.count = 0;
      reading.arrival = arrival;
      reading.end = end;
    }
    reading.count += count;
    reading.arrival = Math.min(reading.arrival, arrival);
    this.ruleOfKey[arrival] = this.rule;
    if (!this.isOriented) return;
    this.orientationCounts[orientationBefore(items[to - 1])] += count;
    this.orientationCounts[TO_NEXT + orientationAfter(items[to - 1])] += count;
  }

  finish(): CountedRules {
    this.endReading();
    this.endRule();
    const size = this.rule + 1;
    const [packed, alignments] = [this.alignments, new RowsBuilder()];
    for (let row = 0; row < packed.size; row++)
      alignments.addRow(Array.from(rowOf(packed, row)).flatMap(unpackLink));
    return {
      sources: this.sources,
      sourceOf: this.sourceOf.subarray(0, size),
      targets: this.targets,
      targetOf: this.targetOf.subarray(0, size),
      alignments: alignments.build(),
      alignmentOf: this.alignmentOf.subarray(0, size),
      orientations: this.orientations.rows(),
      orientationsOf: this.orientationsOf.subarray(0, size),
      counts: this.counts.subarray(0, size),
      arrivals: this.arrivals.subarray(0, size),
      ruleOfKey: this.ruleOfKey,
    };
  }

  private startRule({ items, from }: RunCursor, shared: number, arrival: number): void {
    const { path } = this;
    this.endRule();
    const rule = ++this.rule;
    let at = Math.min(shared, this.sourceEnd);
    for (; items[from + at] !== END_OF_SIDE; at++)
      path[at + 1] = this.sources.add(path[at], items[from + at]);
    this.sourceEnd = at++;
    while (items[from + at] !== END_OF_SIDE) at++;
    this.targetEnd = at;
    this.sourceOf[rule] = path[this.sourceEnd];
    this.targetOf[rule] = this.targets.add(items, from + this.sourceEnd + 1, from + at);
    this.arrivals[rule] = arrival;
    this.commonest.count = 0;
  }

  private endReading(): void {
    const { rule, reading, commonest } = this;
    if (rule < 0) return;
    this.counts[rule] += reading.count;
    this.arrivals[rule] = Math.min(this.arrivals[rule], reading.arrival);
    const lead = reading.count - commonest.count;
    if (lead < -ROUNDING || (lead <= ROUNDING && reading.arrival > commonest.arrival)) return;
    commonest.count = reading.count;
    commonest.arrival = reading.arrival;
    this.alignmentOf[rule] = reading.alignment;
  }

  private endRule(): void {
    if (this.rule < 0 || !this.isOriented) return;
    const counts = this.orientationCounts;
    this.orientationsOf[this.rule] = this.orientations.add(counts, 0, REORDERING_WIDTH);
    for (let k = 0; k < REORDERING_WIDTH; k++) counts[k] = 0;
  }
}
