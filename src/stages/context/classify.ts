import { concatMap, concatWith, defer, pipe } from 'rxjs';
import { z } from 'zod';
import type { InstanceBase } from '../../context/instance-base.js';
import {
  CLASSIFIERS,
  SpanScorer,
  type Questions,
  type SpanScores,
} from '../../context/span-scores.js';
import { joinById } from '../../graph/join.js';
import { model, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { RuleTable } from '../../rules/rule-table.js';
import { candidates, maxSpan } from '../rules/params.js';
import { ruleTableType } from '../rules/records/rule-table.js';
import { sentencesType } from '../text/records/sentences.js';
import { contextsType } from './records/contexts.js';
import { instancesType } from './records/instances.js';
import { spanScoresType } from './records/span-scores.js';

/** A scorer sorts its instances as they are asked for, and a model folder runs this stage anew for each batch of text. */
const kept = new WeakMap<InstanceBase, { settings: string; table: object; scorer: SpanScorer }>();

/** Within a budget of memory, it gathers sentences until they have so many sites, and then scores them together. */
const BATCH_SITES = 1 << 21;

/**
 * @example
 * sentences$.pipe(classify({}, { contexts, instances, table }))
 */
export const classify = defineStage({
  name: 'classify',
  summary: 'Scores the translations of every span in its context, for the decoder.',
  params: {
    classifier: z
      .enum(CLASSIFIERS)
      .default('smoothed')
      .describe("The last two are the papers', and give h_mbl and h_best."),
    strength: z
      .number()
      .positive()
      .default(2)
      .describe('For smoothed: how much a node leans on its parent.'),
    k: z.int().min(1).default(3).describe('For tribl: how many nearest distances vote.'),
    floor: z
      .number()
      .min(0)
      .lt(1)
      .default(1e-4)
      .describe(
        'For igtree and tribl: the probability of a translation that they do not propose. 0 rules it out.',
      ),
    candidates,
    maxSpan,
  },
  input: { name: 'sentences', type: sentencesType },
  sideInputs: {
    contexts: stream(contextsType),
    instances: model(instancesType),
    table: model(ruleTableType),
  },
  output: spanScoresType,
  operator: (params, { contexts, instances, table }, runtime) => {
    const contextOf = joinById(contexts, 'contexts');
    const [settings, last] = [JSON.stringify(params), kept.get(instances)];
    const isSame = last?.settings === settings && last.table === table;
    const scorer = isSame ? last.scorer : new SpanScorer(new RuleTable(table), instances, params);
    kept.set(instances, { settings, table, scorer });
    const remembers = runtime.memory === Infinity;
    const waiting: (Questions & { id: number })[] = [];
    let sites = 0;
    function* answers(): Generator<SpanScores & { id: number }> {
      const batch = waiting.splice(0);
      sites = 0;
      let s = 0;
      for (const scores of scorer.score(batch, remembers)) yield { id: batch[s++].id, ...scores };
    }
    return pipe(
      concatMap(({ id, source }) => {
        const questions = scorer.questionsOf(source, contextOf(id));
        waiting.push({ id, ...questions });
        return remembers || (sites += questions.matches.length) >= BATCH_SITES ? answers() : [];
      }),
      concatWith(defer(answers)),
    );
  },
});
