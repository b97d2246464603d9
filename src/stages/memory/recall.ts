import { concatMap, concatWith, defer, pipe } from 'rxjs';
import { z } from 'zod';
import type { Sliced } from '../../core/collections/slices.js';
import type { Hints } from '../../core/memory/hints.js';
import { recallLine, type Sentence as Query, type Sources } from '../../core/memory/recall.js';
import { movedRange, positionsIn, segmentOf } from '../../core/segments/layout.js';
import { declaredOf } from '../../core/segments/segment.js';
import { joinTokens } from '../../core/text/spacing.js';
import { model, optional } from '../../graph/ports.js';
import { defineStage } from '../../graph/stage.js';
import { recordsOf } from '../pausing.js';
import type { TranslationRequest } from '../request.js';
import { segmenterParams } from '../text/params.js';
import { lexiconType } from '../text/records/lexicon.js';
import { sentencesType, type Sentence } from '../text/records/sentences.js';
import { sourcesOf } from './opened.js';
import { corporaType, NO_CORPORA } from './records/corpora.js';
import { glossaryType } from './records/glossary.js';
import { hintsType, type SentenceHints } from './records/hints.js';
import { memoryType } from './records/memory.js';

/** A layout has the tokens from before any respelling, which are those that the examples have. */
function queryOf({ layout, source, cased }: Sentence): Query {
  const { tokens = source, written = cased?.source ?? source, marks } = layout ?? {};
  // A term may have a name, a number or an entity in it, but no code and no variable.
  const closed = marks?.placeholders.flatMap(({ at, text }) =>
    /^[\p{L}\p{N}&]/u.test(text) ? [] : at,
  );
  return { text: layout?.text ?? joinTokens(written), tokens, written, closed: new Set(closed) };
}

/** The same hints for a sentence in which a stage has split some tokens. */
function relocated(hints: Hints, before: readonly string[], after: readonly string[]): Hints {
  if (before.length === after.length) return hints;
  const to = positionsIn(before, after);
  return {
    ...hints,
    phrases: hints.phrases.map((own) => ({
      ...own,
      span: movedRange(own.span, to),
      links: own.links.map((at, k) => (k % 2 === 0 ? to[own.span[0] + at] - to[own.span[0]] : at)),
    })),
    counted: hints.counted.map((own) => ({ ...own, span: movedRange(own.span, to) })),
    terms: hints.terms.map((own) => ({ ...own, span: movedRange(own.span, to) })),
    preferences: hints.preferences.map((own) => ({ ...own, at: to[own.at] })),
  };
}

/**
 * @example
 * sentences$.pipe(recall({ source: 'en', target: 'nl', marks: true }, { memory, glossary }))
 */
export const recall = defineStage({
  name: 'recall',
  summary:
    'Looks each sentence up in a translation memory, in corrections and in a glossary, and gives hints for `tune`, `decode` and `detokenize`, with the `corpora` that the first two take beside them. Its tokenizer params must be those of the sentences.',
  params: {
    ...segmenterParams,
    matches: z
      .boolean()
      .default(true)
      .describe(
        'Whether the pairs of `memory` are looked up. Otherwise only its aligner and its counts are used.',
      ),
  },
  input: { name: 'sentences', type: sentencesType },
  sideInputs: {
    memory: optional(model(memoryType)),
    corrections: optional(model(memoryType)),
    glossary: optional(model(glossaryType)),
    lexicon: optional(model(lexiconType)),
  },
  output: hintsType,
  extraOutputs: { corpora: corporaType },
  adapt: ({ handling }: TranslationRequest) => (handling ? { marks: handling.marks } : {}),
  operator: ({ matches, ...settings }, memories, runtime) => {
    let sources: Sources | undefined;
    function* open(): Sliced<Sources> {
      if (sources) return sources;
      sources = yield* sourcesOf(settings, memories, matches);
      runtime.emit('corpora', sources.mixture?.models ?? NO_CORPORA);
      return sources;
    }
    const waiting: Sentence[] = [];
    function* recallWaiting(): Sliced<SentenceHints[]> {
      const [opened, sentences] = [yield* open(), waiting.splice(0)];
      if (sentences.length === 0) return [];
      const queries = sentences.map(queryOf);
      const layouts = sentences.flatMap(({ layout }) => layout ?? []);
      const segment =
        layouts.length > 0
          ? segmentOf(layouts)
          : { source: queries[0].text, ...declaredOf(sentences[0]) };
      return (yield* recallLine(opened, segment, queries)).map((own, s) => ({
        id: sentences[0].id,
        ...relocated(own, queries[s].tokens, sentences[s].source),
      }));
    }
    return pipe(
      concatMap((sentence: Sentence) => {
        waiting.push(sentence);
        return sentence.layout?.more ? [] : recordsOf(recallWaiting(), runtime);
      }),
      // Without any text, the corpora are still given.
      concatWith(defer(() => recordsOf(recallWaiting(), runtime))),
    );
  },
});
