import { rowCount, sharedArray, type Rows } from '../collections/arrays.js';
import { NOT_FOUND, tableOfPairs } from '../collections/pair-table.js';
import { SequenceTable } from '../collections/sequence-table.js';
import { ROOT, type TrieData } from '../collections/trie.js';
import { targetGap } from './gaps.js';
import type { RuleColumns, Stretch } from './rule-columns.js';
import { LONGEST_SIDE } from './rule-key.js';
import { SCORE_COUNT } from './rule-table.js';

/** The distinct rules of a corpus, with their counts and their lexical weights. */
export interface CountedRules extends Omit<RuleColumns, 'ruleOfKey'> {
  sources: TrieData;
  targets: Rows;
  /** For each target side, what `straighten` gives. */
  straightOf: Int32Array;
  targetOf: Int32Array;
  alignments: Rows;
  orientations: Rows;
  /** Where each rule was in the columns before they were closed up. */
  places: Int32Array;
}

/** Adds the rows to a table, and gives their ids there. */
function idsOf(rows: Rows, table: SequenceTable, ids = new Int32Array(rowCount(rows))): Int32Array {
  for (let row = 0; row < rowCount(rows); row++)
    ids[row] = table.add(rows.items, rows.starts[row], rows.starts[row + 1]);
  return ids;
}

/** A target side is the same phrase whichever source gap fills which of its own. This gives each the id of the straight one. */
function straighten(targets: SequenceTable): Int32Array {
  const { items, starts, size } = targets;
  const ids = sharedArray(Int32Array, size);
  const straight = new Int32Array(LONGEST_SIDE);
  for (let id = 0; id < size; id++) {
    let isSwapped = false;
    for (let at = starts[id], gaps = 0; at < starts[id + 1]; at++) {
      const symbol = items[at] < 0 ? targetGap(gaps++) : items[at];
      straight[at - starts[id]] = symbol;
      isSwapped ||= symbol !== items[at];
    }
    const twin = isSwapped ? targets.find(straight, 0, starts[id + 1] - starts[id]) : NOT_FOUND;
    ids[id] = twin === NOT_FOUND ? id : twin;
  }
  return ids;
}

/** The task that closes up the columns' stretches. The result is the same wherever they were cut. */
export function joinStretches(columns: RuleColumns, stretches: readonly Stretch[]): CountedRules {
  const { sourceOf, alignmentOf, orientationsOf, counts, arrivals, scores } = columns;
  const size = stretches.reduce((sum, { targets }) => sum + rowCount(targets), 0);
  const edges = sharedArray(
    Int32Array,
    stretches.reduce((sum, { edges }) => sum + edges.length, 0),
  );
  const symbols = stretches.reduce((sum, { targets }) => sum + targets.items.length, 0);
  const targets = new SequenceTable(size, symbols, sharedArray);
  const [alignments, orientations] = [new SequenceTable(), new SequenceTable()];
  const [targetOf, places] = [sharedArray(Int32Array, size), sharedArray(Int32Array, size)];
  let [rule, nodes] = [0, 0];
  for (const stretch of stretches) {
    const { first } = stretch;
    const end = first + rowCount(stretch.targets);
    idsOf(stretch.targets, targets, targetOf.subarray(rule));
    const alignmentIds = idsOf(stretch.alignments, alignments);
    const orientationIds = idsOf(stretch.orientations, orientations);
    for (let place = first; place < end; place++, rule++) {
      places[rule] = place;
      sourceOf[rule] = nodes + sourceOf[place];
      alignmentOf[rule] = alignmentIds[alignmentOf[place]];
      if (orientations.size > 0) orientationsOf[rule] = orientationIds[orientationsOf[place]];
      counts[rule] = counts[place];
      arrivals[rule] = arrivals[place];
      for (let k = 0; k < SCORE_COUNT; k++)
        scores[rule * SCORE_COUNT + k] = scores[place * SCORE_COUNT + k];
    }
    edges.set(stretch.edges, 2 * nodes);
    for (let at = 2 * nodes; at < 2 * nodes + stretch.edges.length; at += 2)
      if (edges[at] !== ROOT) edges[at] += nodes;
    nodes += stretch.edges.length / 2;
  }
  return {
    sources: tableOfPairs(edges),
    sourceOf: sourceOf.subarray(0, size),
    targets: targets.rows(),
    straightOf: straighten(targets),
    targetOf,
    alignments: alignments.rows(),
    alignmentOf: alignmentOf.subarray(0, size),
    orientations: orientations.rows(),
    orientationsOf: orientationsOf.subarray(0, size),
    counts: counts.subarray(0, size),
    arrivals: arrivals.subarray(0, size),
    scores: scores.subarray(0, size * SCORE_COUNT),
    places,
  };
}
