/** From the pairs that a user gives to corrections that are ready for the log. */
import type { CorrectedTerm } from '../core/memory/pair-store.js';
import { faultOf } from '../core/segments/check.js';
import { declaredOf, type Declared } from '../core/segments/segment.js';
import { InputError, type Problem } from '../errors.js';
import { grouped, LIMITS } from '../limits.js';
import type { NumberedPair } from './corpus/reading.js';
import { newId, type Correction } from './corrections.js';

/** A pair to learn. */
export interface Lesson extends Declared {
  source: string;
  target: string;
  /** The terms that it orders. By default, those that it changes in the model's own translation. */
  terms?: CorrectedTerm[];
}

/** Why a pair cannot be a correction, if it cannot. */
export function problemOf(
  { source, target, syntax }: Lesson,
  language?: string,
): Problem | undefined {
  for (const [side, text] of Object.entries({ source, target })) {
    if (typeof text !== 'string' || text.trim() === '')
      return {
        cause: `the ${side} of a correction is empty`,
        cure: 'Give a text and its translation.',
      };
    if (text.length > LIMITS.line / 4)
      return {
        cause: `the ${side} of a correction has over ${grouped(LIMITS.line / 4)} characters`,
        cure: 'Give a sentence or a paragraph at a time.',
      };
  }
  const fault = faultOf(source, target, syntax, language);
  if (fault === undefined) return undefined;
  return {
    cause: `this translation is refused, because ${fault}`,
    cure: "Give it the source's own variables and tags.",
  };
}

/** Corrections that are not saved yet. Their common time says that they were learnt together. */
export function newCorrections(lessons: readonly Lesson[], language?: string): Correction[] {
  const time = new Date().toISOString();
  return lessons.map((lesson) => {
    const { source, target, terms } = lesson;
    const problem = problemOf(lesson, language);
    if (problem) throw new InputError(problem);
    const texts = { source: source.toWellFormed(), target: target.toWellFormed() };
    return { id: newId(), time, ...texts, ...declaredOf(lesson), ...(terms && { terms }) };
  });
}

export type WholePair = NumberedPair & Lesson;

export function isWhole(pair: NumberedPair): pair is WholePair {
  return pair.source !== '' && Boolean(pair.target);
}

/** The newest correction wins, so a memory's own dates decide. A pair without one stays after the pair before it. */
export function oldestFirst(pairs: readonly WholePair[]): WholePair[] {
  let last = '';
  return pairs
    .map((pair) => ({ pair, time: (last = pair.time ?? last) }))
    .sort((a, b) => Number(a.time > b.time) - Number(a.time < b.time))
    .map(({ pair }) => ({ ...pair, terms: pair.correction?.terms }));
}
