import { concatAll, pipe } from 'rxjs';
import { z } from 'zod';
import { newTicket, nextEdition, type Ticket } from '../../core/collections/kept.js';
import { Decoder } from '../../core/decode/decoder.js';
import type { Weights } from '../../core/decode/log-linear.js';
import { InputError } from '../../errors.js';
import { defineStage } from '../../graph/stage.js';
import { decodeCandidates, type Columns, type DevSentence } from '../../core/tune/candidates.js';
import { tuneWeights, warmUp, type Tuner } from '../../core/tune/loop.js';
import { mert, startingPoints } from '../../core/tune/mert.js';
import { mira, STEP_LIMIT } from '../../core/tune/mira.js';
import type { Candidates } from '../../core/tune/pool.js';
import { noReferences, targetOf } from '../corpus/references.js';
import { seed } from '../params.js';
import { sentencesType } from '../text/records/sentences.js';
import { spawner, train } from '../training.js';
import { checkWeights } from './check-weights.js';
import { withFeatureCode, type SendableSystem } from './feature-models.js';
import { curveType } from './records/curve.js';
import { weightsType } from './records/weights.js';
import { BATCH, searchInputs, searchParams, sourceReader, systemOf } from './search.js';

export { mert, mira };

/** Keeps the weights finite if an optimiser has no use for those that stay. */
const LEAST_UNIT = 0.1;

/** About how many dev sentences the rounds of warming up take. */
const SAMPLE = 200;

/** A share of the items, at even steps from the first. */
function sampleOf<T>(items: readonly T[], share: number): T[] {
  return items.filter((_, k) => Math.floor(k * share) > Math.floor((k - 1) * share));
}

function batchesOf<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / BATCH) }, (_, b) =>
    items.slice(b * BATCH, (b + 1) * BATCH),
  );
}

export async function decodeDev(
  ticket: Ticket,
  system: SendableSystem,
  sentences: readonly DevSentence[],
  nbest: number,
  columns: Columns,
): Promise<Candidates[]> {
  return decodeCandidates(ticket, await withFeatureCode(system), sentences, nbest, columns);
}

/**
 * @example
 * const weights = await lastValueFrom(dev$.pipe(tune({ method: 'mert' }, { table, lm })))
 */
