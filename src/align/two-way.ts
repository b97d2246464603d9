import { rowCount, rowOf, RowsBuilder, type Rows } from '../collections/arrays.js';
import { Vocabulary, type VocabularyData } from '../text/vocabulary.js';
import type { Links } from './links.js';
import { alignOneWay, type OneWayModel } from './one-way.js';
import { symmetrize, type Heuristic } from './symmetrize.js';

/** Trained models of both directions. */
export interface Aligner {
  sourceWords: VocabularyData;
  targetWords: VocabularyData;
  forward: OneWayModel;
  reverse: OneWayModel;
}

function idsOf(sentences: readonly string[][], words: VocabularyData): Rows {
  const vocabulary = new Vocabulary(words);
  const rows = new RowsBuilder();
  for (const sentence of sentences) rows.addRow(sentence.map((word) => vocabulary.find(word)));
  return rows.build();
}

/** Aligns any sentence pairs, with words that training never saw too. */
export function alignPairs(
  aligner: Aligner,
  pairs: readonly { source: string[]; target: string[] }[],
  heuristic: Heuristic,
): Links[] {
  const sources = idsOf(
    pairs.map(({ source }) => source),
    aligner.sourceWords,
  );
  const targets = idsOf(
    pairs.map(({ target }) => target),
    aligner.targetWords,
  );
  const forward = alignOneWay(aligner.forward, sources, targets);
  const reverse = alignOneWay(aligner.reverse, targets, sources);
  return Array.from({ length: rowCount(sources) }, (_, s) =>
    symmetrize(rowOf(forward, s), rowOf(reverse, s), heuristic),
  );
}
