import { from, lastValueFrom, toArray } from 'rxjs';
import type { Edge } from '../graph/bundle/manifest.js';
import type { OpenBundle, Step, Trace } from '../graph/bundle/open.js';
import type { Runtime } from '../graph/runtime.js';
import { MAIN } from '../graph/stage.js';
import { detokenize } from '../stages/detokenize.js';
import type { NBest, Pair, Sentence, Translation } from '../stages/parts/records.js';
import { tokenize } from '../stages/tokenize.js';
import { joinTokens, unmarked } from '../text/spacing.js';
import { tokenizeLine } from '../text/tokenizer.js';
import { lendLexicon } from './upgrade.js';

/** How text is taken apart on its way into a model. */
export interface Handling {
  split: boolean;
  marks: boolean;
  accelerators: boolean;
}

/** What some lines became. The sentences of a line share its id. */
export interface Passage {
  sentences: Sentence[];
  translations: Translation[];
  trace: Trace;
  /** Of the records at one of the model's edges, that of sentence number `k`. */
  recordOf: (records: unknown[], k: number) => unknown;
}

/** Takes lines through a model. `overrides` has params by the name of the stage. */
export type Route = (
  pairs: Pair[],
  handling: Handling,
  overrides: Record<string, object>,
  spawn?: Runtime['spawn'],
) => Promise<Passage>;

function outputOf({ name }: Step): Edge {
  return { step: name, port: MAIN };
}

/**
 * For a model that starts with `tokenize` and ends with `detokenize`, which deal with marks themselves.
 */
function direct(bundle: OpenBundle, first: Step, last: Step): Route {
  // A user's stage in between may not pass a layout on, and this one has it.
  last.inputs.sentences = [outputOf(first)];
  return async (pairs, handling, overrides, spawn) => {
    if (handling.marks) lendLexicon(bundle, first);
    const trace = await bundle.run(
      pairs,
      { ...overrides, tokenize: { ...handling, layout: true, limited: true } },
      spawn,
    );
    return {
      sentences: trace(outputOf(first)) as Sentence[],
      translations: trace(bundle.output) as Translation[],
      trace,
      recordOf: (records, k) => records[k],
    };
  };
}

/** For a model with a user's own stage at either end. It is given sentences as text, with `{_0}` and so on for the placeholders. */
function throughText(bundle: OpenBundle): Route {
  return async (pairs, handling, overrides, spawn) => {
    const parsed = await lastValueFrom(
      from(pairs).pipe(
        tokenize({ ...handling, lowercase: false, layout: true, limited: true }),
        toArray(),
      ),
    );
    const texts = parsed.map(({ source, layout }, id): Pair => {
      for (const [k, { at }] of layout?.marks?.placeholders.entries() ?? [])
        source[at] = source[at].replace(unmarked(source[at]), `{_${k}}`);
      return { id, source: layout?.marks ? joinTokens(source) : (layout?.text ?? '') };
    });
    const trace = await bundle.run(
      texts.filter(({ source }) => source),
      overrides,
      spawn,
    );
    const answers = new Map(
      (trace(bundle.output) as Translation[]).map((answer) => [answer.id, answer]),
    );
    const lists = parsed.map(({ id, layout }, k): NBest => {
      const { text: best = '', alternatives = [best] } = answers.get(k) ?? {};
      const hypotheses = alternatives.map((text) => ({
        ...(layout?.marks ? { words: tokenizeLine(text) } : { words: [], text }),
        score: 0,
        values: [],
        spans: [],
      }));
      return { id, features: [], hypotheses, layout };
    });
    const translations = await lastValueFrom(
      from(lists).pipe(detokenize({ alternatives: true }), toArray()),
    );
    const recordOf = (records: unknown[], k: number): unknown =>
      (records as { id: number }[]).find(({ id }) => id === k);
    return { sentences: parsed, translations, trace, recordOf };
  };
}

export function routeOf(bundle: OpenBundle): Route {
  const { steps, output } = bundle;
  const readers = steps.filter(({ inputs }) =>
    Object.values(inputs)
      .flat()
      .some((edge) => 'text' in edge),
  );
  const last = steps.find(({ name }) => 'step' in output && name === output.step);
  const isOurs = (step: Step | undefined, stage: string): step is Step =>
    step?.stage === stage && !step.module;
  const [first] = readers;
  return readers.length === 1 && isOurs(first, 'tokenize') && isOurs(last, 'detokenize')
    ? direct(bundle, first, last)
    : throughText(bundle);
}
