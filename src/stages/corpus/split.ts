import {
  concatMap,
  concatWith,
  defer,
  filter,
  from,
  identity,
  map,
  pipe,
  tap,
  toArray,
  type MonoTypeOperatorFunction,
  type Observable,
} from 'rxjs';
import { z } from 'zod';
import { InputError } from '../../errors.js';
import { optional, stream } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { LIMITS } from '../../limits.js';
import { holdOut } from '../../core/text/hold-out.js';
import { tokenizeLine } from '../../core/text/tokenizer.js';
import { seed } from '../params.js';
import { withoutLeaks } from './leaks.js';
import { pairsType, type Pair } from './records/pairs.js';

const PARTS = ['dev', 'test'] as const;

/** No part that is held out takes more of the corpus than this. */
const LARGEST_SHARE = 0.1;

/** Half the limit leaves room for the clitics that a language's own rules split off. */
function isTranslatable({ source, target = '' }: Pair): boolean {
  const most = LIMITS.sentence / 2;
  return [source, target].every((text) => text.length <= most || tokenizeLine(text).length <= most);
}

/** The further pairs are numbered on from the last. */
function followedBy(more?: Observable<Pair>): MonoTypeOperatorFunction<Pair> {
  let last = 0;
  if (!more) return identity;
  return pipe(
    tap(({ id }) => (last = id)),
    concatWith(more.pipe(map((pair) => ({ ...pair, id: last + pair.id })))),
  );
}

/**
 * @example
 * pairs$.pipe(split({ testSize: 500 }, {}, { emit: (part, pair) => held[part].push(pair) }))
 */
export const split = defineStage({
  name: 'split',
  summary:
    'Passes on the training pairs, after holding out a dev set and a test set unless they are given. The pairs of `more` follow, less those that have a sentence of dev or test, and are never held out.',
  params: {
    devSize: z.int().min(1).default(1000).describe('The most pairs to hold out for tuning.'),
    testSize: z.int().min(1).default(2000).describe('The most pairs to hold out for testing.'),
    giveHeld: z
      .boolean()
      .default(false)
      .describe(
        'Also gives dev and test together as `held`, and all that was taken out of `train` as `spared`. Training may read those, whereas a node that reads `test` becomes a step of the model folder.',
      ),
    seed,
  },
  input: { name: 'train', type: pairsType },
  sideInputs: {
    dev: optional(stream(pairsType)),
    test: optional(stream(pairsType)),
    more: optional(stream(pairsType)),
  },
  output: pairsType,
  extraOutputs: { dev: pairsType, test: pairsType, held: pairsType, spared: pairsType },
  operator: (params, given, runtime) => {
    const held: Pair[] = [];
    function hold(part: (typeof PARTS)[number], pairs: Iterable<Pair>): void {
      for (const pair of pairs) {
        held.push(pair);
        runtime.emit(part, pair);
        if (params.giveHeld) runtime.emit('held', pair);
      }
    }
    // The held pairs are only known once the corpus has passed.
    const more =
      given.more &&
      defer(() =>
        from(given.more ?? []).pipe(
          withoutLeaks(held, 'added pairs', (message) => runtime.note(message)),
        ),
      );
    for (const part of PARTS) hold(part, given[part] ?? []);
    const missing = PARTS.filter((part) => !given[part]);
    if (missing.length === 0) return followedBy(more);
    return pipe(
      // Blank rows would otherwise change which pairs are drawn.
      filter(({ source, target }) => source !== '' || Boolean(target)),
      toArray(),
      concatMap((corpus) => {
        const sizes = missing.map((part) =>
          Math.min(params[`${part}Size`], Math.ceil(LARGEST_SHARE * corpus.length)),
        );
        const { kept, parts } = holdOut(corpus, sizes, held, params.seed, isTranslatable);
        if ([kept, ...parts].some((pairs) => pairs.length === 0)) {
          throw new InputError({
            cause: `${missing.join(' and ')} cannot be held out: of ${corpus.length} line(s), too few have both sides and share no sentence with the other sets`,
            cure:
              corpus.length > 0 && corpus.every(({ target }) => target === undefined)
                ? 'No line has a target. Give a parallel corpus, and name both its columns, as in --set columns=1,2.'
                : 'Give a longer corpus, or give both sets yourself: --set dev=PATH --set test=PATH.',
          });
        }
        missing.forEach((part, k) => hold(part, parts[k]));
        if (params.giveHeld) {
          const trained = new Set(kept);
          for (const pair of corpus) if (!trained.has(pair)) runtime.emit('spared', pair);
        }
        const twins = corpus.length - kept.length - parts.flat().length;
        runtime.note(
          `held out ${missing.map((part, k) => `${parts[k].length} pairs for ${part}`).join(' and ')}` +
            (twins > 0 ? `, and set aside ${twins} that share a sentence with them` : ''),
        );
        return kept;
      }),
      followedBy(more),
    );
  },
});
