import { rowCount, rowOf, RowsBuilder, type Rows } from '../collections/arrays.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import { DiagonalModel } from './diagonal.js';
import { HiddenMarkovModel, initialJumps } from './hmm.js';
import { Grid, Lexicon, type LexiconData } from './lexicon.js';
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

/** Trains by EM. The HMM starts from the lexicon of the diagonal model. */
export function trainOneWay(source: Text, target: Text, settings: AlignmentSettings): OneWayModel {
  const { model, iterations, nullProbability, prior } = settings;
  const data = Lexicon.uniform(source.sentences, target.sentences);
  const lexicon = new Lexicon(data);
  const grid = new Grid();
  const train = (positions: PositionModel): void => {
    for (let iteration = 0; iteration < iterations; iteration++) {
      for (let s = 0; s < rowCount(source.sentences); s++) {
        lexicon.load(grid, rowOf(source.sentences, s), rowOf(target.sentences, s));
        if (grid.sourceLength === 0 || grid.targetLength === 0) continue;
        positions.expect(grid);
        lexicon.count(grid);
      }
      lexicon.maximize(vocabularySize(source), prior);
      positions.maximize();
    }
  };

  const diagonal = new DiagonalModel(model === 'model1' ? 0 : INITIAL_TENSION, nullProbability);
  train(diagonal);
  const trained = { lexicon: data, nullProbability, tension: diagonal.tension };
  if (model !== 'hmm') return trained;
  const hmm = new HiddenMarkovModel(initialJumps(), nullProbability);
  train(hmm);
  return { ...trained, jumps: hmm.jumps };
}

/** For each sentence pair, the source position of each target word. Unknown words have the id -1. */
export function alignOneWay(model: OneWayModel, sources: Rows, targets: Rows): Rows {
  const lexicon = new Lexicon(model.lexicon);
  const positions: PositionModel = model.jumps
    ? new HiddenMarkovModel(model.jumps, model.nullProbability)
    : new DiagonalModel(model.tension, model.nullProbability);
  const grid = new Grid();
  const alignments = new RowsBuilder();
  for (let s = 0; s < rowCount(sources); s++) {
    lexicon.load(grid, rowOf(sources, s), rowOf(targets, s));
    alignments.addRow(positions.best(grid));
  }
  return alignments.build();
}
