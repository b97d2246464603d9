import { concatMap, pipe, toArray } from 'rxjs';
import { z } from 'zod';
import type { Sliced } from '../core/collections/slices.js';
import { changedTerms, withdrawnTerms } from '../core/memory/edits.js';
import { examplesIn, type Example } from '../core/memory/examples.js';
import type { CorrectedTerm } from '../core/memory/pair-store.js';
import type { Lesson } from '../formats/lessons.js';
import { recordType } from '../graph/ports.js';
import { defineStage } from '../graph/stage.js';
import { sourcesOf } from '../stages/memory/opened.js';
import { recall } from '../stages/memory/recall.js';
import { recordsOf } from '../stages/pausing.js';
import type { TranslationRequest } from '../stages/request.js';

/** A correction, with what the model had said. */
export interface Edit extends Lesson {
  draft: string;
}

const { params, sideInputs } = recall.definition;

/** It stands in the place of a model's `recall`, and so reads a pair just as that will. */
export const editedTerms = defineStage({
  name: 'edited-terms',
  summary: 'Gives the terms that each correction has changed in its draft.',
  params,
  input: { name: 'edits', type: recordType('edits', z.custom<Edit>()) },
  sideInputs,
  output: recordType('terms', z.custom<CorrectedTerm[]>()),
  adapt: (request: TranslationRequest, own) => recall.definition.adapt?.(request, own) ?? {},
  operator: ({ matches, ...settings }, memories, runtime) => {
    function* termsOf(edits: readonly Edit[]): Sliced<CorrectedTerm[][]> {
      const {
        corrections,
        terms: known,
        segmenter,
      } = yield* sourcesOf(settings, memories, matches);
      function termsIn(draft: Example, corrected: Example): CorrectedTerm[] {
        const inForce = known?.in(corrected.source.written) ?? [];
        const changed = changedTerms(draft, corrected);
        const others = inForce
          .filter(({ source }) => !changed.some((own) => own.source === source))
          .map((term) => ({ ...term, words: segmenter.plainTokens(term.target).tokens }));
        return [...withdrawnTerms(draft, corrected, others), ...changed];
      }
      const all: CorrectedTerm[][] = [];
      for (const edit of edits) {
        const [drafts, corrected] = [edit.draft, edit.target].map((target) =>
          corrections?.aligner
            ? examplesIn({ ...edit, id: 0, target }, 0, corrections.segmenters, corrections.aligner)
            : [],
        );
        const terms =
          drafts.length === corrected.length
            ? corrected.flatMap((own, s) => termsIn(drafts[s], own))
            : [];
        // A label that has a context is corrected for that context alone.
        const isLabel = edit.context !== undefined && !/\s/.test(edit.source.trim());
        all.push(isLabel ? [] : terms);
        yield;
      }
      return all;
    }
    return pipe(
      toArray(),
      concatMap((edits) => recordsOf(termsOf(edits), runtime)),
    );
  },
});
