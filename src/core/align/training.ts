import { rowCount, sharedArray, sharedCopy, type Rows } from '../collections/arrays.js';
import type { Spawn } from '../collections/spawn.js';
import { vocabularySize, type Text } from '../text/corpus.js';
import { Vocabulary } from '../text/vocabulary.js';
import { positionModels, stemsOf, type AlignerData } from './aligner.js';
import { findCognates } from './cognates.js';
import { initialJumps } from './hmm.js';
import { expectLane, makeLanes, type Lane } from './lanes.js';
import { countsPerEntry, FORWARD, maximizeLexicon, poolCounts, REVERSE } from './lexicon.js';
import type { Positions } from './position-model.js';

export const ALIGNMENT_MODELS = ['model1', 'diagonal', 'hmm'] as const;

export interface AlignmentSettings {
  model: (typeof ALIGNMENT_MODELS)[number];
  agreement: boolean;
  iterations?: number;
  nullProbability?: number;
  prior: number;
  cognates?: number;
  stem?: number;
}

/** How training gets its work done. */
export interface Workshop {
  spawn: Spawn;
  /** How much memory it may spend to save time. */
  bytes: number;
  progress(done: number, total: number): void;
}

/** With this many pairs the HMM settles in fewer passes, and can afford to leave fewer words unlinked. */
const LARGE = 20_000;
/** Sentences with fewer words than this have few rare ones to tell apart. */
const SHORT = 10;
/** Before the first pass, a word is this much likelier to come from its like than from any other. */
const HEAD_START = 10;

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

interface Defaults extends Required<
  Pick<AlignmentSettings, 'iterations' | 'nullProbability' | 'cognates'>
> {
  /** Of the first model. The diagonal model goes on to learn it, and the one that the HMM starts from keeps it. */
  tension: number;
}

/**
 * The HMM starts from a mild diagonal. Model 1 cannot tell two rare words of a sentence apart, and agreement
 * would make its guess between them final. A small corpus of short sentences starts from Model 1 all the
 * same: it has too little evidence against the diagonal where a word moves.
 */
function defaultsFor(model: AlignmentSettings['model'], sentences: Rows): Defaults {
  const plain = { iterations: 4, nullProbability: 0.08, cognates: 0, tension: 0 };
  if (model !== 'hmm') return model === 'diagonal' ? { ...plain, tension: 4 } : plain;
  const guided = { ...plain, cognates: 1, tension: 2 };
  if (rowCount(sentences) >= LARGE) return { ...guided, iterations: 2, nullProbability: 0.04 };
  return sentences.items.length < SHORT * rowCount(sentences) ? plain : guided;
}

/** How often other text linked two words. */
export type KnownLinks = (source: string, target: string) => number;

/** The lexicon's entries that other text has linked, each with its count. */
function linkedElsewhere(data: AlignerData, linksOf: KnownLinks): [entry: number, count: number][] {
  const [sources, targets] = [data.sourceWords, data.targetWords].map((own) => new Vocabulary(own));
  const { pairs } = data.pairs;
  const found: [number, number][] = [];
  for (let at = 0; at < pairs.length; at += 2) {
    if (pairs[at] < 0 || pairs[at + 1] < 0) continue;
    const count = linksOf(sources.word(pairs[at]), targets.word(pairs[at + 1]));
    if (count > 0) found.push([at >> 1, count]);
  }
  return found;
}

/** Trains both directions by EM. The links that are `known` are counted in every pass, as if their text were there. */
export async function trainAligner(
  sourceText: Text,
  targetText: Text,
  settings: AlignmentSettings,
  workshop: Workshop,
  known?: KnownLinks,
): Promise<{ data: AlignerData; lanes: Lane[] }> {
  const { model, agreement, stem } = settings;
  const usual = defaultsFor(model, sourceText.sentences);
  const {
    iterations = usual.iterations,
    nullProbability = usual.nullProbability,
    cognates = usual.cognates,
  } = settings;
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
  const alike = cognates > 0 ? await spawn(findCognates, data) : [];
  const given = alike
    .map(([entry, likeness]) => [entry, cognates * likeness])
    .concat(known ? linkedElsewhere(data, known) : []);
  for (const [entry, count] of given)
    data.probabilities.fill(1 + HEAD_START * count, 2 * entry, 2 * entry + 2);
  const width = countsPerEntry(agreement);
  const counts = lanes.map(() => sharedArray(Float64Array, (width * pairs.pairs.length) / 2));
  const phases: Positions[] = [
    { tension: usual.tension },
    ...(model === 'hmm' ? [{ jumps: initialJumps() }] : []),
  ];
  for (const [phase, start] of phases.entries()) {
    data.positions = [start, start];
    for (let iteration = 1; iteration <= iterations; iteration++) {
      const seen = await Promise.all(
        lanes.map((lane, l) => spawn(expectLane, lane, data, counts[l], agreement)),
      );
      await Promise.all(lanes.map((_, l) => spawn(poolCounts, counts, l, lanes.length)));
      for (const [entry, count] of given)
        for (let k = 0; k < width; k++) counts[0][width * entry + k] += count;
      const lexicon = Promise.all([
        spawn(maximizeLexicon, data, counts[0], FORWARD, vocabularySize(source), settings),
        spawn(maximizeLexicon, data, counts[0], REVERSE, vocabularySize(target), settings),
      ]);
      if (phase === phases.length - 1)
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
