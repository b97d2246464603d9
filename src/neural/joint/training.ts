import { sharedCopy } from '../../collections/arrays.js';
import { Random } from '../../collections/random.js';
import { pairOf, type AlignedCorpus } from '../corpus.js';
import { factored, factorize } from '../factors.js';
import type { Matrix } from '../math/machine.js';
import { OutcomeCounts } from '../outcomes.js';
import { takeTurn, train, type Course, type Schedule, type Staff, type Turn } from '../training.js';
import { forEachExample } from './examples.js';
import { JointLearner, PER_LANE, type JointPlan } from './learner.js';
import { JUMP_NAMES, type NetworkData, type Shape } from './network.js';
import { Walk } from './walk.js';

const RATE = 0.0045;

export function takeJointTurn(turn: Turn, course?: Course<JointPlan>): boolean {
  return takeTurn(JointLearner, turn, course);
}

export async function trainNetwork(
  corpus: AlignedCorpus,
  settings: Shape & Schedule,
  staff: Staff,
): Promise<NetworkData> {
  const { predicts, window, width, hidden } = settings;
  const shape = { predicts, window, width, hidden };
  const pairs = corpus.build();
  const names = predicts === 'words' ? corpus.target.names : JUMP_NAMES;
  const counts = new OutcomeCounts(names.length);
  const [sizes, walk] = [new Int32Array(corpus.size), new Walk()];
  for (let s = 0; s < corpus.size; s++) {
    forEachExample(pairOf(pairs, s), shape, walk, 0, (word, outcome) => {
      counts.add(word, outcome);
      sizes[s]++;
    });
  }
  const [source, target] = [corpus.source.factorize(), corpus.target.factorize()];
  const outcomes = factorize(names, counts.ofEach);
  const plan: JointPlan = {
    ...shape,
    pairs,
    factors: { source: factored(source), target: factored(target), outcomes: factored(outcomes) },
    outcomes: counts.outcomes(corpus.source.words.size),
    noise: counts.noise(new Random(settings.seed)),
  };
  const { parameters, learner } = await train(
    { Kind: JointLearner, task: takeJointTurn, plan, sizes, perLane: PER_LANE, rate: RATE },
    settings,
    staff,
  );
  const copy = (matrix: Matrix): Float32Array => sharedCopy(parameters.machine.view(matrix));
  return {
    ...shape,
    sourceFactors: source.factors.data(),
    targetFactors: target.factors.data(),
    outcomeFactors: outcomes.factors.data(),
    source: copy(learner.source),
    target: copy(learner.target),
    moves: copy(learner.moves),
    outcomes: copy(learner.outcomes),
    weights: copy(learner.weights),
  };
}
