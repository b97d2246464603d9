import {
  rowCount,
  rowLength,
  rowOf,
  RowsBuilder,
  sharedArray,
  type Rows,
} from '../collections/arrays.js';
import { PairTable, type PairTableData } from '../collections/pair-table.js';
import { Aligner, type AlignerData, type Merging } from './aligner.js';
import { entryCount, listEntries } from './lexicon.js';

/** It is fixed, so that no sum depends on the number of threads. Each lane costs a table of counts. */
const LANES = 4;

/** A stretch of the corpus that one thread works through. */
export interface Lane {
  source: Rows;
  target: Rows;
  from: number;
  to: number;
  /** Every cell's lexicon entry, if there is room: looking them up again takes most of a pass. */
  entries?: Int32Array;
  /** Its expected counts, laid out as the lexicon's probabilities. */
  counts: Float64Array;
}

/** The task that finds the pairs of words that meet, and cuts the corpus into lanes of equal work. */
export function makeLanes(
  source: Rows,
  target: Rows,
  bytes: number,
): { pairs: PairTableData; lanes: Lane[] } {
  const sentences = rowCount(source);
  const before = new Float64Array(sentences + 1);
  for (let s = 0; s < sentences; s++)
    before[s + 1] = before[s] + entryCount(rowLength(source, s), rowLength(target, s));
  const hasRoom = before[sentences] * Int32Array.BYTES_PER_ELEMENT <= bytes;
  const pairs = new PairTable();
  const add = (s: number, t: number): number => pairs.add(s, t);
  let to = 0;
  const lanes = Array.from({ length: LANES }, (_, lane): Lane => {
    const from = to;
    while (to < sentences && before[to] * LANES <= before[sentences] * (lane + 1)) to++;
    const entries = hasRoom ? sharedArray(Int32Array, before[to] - before[from]) : undefined;
    for (let s = from; s < to; s++) {
      const into = entries ?? new Int32Array(before[s + 1] - before[s]);
      listEntries(
        rowOf(source, s),
        rowOf(target, s),
        add,
        into,
        entries ? before[s] - before[from] : 0,
      );
    }
    // Entries are numbered as they come, so a lane has none of those that come after it.
    return { source, target, from, to, entries, counts: sharedArray(Float64Array, 2 * pairs.size) };
  });
  return { pairs: pairs.data(), lanes };
}

function forEachPair(
  { source, target, from, to, entries }: Lane,
  aligner: Aligner,
  work: () => void,
): void {
  for (let s = from, at = 0; s < to; s++) {
    const n = rowLength(source, s);
    const m = rowLength(target, s);
    if (entries) aligner.load(entries, at, n, m);
    else aligner.lookUp(rowOf(source, s), rowOf(target, s));
    at += entryCount(n, m);
    work();
  }
}

/** The task that fills a lane's counts, and gives each direction's statistics of positions. */
export function expectLane(lane: Lane, data: AlignerData, agreement: boolean): number[][] {
  const aligner = new Aligner(data);
  const counts = lane.counts.fill(0);
  forEachPair(lane, aligner, () => aligner.expect(counts, agreement));
  return aligner.models.map((model) => model.statistics());
}

/** The task that gives each pair of a lane its links, as a row of source, target, source, target... */
export function alignLane(lane: Lane, data: AlignerData, merging: Merging): Rows {
  const aligner = new Aligner(data);
  const rows = new RowsBuilder();
  forEachPair(lane, aligner, () => {
    for (const link of aligner.links(merging)) {
      rows.push(link[0]);
      rows.push(link[1]);
    }
    rows.endRow();
  });
  return rows.build();
}
