import { rowCount, rowOf, RowsBuilder, type Rows } from '../collections/arrays.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import { DiagonalModel } from './diagonal.js';
import { HiddenMarkovModel, initialJumps } from './hmm.js';
import { Grid, Lexicon, LexiconTrainer, type LexiconData } from './lexicon.js';
import type { PositionModel } from './position-model.js';

export const ALIGNMENT_MODELS = ['model1', 'diagonal', 'hmm'] as const;

export interface AlignmentSettings {
  model: (typeof ALIGNMENT_MODELS)[number];
  iterations: number;
  nullProbability: number;
  prior: number;
}

/** A trained model of how target words come from source words. */
export interface OneWayModel {
  lexicon: LexiconData;
  nullProbability: number;
  /** Of the diagonal model; 0 for Model 1. */
  tension: number;
  /** Of the HMM, if one was trained. */
  jumps?: number[];
}

const INITIAL_TENSION = 4;

function bestPositions(
  positions: PositionModel,
  count: number,
  load: (grid: Grid, sentence: number) => void,
): Rows {
  const grid = new Grid();
  const alignments = new RowsBuilder();
  for (let s = 0; s < count; s++) {
    load(grid, s);
    alignments.addRow(positions.best(grid));
  }
  return alignments.build();
}

/**
 * Trains by EM, and gives for each sentence pair the source position of each target word. The HMM
 * starts from the lexicon of the diagonal model.
 */
export function trainOneWay(
  source: Text,
  target: Text,
  settings: AlignmentSettings,
): { model: OneWayModel; positions: Rows } {
  const { model, iterations, nullProbability, prior } = settings;
  const sentences = rowCount(source.sentences);
  const lexicon = new LexiconTrainer(source.sentences, target.sentences);
  const grid = new Grid();
  const train = (positions: PositionModel): void => {
    for (let iteration = 0; iteration < iterations; iteration++) {
      for (let s = 0; s < sentences; s++) {
        lexicon.load(grid, s);
        if (grid.sourceLength === 0 || grid.targetLength === 0) continue;
        positions.expect(grid);
        lexicon.count(grid, s);
      }
      lexicon.maximize(vocabularySize(source), prior);
      positions.maximize();
    }
  };

  const diagonal = new DiagonalModel(model === 'model1' ? 0 : INITIAL_TENSION, nullProbability);
  const hmm = model === 'hmm' ? new HiddenMarkovModel(initialJumps(), nullProbability) : undefined;
  train(diagonal);
  if (hmm) train(hmm);
  return {
    model: {
      lexicon: lexicon.data(),
      nullProbability,
      tension: diagonal.tension,
      jumps: hmm?.jumps,
    },
    positions: bestPositions(hmm ?? diagonal, sentences, (into, s) => lexicon.load(into, s)),
  };
}

/** For each sentence pair, the source position of each target word. Unknown words have the id -1. */
export function alignOneWay(model: OneWayModel, sources: Rows, targets: Rows): Rows {
  const lexicon = new Lexicon(model.lexicon);
  const positions = model.jumps
    ? new HiddenMarkovModel(model.jumps, model.nullProbability)
    : new DiagonalModel(model.tension, model.nullProbability);
  return bestPositions(positions, rowCount(sources), (grid, s) =>
    lexicon.load(grid, rowOf(sources, s), rowOf(targets, s)),
  );
}
