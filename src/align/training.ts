import { IntList, rowCount, rowLength, rowOf } from '../collections/arrays.js';
import { PairTable } from '../collections/pair-table.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import type { AlignerData } from './aligner.js';
import { DiagonalModel } from './diagonal.js';
import { agree, Grid } from './grid.js';
import { HiddenMarkovModel, initialJumps } from './hmm.js';
import { FORWARD, Lexicon, listEntries, REVERSE } from './lexicon.js';
import type { PositionModel } from './position-model.js';

export const ALIGNMENT_MODELS = ['model1', 'diagonal', 'hmm'] as const;

export interface AlignmentSettings {
  model: (typeof ALIGNMENT_MODELS)[number];
  agreement: boolean;
  iterations: number;
  nullProbability: number;
  prior: number;
}

const INITIAL_TENSION = 4;

/** Trains both directions by EM. The HMM starts from the lexicon of Model 1. */
export function trainAligner(
  source: Text,
  target: Text,
  { model, agreement, iterations, nullProbability, prior }: AlignmentSettings,
  onProgress: (done: number, total: number) => void,
): AlignerData {
  // Every cell's entry is looked up once and kept: the look-ups would otherwise take most of the time.
  const sentences = rowCount(source.sentences);
  const pairs = new PairTable();
  const entries = new IntList();
  const starts = new Float64Array(sentences).map((_, s) => {
    const start = entries.length;
    listEntries(
      rowOf(source.sentences, s),
      rowOf(target.sentences, s),
      (a, b) => pairs.add(a, b),
      entries,
    );
    return start;
  });
  const lexicon = new Lexicon(pairs);
  const [forward, reverse] = [new Grid(), new Grid()];
  let passes = 0;

  function train<M extends PositionModel>(make: () => M): M[] {
    const models = [make(), make()];
    for (let iteration = 0; iteration < iterations; iteration++) {
      for (let s = 0; s < sentences; s++) {
        const [n, m] = [rowLength(source.sentences, s), rowLength(target.sentences, s)];
        if (n === 0 || m === 0) continue;
        forward.resize(n, m);
        reverse.resize(m, n);
        lexicon.load(entries.items, starts[s], forward, reverse);
        models[FORWARD].expect(forward);
        models[REVERSE].expect(reverse);
        if (agreement) agree(forward, reverse);
        lexicon.count(entries.items, starts[s], forward, reverse);
      }
      lexicon.maximize(FORWARD, vocabularySize(source), prior);
      lexicon.maximize(REVERSE, vocabularySize(target), prior);
      for (const positions of models) positions.maximize();
      onProgress(++passes, model === 'hmm' ? 2 * iterations : iterations);
    }
    return models;
  }

  const diagonals = train(
    () => new DiagonalModel(model === 'diagonal' ? INITIAL_TENSION : 0, nullProbability),
  );
  const positions =
    model === 'hmm'
      ? train(() => new HiddenMarkovModel(initialJumps(), nullProbability)).map(({ jumps }) => ({
          jumps,
        }))
      : diagonals.map(({ tension }) => ({ tension }));
  return {
    sourceWords: source.vocabulary,
    targetWords: target.vocabulary,
    pairs: pairs.data(),
    probabilities: lexicon.probabilities,
    nullProbability,
    positions,
  };
}
