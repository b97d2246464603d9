import {
  asItIs,
  declaredOf,
  type Segment,
  type TranslatedSegment,
} from '../core/segments/segment.js';
import { edgeInto, type Step } from '../graph/bundle/open.js';
import type { RecordType } from '../graph/ports.js';
import { grouped, LIMITS } from '../limits.js';
import type { Sentence, Translation } from '../stages/types.js';
import type { TranslateOptions } from './options.js';
import { pausing } from './pausing.js';
import type { Order, Plan } from './plan.js';

/** How many of the search's translations are tried for a segment whose best fails the check. */
const FURTHER_CANDIDATES = 50;

/** A sentence that went through the model: its segment, the texts of its alternatives, and its record of a type that goes into a step. */
export interface Visit {
  line: number;
  source: string;
  texts: string[];
  inputOf: <T>(step: Step | undefined, type: RecordType<T>) => T | undefined;
}

/** What some segments became. */
export interface Passage {
  segments: TranslatedSegment[];
  /** It needs an order for n-best lists. */
  visits(): Visit[];
}

/** Takes segments through a model's plan. */
export async function pass(
  { bundle, sentences: sentencesEdge, isBridged }: Plan,
  segments: readonly Segment[],
  order: Order,
  { spawn, pause, warn, minConfidence = 0 }: TranslateOptions,
): Promise<Passage> {
  const results = segments.map((segment): TranslatedSegment => {
    const { source, state, target = source } = segment;
    if (state === 'locked') return { ...asItIs(segment), translation: target };
    const problem = `this text has over ${grouped(LIMITS.line)} characters, and is left as it is`;
    return { ...asItIs(segment), ...(source.length > LIMITS.line && { problem, confidence: 0 }) };
  });
  const pairs = results.flatMap((own, id) =>
    own.problem || own.source.trim() === '' || segments[id].state === 'locked'
      ? []
      : [{ id, source: own.source, ...declaredOf(own) }],
  );
  const steps = pause ? pausing(bundle, pause) : bundle;
  const trace = await steps.run(pairs, order, spawn);
  const sentences = trace(sentencesEdge) as Sentence[];
  const translations = trace(bundle.output) as Translation[];

  const failed = new Set(
    translations.flatMap(({ id, problem, doubt }) => ((problem ?? doubt) ? id : [])),
  );
  const again = pairs.filter(({ id }) => failed.has(id));
  const retried =
    again.length > 0
      ? (await steps.run(again, { ...order, nbest: FURTHER_CANDIDATES }, spawn))(bundle.output)
      : [];
  const final = [
    ...translations.filter(({ id }) => !failed.has(id)),
    ...(retried as Translation[]),
  ];
  for (const {
    id,
    text,
    origin = 'machine',
    problem,
    doubt,
    percent,
    confidence = 0,
    unknown = [],
    words = [],
  } of final) {
    if (doubt) warn?.(doubt, id + 1);
    const verdict = problem
      ? { confidence: 0, problem }
      : { ...(percent !== undefined && { percent }), confidence, words };
    results[id] = { ...results[id], translation: text, origin, ...verdict, unknown };
  }
  for (const id of new Set(sentences.filter(({ layout }) => layout?.cut).map(({ id }) => id)))
    warn?.(
      `a sentence has over ${grouped(LIMITS.sentence)} tokens, and is translated in parts`,
      id + 1,
    );
  for (const [id, { problem }] of results.entries()) if (problem) warn?.(problem, id + 1);
  for (const [id, { confidence, unknown, problem }] of results.entries())
    if (confidence < minConfidence && !problem)
      results[id] = {
        ...asItIs(results[id]),
        confidence,
        unknown,
        problem: `its confidence is below ${minConfidence}`,
      };

  function visits(): Visit[] {
    const texts = translations.flatMap(({ sentences: own = [] }) => own);
    return sentences.flatMap(({ id, layout, source }, k) => {
      const inputOf = <T>(step: Step | undefined, type: RecordType<T>): T | undefined => {
        const edge = edgeInto(step, type);
        const records = (edge ? trace(edge) : []) as (T & { id: number })[];
        return isBridged ? records.find((record) => record.id === k) : records[k];
      };
      return source.length > 0
        ? [{ line: id, source: layout?.text ?? '', texts: texts[k], inputOf }]
        : [];
    });
  }
  return { segments: results, visits };
}
