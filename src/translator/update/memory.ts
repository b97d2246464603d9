/** What people have translated in a project, as a memory for its new strings. */
import { searchWords, type CorrectedTerm } from '../../core/memory/pair-store.js';
import { holdsWord } from '../../core/memory/kin.js';
import { problemOf, type Lesson } from '../../formats/lessons.js';
import { MOST_EDITS } from '../learning.js';
import type { Translator } from '../translator.js';

/** For each new text, so many of the most alike are taken, and for each of its words so many of the shortest that have it. */
const [FOR_A_TEXT, FOR_A_WORD] = [4, 4];
/** A word that more texts have says nothing of which are alike. */
const COMMON = 500;
/** A word is the project's term if this share of its translations have it. */
const CONSISTENT = 0.7;

/** The places of the texts that say something about the new ones, the most telling first. Counting all of a large project would take seconds. */
export function relevantAmong(texts: readonly string[], wanted: readonly string[]): number[] {
  const queries = [...new Set(wanted)].map((text) => [...new Set(searchWords(text))]);
  const postings = new Map(queries.flat().map((word) => [word, new Array<number>()]));
  const byLength = [...texts.keys()].sort((a, b) => texts[a].length - texts[b].length);
  for (const k of byLength)
    for (const word of new Set(searchWords(texts[k]))) postings.get(word)?.push(k);
  const nearest = queries.map((words) => {
    const scores = new Map<number, number>();
    for (const word of words) {
      const all = postings.get(word) ?? [];
      for (const k of all.slice(0, COMMON))
        scores.set(k, (scores.get(k) ?? 0) + Math.log(1 + texts.length / all.length));
    }
    return [...scores]
      .sort((a, b) => b[1] - a[1])
      .slice(0, FOR_A_TEXT)
      .map(([k]) => k);
  });
  const lists = [...postings.values(), ...nearest];
  return [
    ...new Set(
      Array.from({ length: FOR_A_WORD }, (_, rank) =>
        lists.flatMap((list) => list.at(rank) ?? []),
      ).flat(),
    ),
  ];
}

/** The sound ones of some pairs. The first have the terms in which they differ from the model, if the project keeps to those. */
export async function memoryOf(model: Translator, all: readonly Lesson[]): Promise<Lesson[]> {
  const pairs = all.filter((pair) => !problemOf(pair, model.languages.target));
  // A label's context would keep its word from the other strings.
  const found = await model.termsOf(
    pairs.slice(0, MOST_EDITS).map(({ source, target, syntax }) => ({ source, target, syntax })),
  );
  const words = pairs.map(
    ({ source, target }) => [` ${searchWords(source).join(' ')} `, searchWords(target)] as const,
  );
  function isKeptTo({ source, target }: CorrectedTerm): boolean {
    const [phrase, parts] = [` ${searchWords(source).join(' ')} `, searchWords(target)];
    const uses = words.filter(([own]) => own.includes(phrase));
    const alike = uses.filter(([, own]) =>
      parts.every((part) => own.some((word) => holdsWord(word, part))),
    );
    return target !== '' && alike.length >= CONSISTENT * uses.length;
  }
  // The last counts as the newest.
  return pairs.map((pair, k) => ({ ...pair, terms: found.at(k)?.filter(isKeptTo) })).reverse();
}