export const tune = defineStage({
  name: 'tune',
  summary: 'Finds the feature weights that give the best BLEU on a dev set.',
  params: {
    method: z
      .enum(['mira', 'mert'])
      .default('mira')
      .describe('Batch MIRA, or minimum error rate training.'),
    iterations: z.int().min(0).default(5).describe('The most rounds of decoding and optimising.'),
    minGain: z
      .number()
      .min(0)
      .default(0.15)
      .describe(
        'It ends early when a round gains less BLEU than this. With 0 it runs every round.',
      ),
    warmUp: z
      .int()
      .min(0)
      .default(2)
      .describe(
        `How many of the rounds, up to half, take only a sample of about ${SAMPLE} sentences. A small dev set has none, nor has a run that starts from \`weights\`.`,
      ),
    maxWords: z
      .int()
      .min(1)
      .optional()
      .describe(
        'Of a dev set with more source words than this, it takes an even sample of that size.',
      ),
    nbest: z
      .int()
      .min(1)
      .default(100)
      .describe('How many translations of each sentence a round adds.'),
    epochs: z.int().min(1).default(20).describe('For MIRA: passes over the dev set in each round.'),
    stepLimit: z.number().positive().default(STEP_LIMIT).describe('For MIRA: the largest step, C.'),
    restarts: z.int().min(0).default(7).describe('For MERT: random starting points in each round.'),
    only: z
      .string()
      .optional()
      .describe(
        'Tunes only the weights whose names start with this. The others stay as `weights` has them.',
      ),
    seed,
    ...searchParams,
  },
  input: { name: 'sentences', type: sentencesType },
  sideInputs: searchInputs,
  output: weightsType,
  extraOutputs: { curve: curveType },
  parallel: true,
  operator: (params, inputs, runtime) => {
    const sourceOf = sourceReader(inputs);
    const spawn = spawner(runtime, import.meta.url);
    const all: DevSentence[] = [];

    async function search(): Promise<Weights> {
      // No weight changes the translation of an exact match.
      const searched = all.filter(({ hints }) => !hints?.exact);
      const whole = searched.length > 0 ? searched : all;
      const size = whole.reduce((sum, { words }) => sum + words.length, 0);
      const dev = sampleOf(whole, Math.min(1, (params.maxWords ?? Infinity) / size));
      if (dev.every(({ reference }) => reference.length === 0)) throw noReferences();
      const system = systemOf(params, inputs, dev[0]);
      const { model } = new Decoder(await withFeatureCode(system));
      checkWeights(inputs.weights, model.names);
      // A weight for hints that never come is left out, and so keeps its default. Only corrections bring new pairs.
      const hasMatches = dev.some(({ hints }) => hints?.texts.length);
      const isIdle = (name: string): boolean =>
        (name.startsWith('counted.') && !system.corpora) ||
        (name.startsWith('match.') && !hasMatches) ||
        name === 'counted.new';
      const chosen = [...model.names.keys()].filter(
        (k) => model.tunable[k] && model.names[k].startsWith(params.only ?? ''),
      );
      const tuned = chosen.filter((k) => !isIdle(model.names[k]));
      if (chosen.length === 0) {
        throw new InputError({
          cause: `no weight has a name that starts with \`${params.only}\``,
          cure: `There are: ${model.names.join(', ')}.`,
        });
      }
      if (tuned.length === 0) return { ...inputs.weights };
      // The weights that stay count as one feature, in whose units the others are measured.
      const rest = [...model.names.keys()].filter((k) => model.tunable[k] && !chosen.includes(k));
      const units = rest.length > 0 ? [1] : [];
      const named = (weights: Float64Array): Weights => ({
        ...inputs.weights,
        ...Object.fromEntries(
          tuned.map((own, k) => [
            model.names[own],
            weights[k] / Math.max(LEAST_UNIT, weights[tuned.length] ?? 1),
          ]),
        ),
      });
      let [decoded, ticket] = [0, newTicket()];
      const tunerOn = (sentences: DevSentence[], epochs: number): Tuner => ({
        async decode(weights, isLast) {
          ticket = nextEdition(ticket);
          const weighted = { ...system, weights: named(weights) };
          const nbest = isLast ? 1 : params.nbest;
          const lists = batchesOf(sentences).map(async (batch) => {
            const list = await spawn(decodeDev, ticket, weighted, batch, nbest, { tuned, rest });
            const most = (params.iterations + 1) * dev.length;
            runtime.progress(Math.min((decoded += batch.length), most), most, 'sentences');
            return list;
          });
          return (await Promise.all(lists)).flat();
        },
        async optimize(pool, weights, iteration) {
          const seed = 1000 * params.seed + iteration;
          const optima = await Promise.all(
            params.method === 'mira'
              ? [spawn(mira, pool, weights, { stepLimit: params.stepLimit, epochs, seed })]
              : startingPoints(weights, params.restarts, seed).map((start) =>
                  spawn(mert, pool, start),
                ),
          );
          return optima.reduce((best, optimum) => (optimum.bleu > best.bleu ? optimum : best))
            .weights;
        },
        report: (iteration, weights, bleu) =>
          runtime.emit('curve', { iteration, bleu: 100 * bleu, weights: named(weights) }),
      });
      const stride = Math.floor(dev.length / SAMPLE);
      const warm =
        stride > 1 && !inputs.weights ? Math.min(params.warmUp, params.iterations >> 1) : 0;
      const start = await warmUp(
        tunerOn(
          dev.filter((_, s) => s % stride === 0),
          stride * params.epochs,
        ),
        Float64Array.of(...tuned.map((k) => model.weights[k]), ...units),
        warm,
      );
      const rounds = { iterations: params.iterations - warm, minGain: params.minGain };
      return named(await tuneWeights(tunerOn(dev, params.epochs), start, rounds));
    }

    runtime.progress(0, 1, 'sentences');
    return pipe(
      train(
        (sentence) => all.push({ ...sourceOf(sentence), reference: targetOf(sentence) }),
        search,
      ),
      concatAll(),
    );
  },
});
