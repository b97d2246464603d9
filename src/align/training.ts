import { sharedArray, sharedCopy } from '../collections/arrays.js';
import type { Spawn } from '../collections/spawn.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import { Vocabulary } from '../text/vocabulary.js';
import { positionModels, stemsOf, type AlignerData } from './aligner.js';
import { initialJumps } from './hmm.js';
import { expectLane, makeLanes, type Lane } from './lanes.js';
import { countsPerEntry, FORWARD, maximizeLexicon, poolCounts, REVERSE } from './lexicon.js';
import type { Positions } from './position-model.js';

export const ALIGNMENT_MODELS = ['model1', 'diagonal', 'hmm'] as const;

export interface AlignmentSettings {
  model: (typeof ALIGNMENT_MODELS)[number];
  agreement: boolean;
  iterations: number;
  nullProbability: number;
  prior: number;
  stem?: number;
}

/** How training gets its work done. */
export interface Workshop {
  spawn: Spawn;
  /** How much memory it may spend to save time. */
  bytes: number;
  progress(done: number, total: number): void;
}

const INITIAL_TENSION = 4;

function stemmed(text: Text, letters?: number): Text {
  if (!letters) return text;
  const [words, stems] = [new Vocabulary(text.vocabulary), new Vocabulary()];
  const all = words.words([...Array(words.size).keys()]);
  const stemOf = stemsOf(all, letters).map((stem) => stems.add(stem));
  const { starts, items } = text.sentences;
  return {
    vocabulary: stems.data(),
    sentences: { starts, items: sharedCopy(items.map((word) => stemOf[word])) },
  };
}

/** Trains both directions by EM. The HMM starts from the lexicon of Model 1. */
export async function trainAligner(
  sourceText: Text,
  targetText: Text,
  { model, agreement, iterations, nullProbability, prior, stem }: AlignmentSettings,
  workshop: Workshop,
): Promise<{ data: AlignerData; lanes: Lane[] }> {
  const { spawn, bytes } = workshop;
  const [source, target] = [stemmed(sourceText, stem), stemmed(targetText, stem)];
  const { pairs, lanes } = await spawn(makeLanes, source, target, bytes);
  const data: AlignerData = {
    sourceWords: source.vocabulary,
    targetWords: target.vocabulary,
    pairs,
    probabilities: sharedArray(Float32Array, pairs.pairs.length).fill(1),
    nullProbability,
    positions: [],
    stem,
  };
  const size = (countsPerEntry(agreement) * pairs.pairs.length) / 2;
  const counts = lanes.map(() => sharedArray(Float64Array, size));
  const phases: Positions[] = [
    { tension: model === 'diagonal' ? INITIAL_TENSION : 0 },
    ...(model === 'hmm' ? [{ jumps: initialJumps() }] : []),
  ];
  for (const [phase, start] of phases.entries()) {
    data.positions = [start, start];
    for (let iteration = 1; iteration <= iterations; iteration++) {
      const seen = await Promise.all(
        lanes.map((lane, l) => spawn(expectLane, lane, data, counts[l], agreement)),
      );
      await Promise.all(lanes.map((_, l) => spawn(poolCounts, counts, l, lanes.length)));
      const lexicon = Promise.all([
        spawn(maximizeLexicon, data, counts[0], FORWARD, vocabularySize(source), prior),
        spawn(maximizeLexicon, data, counts[0], REVERSE, vocabularySize(target), prior),
      ]);
      data.positions = positionModels(data).map((positions, direction) => {
        for (const statistics of seen) positions.absorb(statistics[direction]);
        return positions.maximize();
      });
      await lexicon;
      workshop.progress(phase * iterations + iteration, phases.length * iterations);
    }
  }
  return { data, lanes };
}
